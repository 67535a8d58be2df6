from pathlib import Path

import pytest


@pytest.mark.parametrize("matrix", ["0,0\n0.5,0", "0.7,0\n0.5,0.7"])
def test_a_life_cycle_without_elasticities_is_drawn_with_its_rates(run, saved, matrix):
    assert "rates alone" in run("draw", saved(matrix), "-o", "m.svg").stderr
    assert ">0.5<" in Path("m.svg").read_text()
    run("draw", saved(matrix), "-o", "m.svg", "--highlight", 1, status=2)
