import numpy as np
import pytest
from scipy import stats

import lifecycle_graph as lcg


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
