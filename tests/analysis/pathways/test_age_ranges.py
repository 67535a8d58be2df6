import numpy as np
import pytest

import lifecycle_graph as lcg


@pytest.mark.parametrize(("stay", "births"), [(0.9995, 0.0002), (0.99, 1e-10)])
def test_ranges_of_ages_are_right_where_the_list_stops(stay, births):
    result = lcg.analyse(lcg.Model(survival=[[0, 0], [0.5, stay]], fecundity=[[0, births], [0, 0]]))
    *_, (last, share, _, _) = result.lives("age").document().blocks[0].rows
    # A life of k > 1 steps has the chance (1 - q) q^(k - 2), so those over n hold this much.
    q, n = stay / result.growth_rate, 1 if last == "any" else int(last.removeprefix("over "))
    assert share == pytest.approx(q ** (n - 1) * (n + 1 / (1 - q)) / (1 + 1 / (1 - q)))


@pytest.mark.parametrize("stay", [0.5, 0.8, 0.95])
def test_each_range_of_ages_holds_just_the_ages_that_it_names(stay):
    """With λ = 1, a life lasts k steps with the chance (1 - s) s^(k - 1), where s is survival."""
    lives = lcg.analyse(lcg.Model(survival=[[stay]], fecundity=[[1 - stay]])).lives("age")
    named = []
    for name, elasticity, generations, duration in lives.document().blocks[0].rows:
        if name.startswith("over"):
            ages = np.arange(int(name.removeprefix("over")) + 1, 2000)
        else:
            ages = np.arange(int(name.split("–")[0]), int(name.split("–")[-1]) + 1)
        chances = (1 - stay) * stay ** (ages - 1)
        assert generations == pytest.approx(chances.sum())
        assert elasticity == pytest.approx((1 - stay) * ages @ chances)
        assert duration == pytest.approx(ages @ chances / chances.sum())
        named += list(ages)
    assert named == list(range(1, 2000))
