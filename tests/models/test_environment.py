import math

import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_a_markov_environment_that_alternates_is_the_periodic_model():
    seasons = [matrix.rates for matrix in lcg.example("two-season").matrices]
    result = lcg.analyse(lcg.StochasticModel(seasons, environment=[[0, 1], [1, 0]]), steps=1000)
    periodic = lcg.analyse(lcg.PeriodicModel(seasons))
    assert result.growth_rate**2 == pytest.approx(periodic.growth_rate)
    assert_allclose(2 * result.phases[0].elasticity, sum(p.elasticity for p in periodic.phases))


def test_an_environments_columns_are_this_year():
    model = lcg.StochasticModel([[[2.0]], [[0.5]]], environment=[[0.9, 0.3], [0.1, 0.7]])
    result = lcg.analyse(model, steps=100_000)
    assert (
        abs(result.log_growth_rate - (0.75 - 0.25) * math.log(2)) < 4 * result.log_growth_rate_error
    )


def test_chances_follow_their_names_and_a_chain_spends_its_stationary_share_in_each_year():
    years = {"wet": [[2.0]], "dry": [[0.5]]}
    named = lcg.StochasticModel(years, probabilities={"dry": 0.2, "wet": 0.8})
    chain = lcg.StochasticModel(years, environment=[[0.9, 0.4], [0.1, 0.6]])
    assert_allclose([named.probabilities, chain.probabilities], [[0.8, 0.2]] * 2)
    assert chain.mean().rates.item() == pytest.approx(1.7)
