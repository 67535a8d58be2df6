import pytest

import lifecycle_graph as lcg


@pytest.mark.parametrize(("stay", "births"), [(0.9995, 0.0002), (0.99, 1e-10)])
def test_ranges_of_ages_are_right_where_the_list_stops(stay, births):
    result = lcg.analyse(lcg.Model(survival=[[0, 0], [0.5, stay]], fecundity=[[0, births], [0, 0]]))
    *_, (last, share, _, _) = result.lives("age").document().blocks[0].rows
    # A life of k > 1 steps has the chance (1 - q) q^(k - 2), so those over n hold this much.
    q, n = stay / result.growth_rate, 1 if last == "any" else int(last.removeprefix("over "))
    assert share == pytest.approx(q ** (n - 1) * (n + 1 / (1 - q)) / (1 + 1 / (1 - q)))
