import math

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from support import growth_rate, model_of, product, random_phases, rebuild_error, seeds

import lifecycle_graph as lcg
from lifecycle_graph.analysis.growth.conservation import conservation_of
from lifecycle_graph.elasticity.elasticities import Elasticities


@given(seeds)
def test_sensitivities_match_finite_differences(seed):
    phases = random_phases(seed)
    result = lcg.analyse(model_of(phases))
    assert result.growth_rate == pytest.approx(growth_rate(phases), rel=1e-10)
    for index, phase in enumerate(result.phases):
        for cell in np.ndindex(phase.rates.shape):
            rates = []
            for step in (1e-7, -1e-7):
                moved = [matrix.copy() for matrix in phases]
                moved[index][cell] += step
                rates.append(growth_rate(moved))
            assert phase.sensitivity[cell] == pytest.approx(
                (rates[0] - rates[1]) / 2e-7, rel=1e-4, abs=1e-5
            )


@given(seeds)
def test_each_phase_sums_to_one_and_is_rate_times_sensitivity_over_lambda(seed):
    result = lcg.analyse(model_of(random_phases(seed, 5, 6)))
    for phase in result.phases:
        assert phase.elasticity.sum() == pytest.approx(1, abs=1e-12)
        assert_allclose(
            phase.elasticity, phase.rates * phase.sensitivity / result.growth_rate, atol=1e-11
        )
        assert sum(phase.sums.values()) == pytest.approx(1, abs=1e-12)
    assert result.conservation.holds


@given(seeds)
def test_w_and_v_are_the_eigenvectors_of_each_phases_whole_cycle(seed):
    phases = random_phases(seed, 4)
    model = lcg.PeriodicModel(phases)
    result = lcg.analyse(model)
    for start, phase in enumerate(result.phases):
        cycle = product(phases[start:] + phases[:start])
        w, v = phase.stable_distribution, phase.reproductive_value
        assert_allclose(model.whole_cycle(start).rates, cycle, rtol=1e-12)
        assert_allclose(cycle @ w, result.growth_rate * w, rtol=1e-9)
        assert_allclose(v @ cycle, result.growth_rate * v, rtol=1e-9)
        assert w.sum() == pytest.approx(1)
        assert v[v > 0][0] == 1


def as_they_are(matrix):
    given = Elasticities()
    given.model, given.elasticity = lcg.Model(matrix, ["a", "b"]), [np.array(matrix)]
    return given


def test_conservation_fails_on_a_flow_that_does_not_balance():
    verdict = conservation_of(as_they_are([[0.1, 0.3], [0.4, 0.2]]))
    assert not verdict.holds
    assert [(n.name, round(n.imbalance, 12)) for n in verdict.failures] == [("a", -0.1), ("b", 0.1)]


def test_conservation_is_between_phases_and_not_within_one():
    result = lcg.analyse(lcg.example("two-season"))
    summer, winter = (phase.elasticity for phase in result.phases)
    assert abs(summer.sum(axis=0) - summer.sum(axis=1)).max() > 0.5
    assert [n.incoming for n in result.conservation.nodes] == [
        *winter.sum(axis=1),
        *summer.sum(axis=1),
    ]


def test_arcs_outside_the_dominant_component_have_exactly_no_elasticity_but_stay():
    result = lcg.analyse(lcg.example("killer-whale"))
    assert result.graph.edges[(0, 2), (0, 3)]["elasticity"] == 0
    assert result.graph.edges[(0, 3), (0, 3)]["rate"] == 0.9804
    assert result.phases[0].stable_distribution[3] > 0
    assert result.phases[0].reproductive_value[3] == 0


def test_tied_components_are_named_and_one_can_be_chosen():
    model = lcg.Model([[0, 4, 0], [0.25, 0, 0], [0, 0.3, 1]], ["a", "b", "c"])
    with pytest.raises(lcg.LifeCycleError, match=r"\{a and b\} and \{c\}.*component="):
        lcg.analyse(model)
    assert [loop.name for loop in lcg.analyse(model, component="b").loops] == ["a → b → a"]
    assert [loop.name for loop in lcg.analyse(model, component="c").loops] == ["c → c"]


def test_a_graph_with_no_loop_says_so():
    with pytest.raises(lcg.LifeCycleError, match=r"no loop.*reproduction"):
        lcg.analyse([[0, 0], [0.5, 0]])


@pytest.mark.parametrize("rate", [50.0, 0.02])
def test_many_phases_neither_overflow_nor_underflow(rate):
    result = lcg.analyse(lcg.PeriodicModel([np.full((2, 2), rate)] * 365))
    assert result.log_growth_rate == pytest.approx(365 * math.log(2 * rate))
    assert_allclose(result.phases[200].elasticity, 0.25)
    assert "beyond the range" in str(result)


@given(seeds)
def test_stiff_models_keep_their_digits(seed):
    result = lcg.analyse(model_of(random_phases(seed, 2, 6, spread=7)))
    assert result.conservation.max_imbalance < 1e-12
    assert rebuild_error(result, result.loops) < 1e-10


def test_a_long_leslie_model_solves_the_euler_lotka_equation():
    ages = 400
    matrix = np.diag(np.full(ages - 1, 0.1), -1)
    matrix[0] = 3.0
    result = lcg.analyse(matrix)
    # 1 = Σ 3 · 0.1^(x-1) / λ^x, a geometric series, and the loop of age x has that term over T.
    assert result.growth_rate == pytest.approx(3.1, rel=1e-12)
    assert len(result.loops) == ages
    assert result.loops[1].characteristic_elasticity == pytest.approx(
        0.3 / 3.1**2 / (3.1 / 3), rel=1e-10
    )


def test_generation_time_is_the_mean_age_of_parents():
    survival, fecundity = np.diag([0.5, 0.4], -1), np.zeros((3, 3))
    fecundity[0] = [0, 6, 10]
    result = lcg.analyse(lcg.Model(survival=survival, fecundity=fecundity))
    assert result.generation_time == pytest.approx(2 * 3 / 2**2 + 3 * 2 / 2**3)
    assert lcg.analyse(survival + fecundity).generation_time is None


def test_a_mixed_cell_splits_in_proportion_to_its_parts():
    result = lcg.analyse(lcg.Model(survival=[[0.5]], fecundity=[[1.0]], clonal=[[0.5]]))
    assert result.phases[0].sums == {"survival": 0.25, "fecundity": 0.5, "clonal": 0.25}


def test_the_whole_cycle_of_a_split_model_keeps_survival_apart():
    parts = {
        "survival": [[[0.5]], [[0.4]]],
        "fecundity": [[[2.0]], [[0.0]]],
        "clonal": [[[0.0]], [[0.1]]],
    }
    year = lcg.PeriodicModel(**parts).whole_cycle()
    assert_allclose([year.survival, year.fecundity, year.clonal], [[[0.2]], [[1.0]], [[0.05]]])


@pytest.mark.parametrize(
    ("there", "back", "lag"),
    [(1e-5, 1e-5, 0), (1e-11, 4e-11, 0), (1e-16, 4e-16, 0), (1e-16, 1e-16, 2.0**-46)],
)
def test_two_barely_linked_patches_match_the_closed_form(there, back, lag):
    result = lcg.analyse([[1, back], [there, 1 - lag]])
    spread = math.hypot(lag, 2 * math.sqrt(there * back))
    expected = [[(1 + lag / spread) / 2, there / spread], [back / spread, (1 - lag / spread) / 2]]
    assert_allclose(result.phases[0].sensitivity, expected, rtol=1e-10)
    assert rebuild_error(result, result.loops) < 1e-13
    assert any("barely linked" in note for note in result.notes) == (spread < 1e-6)


@pytest.mark.parametrize("size", [6, 12, 14])
def test_the_ends_of_a_long_weak_chain_share_elasticity_equally(size):
    """Rescaling the stages makes this matrix symmetric about both of its diagonals."""
    matrix = np.diag([1, *[0.5] * (size - 2), 1])
    matrix += 0.01 * np.eye(size, k=1) + 0.03 * np.eye(size, k=-1)
    result = lcg.analyse(matrix)
    stasis = result.phases[0].elasticity.diagonal()
    assert_allclose(stasis, stasis[::-1], rtol=1e-9)
    assert rebuild_error(result, result.loops) < 1e-13


def test_a_tie_too_close_to_resolve_is_refused():
    matrix = np.diag([1, *[0.5] * 38, 1]) + 0.01 * np.eye(40, k=1) + 0.03 * np.eye(40, k=-1)
    with pytest.raises(lcg.LifeCycleError, match="weakly linked"):
        lcg.analyse(matrix)


def test_a_stage_that_underflows_and_then_recovers_is_never_silently_lost():
    down, up = np.diag([1, 0.01]), np.diag([1, 101])
    within_range = lcg.analyse(lcg.PeriodicModel([down] * 100 + [up] * 100))
    assert within_range.growth_rate == pytest.approx(1.01**100, rel=1e-12)
    with pytest.raises(lcg.LifeCycleError, match="floating point"):
        lcg.analyse(lcg.PeriodicModel([down] * 182 + [up] * 182))
    with pytest.raises(lcg.LifeCycleError, match="1e-280"):
        lcg.analyse(lcg.StochasticModel([down, up], sequence=[0] * 200 + [1] * 200))


@pytest.mark.parametrize("kinds", [("fecundity", "clonal"), ("clonal", "fecundity")])
def test_generation_time_counts_sexual_and_clonal_offspring_alike(kinds):
    """λ = 1, and half of all offspring come at age 1 and half at age 2."""
    parts = dict(zip(kinds, ([[0.5, 0], [0, 0]], [[0, 1], [0, 0]]), strict=True))
    result = lcg.analyse(lcg.Model(survival=[[0, 0], [0.5, 0]], **parts))
    assert result.generation_time == pytest.approx(1.5, abs=1e-12)


@pytest.mark.parametrize(("imbalance", "holds"), [(1e-9, False), (1e-11, True)])
def test_conservation_allows_no_more_than_1e_10(imbalance, holds):
    assert conservation_of(as_they_are([[0, 0.5], [0.5 + imbalance, 0]])).holds == holds


def test_parts_tie_only_within_1e_9():
    assert lcg.analyse(np.diag([1, 1 + 1e-8])).phases[0].elasticity[1, 1] == 1
    with pytest.raises(lcg.TiedComponentsError):
        lcg.analyse(np.diag([1, 1 + 1e-10]))


@pytest.mark.parametrize("ages", [40, 320, 400, 500])
def test_lambda_and_elasticities_of_a_single_loop_are_good_to_twelve_digits(ages):
    """Rates far apart, and many stages, are beyond an eigensolver and need the iteration."""
    rates = np.exp(np.random.default_rng(ages).normal(0, 3, ages))
    result = lcg.analyse(np.roll(np.diag(rates), 1, axis=0))
    assert result.growth_rate == pytest.approx(np.exp(np.log(rates).mean()), rel=1e-12)
    assert result.phases[0].elasticity.sum(axis=0) * ages == pytest.approx(np.ones(ages), abs=1e-10)
