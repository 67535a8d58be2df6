import numpy as np
import pytest
from support.output import table_called, words

import lifecycle_graph as lcg


def test_only_a_model_whose_largest_loops_hold_little_gets_a_coarser_view():
    """In a matrix of ones, each of four equal classes has 1/16 on its self-loop."""
    assert "No single loop" not in words(lcg.analyse(np.ones((2, 2))))
    document = lcg.analyse(np.ones((8, 8)), max_cycles=100, threshold=0.01).document()
    table = table_called(document, "The largest loops with the stages merged into 4 classes")
    stays = [row["elasticity"] for row in table.records() if row["duration"] == 1]
    assert (min(stays), max(stays)) == pytest.approx((1 / 16, 1 / 16))
