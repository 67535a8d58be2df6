import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import values_by_path

import lifecycle_graph as lcg

pytestmark = pytest.mark.filterwarnings("ignore:The run has not settled")

EQ_10 = lcg.StochasticModel(
    [[[0, 10, 5], [0.95, 0, 0], [0, 0.4, 0]], [[0, 0, 5], [0.05, 0, 0], [0, 0.3, 0]]]
)


@pytest.fixture
def reference(shared):
    return json.loads((shared / "reference/stochastic.json").read_text())


def assert_within_sampling_error(result, expected):
    """Four standard errors of this run, and the 0.001 that the reference is good to."""
    phase = result.phases[0]
    assert (
        abs(result.log_growth_rate - expected["log_growth_rate"])
        < 4 * result.log_growth_rate_error + 0.001
    )
    assert (
        abs(phase.elasticity - expected["elasticity"]) < 4 * phase.elasticity_error + 0.001
    ).all()
    assert phase.elasticity_error.max() < 0.001
    assert result.conservation.holds
    assert all("for E^Sμ and E^Sσ:" in warning for warning in result.warnings)


@pytest.mark.filterwarnings("ignore:The run has not settled for E.Sμ and E.Sσ")
@pytest.mark.parametrize("name", ["eq9", "eq10", "eq11_oilseed_rape"])
def test_the_notes_examples_match_the_reference_at_a_million_steps(reference, name):
    own = reference[name]
    chances = [own["probability_good"], 1 - own["probability_good"]]
    sweep = lcg.sweep(lcg.StochasticModel([own["good"], own["bad"]], probabilities=chances), 3)
    for key, result in zip(("theta_0", "theta_0.5", "theta_1"), sweep.results, strict=True):
        assert result.steps == 1_000_000
        assert_within_sampling_error(result, own[key])


def test_hudsonia_matches_the_reference(reference):
    result = lcg.analyse(lcg.example("hudsonia"))
    assert_within_sampling_error(result, reference["hudsonia"])
    phase = result.phases[0]
    gap = abs(phase.elasticity_to_mean - reference["hudsonia"]["elasticity_to_mean"])
    assert (gap < 4 * phase.elasticity_to_mean_error + 0.001).all()


def test_a_single_loop_keeps_a_third_on_each_arc_whatever_the_variation():
    years = [[[0, 0, 15], [0.3, 0, 0], [0, 0.4, 0]], [[0, 0, 0.01], [0.9, 0, 0], [0, 0.02, 0]]]
    result = lcg.analyse(lcg.StochasticModel(years), steps=30_000)
    assert_allclose(result.phases[0].elasticity[[1, 2, 0], [0, 1, 2]], 1 / 3, atol=1 / 30_000)
    expected = math.log(15 * 0.3 * 0.4 * 0.01 * 0.9 * 0.02) / 6
    assert abs(result.log_growth_rate - expected) < 4 * result.log_growth_rate_error


def test_the_shared_arc_stays_largest_and_is_the_sum_of_the_other_two():
    for result in lcg.sweep(EQ_10, 5, steps=50_000).results:
        arcs = result.phases[0].elasticity
        assert arcs[1, 0] == arcs.max()
        assert arcs[1, 0] == pytest.approx(arcs[0, 1] + arcs[0, 2], abs=1 / 50_000)


def test_variation_moves_oilseed_rape_from_the_annual_loop_to_the_deep_seed_bank():
    constant, varying = lcg.sweep(lcg.example("oilseed-rape"), [0, 1], steps=50_000).results
    for result, leader in ((constant, "flowering plants"), (varying, "deep seed bank")):
        assert max(result.loops, key=lambda loop: loop.characteristic_elasticity).stages == (
            leader,
        )
    assert not constant.reversals
    pairs = [(pair.rises.stages, pair.falls.stages) for pair in varying.reversals]
    assert (("deep seed bank",), ("flowering plants",)) in pairs
    assert "Rank reversal" in str(varying)


def test_no_variability_is_the_constant_model():
    model = lcg.example("hudsonia")
    steady, constant = lcg.analyse(model.with_variability(0), steps=1000), lcg.analyse(model.mean())
    assert steady.growth_rate == pytest.approx(constant.growth_rate, rel=1e-12)
    assert_allclose(steady.phases[0].sensitivity, constant.phases[0].sensitivity, rtol=1e-9)
    assert values_by_path(steady.loops) == pytest.approx(values_by_path(constant.loops), abs=1e-10)


def test_elasticities_are_finite_differences_of_log_growth_on_one_sequence():
    matrices = np.array([matrix.rates for matrix in lcg.example("oilseed-rape").matrices])
    years = (np.random.default_rng(4).random(400) > 0.1).astype(int)

    def log_growth(changed):
        """Twice round the sequence, so that the second time starts where the first ended."""
        numbers, logs = np.ones(3), []
        for year in [*years, *years]:
            numbers = changed[year] @ numbers
            logs.append(math.log(numbers.sum()))
            numbers /= numbers.sum()
        return np.mean(logs[len(years) :])

    result = lcg.analyse(lcg.StochasticModel(matrices, sequence=years))
    phase = result.phases[0]
    assert result.log_growth_rate == pytest.approx(log_growth(matrices), abs=1e-12)
    for cell, unit in zip(np.ndindex(3, 3), 1e-6 * np.eye(9).reshape(9, 3, 3), strict=True):
        for found, change in (
            (phase.elasticity, unit * matrices),
            (phase.elasticity_to_mean, unit * phase.rates),
            (phase.elasticity_to_variance, unit * (matrices - phase.rates)),
            (phase.sensitivity / result.growth_rate * 1e-3, unit * 1e-3),
        ):
            slope = (log_growth(matrices + change) - log_growth(matrices - change)) / 2e-6
            assert found[cell] == pytest.approx(slope, abs=1e-7)


@pytest.mark.parametrize("method", ["canonical", "spanning-tree"])
def test_standard_errors_match_the_spread_over_seeds(method):
    runs = [
        lcg.analyse(lcg.example("oilseed-rape"), steps=20_000, seed=s, method=method)
        for s in range(50)
    ]
    loops = [{(loop.path, loop.against): loop for loop in run.loops} for run in runs]
    series = [[(run.log_growth_rate, run.log_growth_rate_error) for run in runs]]
    for name in ("elasticity", "sensitivity", "elasticity_to_variance"):
        series.append(
            [
                (getattr(r.phases[0], name)[0, 2], getattr(r.phases[0], f"{name}_error")[0, 2])
                for r in runs
            ]
        )
    series += [
        [(own[key].elasticity, own[key].standard_error) for own in loops] for key in loops[0]
    ]
    for values, errors in np.transpose(series, (0, 2, 1)):
        assert 0.7 < values.std(ddof=1) / errors.mean() < 1.4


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


def test_many_stages_take_the_stepwise_path_to_the_same_answer():
    matrices = np.random.default_rng(2).random((3, 50, 50))
    result = lcg.analyse(lcg.StochasticModel(matrices, sequence=[0, 1, 2]))
    periodic = lcg.analyse(lcg.PeriodicModel(matrices))
    assert_allclose(3 * result.phases[0].elasticity, sum(p.elasticity for p in periodic.phases))


def test_a_reducible_model_puts_all_elasticity_in_the_part_that_grows_fastest_in_the_long_run():
    # The first stage has the larger mean, 1.55, but the smaller geometric mean, 0.55.
    model = lcg.StochasticModel([[[3, 0], [0.1, 0.9]], [[0.1, 0], [0.1, 0.9]]])
    result = lcg.analyse(model, steps=20_000)
    assert_allclose(result.phases[0].elasticity, [[0, 0], [0, 1]], atol=1e-12)
    assert result.growth_rate == pytest.approx(0.9)
    assert result.mean.growth_rate == pytest.approx(1.55)


def test_a_seed_repeats_its_run():
    first, again, other = (
        lcg.analyse(EQ_10, steps=2000, seed=s).log_growth_rate for s in (1, 1, 2)
    )
    assert first == again != other


def test_a_short_run_warns_and_progress_is_reported():
    calls = []
    with pytest.warns(lcg.LifeCycleWarning, match="not settled.*more steps"):
        lcg.analyse(EQ_10, steps=500, progress=lambda *call: calls.append(call))
    assert calls[-1][1] == calls[-1][2]


def test_a_population_that_dies_out_is_reported():
    model = lcg.StochasticModel({"good": [[0, 5], [0.5, 0]], "bad": [[0, 0], [0.5, 0]]})
    with pytest.raises(lcg.LifeCycleError, match=r"dies out .*'bad'"):
        lcg.analyse(model, steps=1000)


@pytest.mark.parametrize("part", ["elasticity_to_mean", "elasticity_to_variance"])
def test_asking_for_the_loops_of_a_part_of_the_elasticity_explains_why_there_are_none(part):
    with pytest.raises(lcg.LifeCycleError, match="not conserved"):
        lcg.analyse(EQ_10, steps=1000).decompose(of=part)


def test_kinds_are_weighted_by_the_years_in_which_they_act():
    model = lcg.StochasticModel(
        survival=[[[0.5]], [[0.5]]], fecundity=[[[1.5]], [[0.0]]], sequence=[0, 1]
    )
    assert lcg.analyse(model).phases[0].sums == pytest.approx(
        {"survival": 0.625, "fecundity": 0.375, "clonal": 0}
    )


def test_a_run_that_depends_on_its_start_says_so():
    patches = np.array([[1, 1e-8], [1e-8, 1]])
    with pytest.warns(lcg.LifeCycleWarning, match="depends on its start"):
        lcg.analyse(lcg.StochasticModel([1.2 * patches, 0.8 * patches]), steps=20_000)


def test_an_environment_that_the_run_never_reaches_is_named():
    stay = 1 - 1e-7
    model = lcg.StochasticModel(
        {"good": [[0, 4], [0.5, 0.8]], "bad": [[0, 0.1], [0.1, 0.5]]},
        environment=[[stay, 1 - stay], [1 - stay, stay]],
    )
    with pytest.warns(lcg.LifeCycleWarning, match=r"makes up 0% of it, but 50\.0%"):
        lcg.analyse(model, steps=20_000)


def test_a_fatal_run_of_years_is_found_even_if_it_is_not_drawn():
    barren = 0.7 * np.eye(5, k=-1)
    years = {"good": barren + np.outer([1, 0, 0, 0, 0], [0, 1, 1, 1, 1]), "barren": barren}
    with pytest.warns(lcg.LifeCycleWarning, match="5 years ending with 'barren'"):
        lcg.analyse(lcg.StochasticModel(years, probabilities=[0.98, 0.02]), steps=20_000)
    never_twice = lcg.StochasticModel(years, environment=[[0.9, 1], [0.1, 0]])
    assert lcg.analyse(never_twice, steps=20_000).warnings == ()


def test_cohorts_that_never_mix_have_the_constant_sensitivities_or_a_warning():
    biennial = [[0, 4], [0.5, "s"]]
    steady = lcg.analyse(lcg.StochasticModel([biennial] * 2, parameters={"s": 0}), steps=1000)
    # λ = (s + √(s² + 8)) / 2
    assert steady.parameters["s"].sensitivity == pytest.approx(0.5)
    varied = lcg.StochasticModel([biennial, [[0, 3], [0.4, "s"]]], parameters={"s": 0})
    with pytest.warns(lcg.LifeCycleWarning, match="Changing s would link cohorts"):
        assert "Cohorts never mix" in " ".join(lcg.analyse(varied, steps=1000).notes)
    plain = lcg.StochasticModel([[[0, 4], [0.5, 0]], [[0, 3], [0.4, 0]]])
    with pytest.warns(lcg.LifeCycleWarning, match="Changing 2 → 2 would link cohorts"):
        lcg.what_if(plain, "2 > 2", 0.1, steps=1000)


def test_w_and_v_of_a_run_are_the_means_of_the_yearly_vectors():
    good, bad = (matrix.rates for matrix in EQ_10.matrices)

    def dominant(matrix):
        roots, vectors = np.linalg.eig(matrix)
        return abs(vectors[:, roots.real.argmax()]) / abs(vectors[:, roots.real.argmax()]).sum()

    w = (dominant(good @ bad) + dominant(bad @ good)) / 2
    v = dominant((good @ bad).T) + dominant((bad @ good).T)
    phase = lcg.analyse(lcg.StochasticModel([good, bad], sequence=[0, 1])).phases[0]
    assert_allclose(phase.stable_distribution, w, rtol=1e-9)
    assert_allclose(phase.reproductive_value, v / v[0], rtol=1e-9)


def test_loops_that_swap_rank_only_by_chance_are_no_reversal():
    """The two fecund stages are alike but for a hair, so short runs order them either way."""
    years = [[[0, a, b], [0.5, 0, 0], [0.5, 0, 0.0]] for a, b in ((3, 1), (1, 3.001))]
    years = np.array(years) + np.diag([0.2, 0, 0])
    runs = [lcg.analyse(lcg.StochasticModel(years), steps=2000, seed=seed) for seed in range(40)]
    swapped = [run for run in runs if run.loops[0].path != run.mean.loops[0].path]
    # Half of all runs swap them, and about one in forty does so by two standard errors.
    assert len(swapped) > 12
    assert sum(bool(run.reversals) for run in swapped) <= 4
