import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import model_of, networkx_cycles, random_phases, rebuild_error, seeds

import lifecycle_graph as lcg
from lifecycle_graph.loops.cycles import memory


@given(seeds)
def test_the_loops_are_networkxs_simple_cycles_and_rebuild_every_arc(seed):
    phases = random_phases(seed, 3, 4) if seed % 2 else random_phases(seed, 1, 9, density=0.35)
    result = lcg.analyse(model_of(phases))
    cycles = networkx_cycles(result)
    assert sorted(loop.path for loop in result.loops) == sorted(cycles)
    assert rebuild_error(result, result.loops) < 1e-10
    assert sum(loop.elasticity for loop in result.loops) == pytest.approx(1, abs=1e-10)
    assert all(loop.characteristic_elasticity > 0 for loop in result.loops)
    arcs = {arc for loop in result.loops for arc in loop.arcs}
    assert result.loops.unique == (len(cycles) == len(arcs) - len({a for a, _ in arcs}) + 1)


def test_a_long_chain_of_stages_has_a_loop_for_each_neighbour_and_each_stage():
    result = lcg.analyse(np.eye(80) + np.eye(80, k=1) + np.eye(80, k=-1))
    assert {loop.path for loop in result.loops} == networkx_cycles(result)
    assert len(result.loops) == 80 + 79


def test_models_with_one_pattern_of_arcs_share_one_enumeration(monkeypatch):
    calls, enumerate_cycles = [], nx.simple_cycles
    monkeypatch.setattr(nx, "simple_cycles", lambda g: calls.append(g) or enumerate_cycles(g))
    memory.clear()
    for fecundity, share in ((2, 2 / 3), (0.75, 0.5)):  # λ is 1, and then 0.75.
        assert lcg.analyse([[0, fecundity], [0.25, 0.5]]).loops.find(
            "1 > 2"
        ).elasticity == pytest.approx(share)
    assert len(calls) == 1
