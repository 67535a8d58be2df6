import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from support import model_of, seeds

import lifecycle_graph as lcg
from lifecycle_graph.reading.built_in import ice_plant


@given(seeds)
def test_a_merged_flow_is_conserved_and_its_loops_share_it_all(seed):
    rates = np.random.default_rng(seed).random((2, 5, 5))
    result = lcg.analyse(model_of(list(rates[: 1 + seed % 2])))
    merged = result.merge({"mid": "2..4"})
    assert merged.names.stages[0] == ("1", "mid", "5")
    sums = np.eye(3)[:, [0, 1, 1, 1, 2]]
    for ours, whole in zip(merged.phases, result.phases, strict=True):
        assert_allclose(ours.elasticity, sums @ whole.elasticity @ sums.T)
    assert merged.conservation.holds
    assert sum(loop.elasticity for loop in merged.loops) == pytest.approx(1)


def test_a_kernels_routes_hardly_depend_on_the_mesh():
    def routes(points):
        step = points // 4
        classes = {name: f"{i * step + 1}..{(i + 1) * step}" for i, name in enumerate("abcd")}
        return lcg.analyse(ice_plant(points)).merge(classes).lives("route")

    coarse = routes(100)
    for fine in (routes(200), routes(400)):
        for life in coarse[:12]:
            assert life.elasticity == pytest.approx(fine[life.name].elasticity, abs=0.001)
