import numpy as np
from numpy.testing import assert_allclose
from support.figures import figure

import lifecycle_graph as lcg


def test_a_lone_arc_is_straight_a_pair_bows_apart_and_a_self_loop_points_away():
    rates = [[0.5, 1, 1], [1, 0, 0], [0, 1, 0]]
    drawn = figure(lcg.analyse(rates).diagram(at={"1": (0, 0), "2": (1, 0), "3": (1, 1)}))
    first, second, third = (stage[:-1].mean() for stage in drawn.stages)
    lines = {arc[3:]: parts[-1] for arc, parts in drawn.arcs.items()}
    assert_allclose(lines["1_2"].real, second.real, atol=0.05)
    assert (lines["0_1"].imag < first.imag - 1).all()
    assert (lines["1_0"].imag > first.imag + 1).all()
    assert np.ptp(lines["0_1"].imag) < 8
    outward = (lines["0_0"].mean() - first) / (first - (second + third) / 2)
    assert abs(np.angle(outward)) < 0.8


def test_an_arc_bends_round_a_stage_in_its_way():
    diagram = lcg.analyse(np.roll(np.eye(3), 1, 0)).diagram(grid="1x3")
    assert figure(diagram).faults() == []
