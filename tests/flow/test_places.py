import numpy as np
import pytest

import lifecycle_graph as lcg


def test_a_run_of_stages_takes_every_loop_that_passes_any_of_them():
    """λ = 1 and all stays have the rate 1/2, so each has the same 1/6 as the arcs of the ring."""
    loops = lcg.analyse((np.eye(3) + np.roll(np.eye(3), 1, 0)) / 2).loops
    for place, share in (("2..3", 5 / 6), ("2", 4 / 6), ("2 > 3", 3 / 6), ("3 > 3", 1 / 6)):
        assert loops.groups({"x": place})["x"].elasticity == pytest.approx(share)
