import numpy as np
import pytest
from support.figures import TEASEL, arcs, texts

import lifecycle_graph as lcg


def test_a_cutoff_says_how_much_it_hides():
    elasticity = TEASEL.phases[0].elasticity
    small = elasticity[(elasticity > 0) & (elasticity < 0.01)]
    assert f"{len(small)} arcs, each under 1.0%, that together hold {small.sum():.1%}" in " ".join(
        texts(TEASEL.diagram(cutoff=0.01))
    )


def test_the_largest_arc_is_equally_wide_whatever_its_elasticity():
    """A ring of n stages has 1/n on each arc. An arc with next to none is many times thinner."""

    def widths(matrix):
        diagram = lcg.analyse(matrix).diagram()
        size = float(diagram.node_attr["fontsize"])
        return sorted(float(edges[0]["penwidth"]) / size for edges in arcs(diagram).values())

    (whole,) = widths([[1]])
    assert widths(np.roll(np.eye(4), 1, 0)) == pytest.approx([whole] * 4, rel=0.01)
    # With λ = 1, the self-loop has 3/5 and the two other arcs 1/5 each.
    third, _, largest = widths([[0.75, 0.5], [0.5, 0]])
    thinnest = widths([[1, 1e-3], [1e-3, 0]])[0]
    assert largest == pytest.approx(whole, rel=0.01)
    assert (third - thinnest) / (largest - thinnest) == pytest.approx(1 / 3, abs=0.01)
    assert largest > 4 * thinnest


def test_a_colour_goes_to_its_arc_and_not_to_the_one_that_returns():
    found = arcs(lcg.analyse([[0, 2], [0.5, 0]]).diagram(colour={"1 > 2": "red"}))
    assert found["a0_0_1"][0]["color"] == "#FF0000" != found["a0_1_0"][0]["color"]
