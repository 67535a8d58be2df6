from support.figures import texts

import lifecycle_graph as lcg


def test_a_share_too_small_for_one_decimal_is_said_to_be_below_it():
    """λ = 1, and the long loop has x / (1 + x) on each of its arcs."""
    for x, label in ((0.0009, "<0.1%"), (0.0012, "0.1%"), (0.25, "20.0%")):
        assert texts(lcg.analyse([[1 - x, x], [1, 0]]).diagram()).count(label) == 2
