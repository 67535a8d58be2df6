from pathlib import Path

import pytest
from support.geometry import Figure

import lifecycle_graph as lcg


@pytest.mark.parametrize("matrix", ["0,0\n0.5,0", "0.7,0\n0.5,0.7"])
def test_a_life_cycle_without_elasticities_is_drawn_with_its_rates(run, saved, matrix):
    assert "rates alone" in run("draw", saved(matrix), "-o", "m.svg").stderr
    assert ">0.5<" in Path("m.svg").read_text()
    run("draw", saved(matrix), "-o", "m.svg", "--highlight", 1, status=2)


def test_a_life_cycle_with_no_loop_is_drawn_with_its_rates_and_nothing_else(tmp_path):
    with pytest.warns(lcg.LifeCycleWarning, match="rates alone"):
        lcg.draw(lcg.Model([[0, 0], [0.3, 0]], ["egg", "larva"]), tmp_path / "a.svg")
    drawn = Figure((tmp_path / "a.svg").read_bytes())
    assert list(drawn.arcs) == ["a0_0_1"]
    assert sorted(drawn.text.split()) == ["0.3", "Labels:", "egg", "larva", "rate."]
