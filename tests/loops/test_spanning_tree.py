import pytest
from support.matrices import TRIANGLE

import lifecycle_graph as lcg


def test_a_named_tree_gives_each_other_arc_its_loop_and_flags_steps_against_arrows():
    result = lcg.analyse(TRIANGLE, tree=["a > b", "b > c"])
    arcs = result.phases[0].elasticity
    expected = {
        "a → b → a": arcs[0, 1],
        "b → c → b": arcs[1, 2],
        "a → b → c → a": arcs[0, 2],
        "a → c ← b ← a": arcs[2, 0],
    }
    assert {loop.name: loop.characteristic_elasticity for loop in result.loops} == pytest.approx(
        expected
    )
    assert result.loops[-1].elasticity == pytest.approx(-arcs[2, 0])
    assert "against an arrow" in str(result)
