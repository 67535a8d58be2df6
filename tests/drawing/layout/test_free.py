import numpy as np
from support.figures import WHALE, figure, places, pointed


def test_stages_stand_where_the_author_puts_them(run):
    cells = dict(zip(WHALE.model.stages, [(0, 0), (1, 0), (0, 1), (1, 1)], strict=True))
    expected = {f"a0_{j}_{i}": (f"s0_{j}", f"s0_{i}") for i, j in np.argwhere(WHALE.model.rates)}
    for options in ({"at": cells}, {"grid": "2x2"}):
        diagram = WHALE.diagram(**options)
        (_, x0, y0), (_, x1, y1), (_, x2, y2), _ = places(diagram)
        assert x0 == x2 < x1
        assert y0 == y1 > y2
        assert (pointed(diagram), figure(diagram).faults()) == (expected, [])
    diagram.node("stage1", pos=f"{x1 + 150},{y1 + 60}")
    assert pointed(diagram) == expected
    flags = ["draw", "example:killer-whale", "-o", "a.svg", "--at=yearling=0,0"]
    assert "leaves out 'juvenile'" in run(*flags, status=2).stderr
