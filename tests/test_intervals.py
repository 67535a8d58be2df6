"""Sampling intervals."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy import stats
from support import growth_rate, model_of, random_phases, seeds

import lifecycle_graph as lcg

ALIVE = np.array([[0.2, 0, 0, 0], [0.4, 0.3, 0.1, 0], [0, 0.4, 0.4, 0.2], [0, 0, 0.3, 0.6]])
BORN = np.outer([1, 0, 0, 0], [0, 0.3, 1, 2])
PLANT = lcg.Model(survival=ALIVE, fecundity=BORN)
pytestmark = pytest.mark.filterwarnings("ignore:.*draws are too few")


def census(random, size=100):
    chances = np.vstack([ALIVE, 1 - ALIVE.sum(axis=0)]).T
    fates = [random.choice(["1", "2", "3", "4", "dead"], size, p=p) for p in chances]
    born = random.poisson(BORN[0].repeat(size))
    return {"stage": np.arange(1, 5).repeat(size), "fate": np.concatenate(fates), "1": born}


def test_the_shrikes_printed_intervals(checks):
    case = checks("shrike_schaub_kery")
    printed = case["uncertainty"]
    parameters = {
        name: {"value": case["parameters"][name], "distribution": distribution, "se": se}
        for name, (distribution, se) in printed["se"].items()
    }
    found = lcg.intervals(lcg.Model(case["matrix"], parameters=parameters), draws=10_000)
    sensitivity = found.to_dict()["parameters"]["sj"]["sensitivity_interval"]
    for key, ours in (
        ("growth_rate", found.growth_rate_interval),
        ("elasticity_sj", found.parameters["sj"].interval),
        ("sensitivity_sj", sensitivity),
    ):
        # The error of a 2.5% point of 10,000 draws is 0.027 standard deviations.
        assert ours == pytest.approx(printed[key][2::2], abs=0.1 * printed[key][1])


def test_mpmsims_printed_intervals(checks):
    case = checks("mpmsim_bootstrap")
    model = lcg.Model(survival=case["survival"], fecundity=case["fecundity"])
    for key, sizes in (
        ("ci95_n20", {"sample_size": 20}),
        ("ci95_survival_n40_fecundity_n15", {"sample_size": 40, "offspring_sample_size": 15}),
    ):
        found = lcg.intervals(model, draws=20_000, **sizes)
        # Theirs are from 1,000 draws, so each end has a binomial error in its rank.
        ranks = [np.mean(found.growth_rate_draws <= end) for end in case["printed"][key]]
        assert ranks == pytest.approx([0.025, 0.975], abs=3 * (0.025 * 0.975 / 1000) ** 0.5)


def test_intervals_from_a_census_cover_the_truth():
    truth, random = lcg.analyse(PLANT), np.random.default_rng(0)
    covered = []
    for trial in range(200):
        found = lcg.intervals(lcg.from_census(census(random)), draws=400, seed=trial)
        ranges = {loop.name: loop.interval for loop in found.loops}
        pairs = [(loop.elasticity, ranges[loop.name]) for loop in truth.loops[:4]]
        pairs.append((truth.growth_rate, found.growth_rate_interval))
        covered.append([low <= value <= high for value, (low, high) in pairs])
    assert all(0.90 <= share <= 0.98 for share in np.mean(covered, axis=0))


@pytest.mark.parametrize(
    ("name", "distribution"),
    [
        ("beta", stats.beta(0.4 * 23, 0.6 * 23)),
        ("normal", stats.norm(0.4, 0.1)),
        ("lognormal", stats.lognorm(np.log(17 / 16) ** 0.5, scale=0.4 / (17 / 16) ** 0.5)),
    ],
)
def test_a_parameter_is_drawn_with_its_mean_and_error(name, distribution):
    assert (distribution.mean(), distribution.std()) == pytest.approx((0.4, 0.1))
    model = lcg.Model([["s"]], parameters={"s": {"value": 0.4, "se": 0.1, "distribution": name}})
    found = lcg.intervals(model, draws=20_000, level=0.8)
    assert found.growth_rate_interval == pytest.approx(distribution.interval(0.8), abs=0.005)


@settings(max_examples=30)
@given(seeds)
def test_each_draw_has_the_loops_that_it_has_alone(seed):
    phases, random = random_phases(seed), np.random.default_rng(seed)
    draws = [
        [m * random.random(m.shape) * (random.random(m.shape) > 0.2) for m in phases]
        for _ in range(8)
    ]
    models = [
        model_of(phases),
        *(model_of(d) for d in draws if growth_rate(d) > 1e-3),
        model_of(phases),
    ]
    for limit in (10_000, 0):
        found = lcg.intervals(models, as_draws=True, max_cycles=limit)
        for index, model in enumerate(models):
            alone = lcg.analyse(model)
            assert found.growth_rate_draws[index] == pytest.approx(alone.growth_rate)
            shares = {loop.name: loop.elasticity for loop in alone.loops}
            for loop in found.loops:
                assert loop.draws[index] == pytest.approx(shares.get(loop.name, 0), abs=1e-9)


def test_groups_lives_and_chances_follow_the_draws():
    """With one stage, survival's share is s / (s + f), and a life of one step has (1 - that)²."""
    rates = np.random.default_rng(0).random((41, 2))
    models = [lcg.Model(survival=[[s]], fecundity=[[f]]) for s, f in rates]
    found = lcg.intervals(models, as_draws=True, groups="type", lives="age")
    stasis = rates[:, 0] / rates.sum(axis=1)
    assert_allclose(found.groups["stasis"].interval, np.sort(stasis)[[1, -2]])
    assert_allclose(found.lives["1"].draws, (1 - stasis) ** 2)
    assert found.generation_time_interval == pytest.approx(1 / (1 - np.sort(stasis)[[1, -2]]))
    two = lcg.intervals([np.diag(pair) for pair in rates], as_draws=True)
    chances = {loop.name: loop.chance_largest for loop in two.loops}
    assert chances["1 → 1"] == pytest.approx(np.mean(stasis > 0.5))


def test_unusable_draws_are_counted():
    stack = [np.diag([0.9, 0.5])] * 5 + [np.eye(2), np.zeros((2, 2)), -np.eye(2)]
    with pytest.warns(lcg.LifeCycleWarning, match="biases"):
        found = lcg.intervals(stack, as_draws=True)
    assert (found.draws, found.draws_unusable, len(found.loops[0].draws)) == (8, 3, 5)
    assert sorted(found.growth_rate_draws) == [0, *[0.9] * 5, 1]


def test_the_command_takes_draws_in_each_way(run):
    lcg.Model([["2 * s"]], parameters={"s": 0.5}).save("m.toml")
    values = np.linspace(0.1, 0.9, 401)
    pd.DataFrame({"s": values, "deviance": -values}).to_csv("p.csv", sep=";", decimal=",")
    np.save("stack.npy", 2 * values[:, None, None] * np.array([[0, 1], [1, 0]]))
    for flags in (["m.toml", "--parameter-draws=p.csv"], ["stack.npy", "--as-draws"]):
        content = json.loads(run("intervals", *flags, "--format=json").stdout)
        assert content["growth_rate_interval"] == pytest.approx([0.24, 1.76])
        assert (content["draws"], content["draws_unusable"]) == (401, 0)
        assert content["loops"][0]["chance_largest"] == pytest.approx(1)
    flags = ["intervals", "example:teasel", "--sample-size=50", "--draws=400"]
    assert run(*flags).stdout == run(*flags).stdout != run(*flags, "--seed=1").stdout
    for show in ("loops", "draws"):
        run(*flags, "--plot=p.svg", "--show", show)
        assert "sampling interval" in Path("p.svg").read_text()


def test_seasons_are_drawn_one_by_one():
    year = lcg.PeriodicModel(survival=[[[0]], [[0.5]]], fecundity=[[[4]], [[0]]])
    draws = lcg.intervals(year, sample_size=50, draws=20_000).growth_rate_draws
    assert draws.var() == pytest.approx((16 + 4 / 50) * (0.25 + 0.25 / 50) - 4, rel=0.04)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("survival = [[0, 0.4], [0.5, 0.7]]\nsample_sizes = [9, 9]", "out of '2' sums to 1.1"),
        ("rates = [[0.5]]\nsample_sizes = [9]", "--fecundity"),
        ("rates = [[0.5]]", "--sample-size"),
        (
            "rates = [['s']]\n[parameters]\ns = {value = 0.3, se = 0.5, distribution = 'beta'}",
            "of s",
        ),
    ],
)
def test_draws_that_cannot_be_made_say_why(run, saved, model, message):
    path = saved(f"version = 2\n[[matrices]]\n{model}", "m.toml")
    assert message in run("intervals", path, status=2).stderr


def test_each_draw_has_the_routes_that_it_has_alone():
    models = [
        lcg.Model(survival=m / 5, fecundity=m.T) for m in np.random.default_rng(0).random((5, 5, 5))
    ]
    found = lcg.intervals(models, as_draws=True, lives="route")
    for index, model in enumerate(models):
        alone = lcg.analyse(model).lives("route")
        for name, row in found.lives.items():
            assert row.draws[index] == pytest.approx(alone[name].elasticity)
