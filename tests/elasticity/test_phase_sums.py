import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_coral_growth_stasis_and_shrinkage_are_the_papers_table():
    sums = [list(phase.sums.values()) for phase in lcg.analyse(lcg.example("coral")).phases]
    assert_allclose(sums, [[0.4636, 0.3910, 0.1454], [0.0349, 0.5976, 0.3675]], atol=0.0005, rtol=0)


def test_phases_with_other_names_are_not_stasis():
    year = lcg.PeriodicModel([[[0.5]], [[0.5]], [[8]]], [["seed"], ["seedling"], ["plant"]])
    assert [phase.directions["forward"] for phase in lcg.analyse(year).phases] == [1, 1, 1]
    turned = lcg.PeriodicModel([[[0, 1], [2, 0]], [[0, 1], [1, 0]]], [["a", "b"], ["b", "a"]])
    assert lcg.analyse(turned).phases[0].directions["stasis"] == 1


def test_the_kinds_of_a_run_and_their_errors_are_those_of_independent_years():
    """With one stage, births hold f / (s + f) of each year: here 0.2 or 0.6, equally often."""
    model = lcg.StochasticModel(survival=[[[0.8]], [[0.4]]], fecundity=[[[0.2]], [[0.6]]])
    result = lcg.analyse(model, steps=40_000)
    (phase,), error = result.phases, 0.2 / 40_000**0.5
    assert phase.sums["fecundity"] == pytest.approx(0.4, abs=4 * error)
    assert phase.sums_error["fecundity"] == pytest.approx(error, rel=0.3)
    assert result.generation_time == pytest.approx(2.5, abs=0.03)
    assert result.generation_time_error == pytest.approx(error / 0.4**2, rel=0.3)
    assert result.loops.groups("type")["stasis"].elasticity == pytest.approx(0.6, abs=4 * error)
