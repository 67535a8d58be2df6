import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.figures import CORAL, painted, places

import lifecycle_graph as lcg


def test_a_periodic_model_has_a_column_for_each_phase_and_closes_on_the_first():
    assert len({x for _, x, _ in places(CORAL.diagram(layout="columns"))}) == 3


def test_columns_are_evenly_spaced_and_centred_with_each_phase_named_between_them():
    phases = [[[3], [1]], [[1, 1], [1, 0], [0, 1]], [[1, 1, 1]]]
    diagram = lcg.analyse(lcg.PeriodicModel(dict(zip("xyz", phases, strict=True)))).diagram()
    _, x, y = map(np.array, zip(*places(diagram), strict=True))
    assert_allclose((x - x[0]) / (x[1] - x[0]), [0, 1, 1, 2, 2, 2, 3], atol=0.01)
    assert_allclose((y - y[0]) / (y[3] - y[0]), [0, 0.5, -0.5, 1, 0, -1, 0], atol=0.01)
    assert y[3] > y[0]
    items = painted(diagram)["objects"]
    for index, name in enumerate("xyz"):
        across, up = map(float, next(i for i in items if i["label"] == name)["pos"].split(","))
        assert across == pytest.approx(x[0] + (index + 0.5) * (x[1] - x[0]), abs=0.05)
        assert 15 < up - y[3] < 35
    dashed = ["dashed" in item["style"] for item in items if item["class"].startswith("stage")]
    assert dashed == [False] * 6 + [True]
