import numpy as np
import pytest
from support.figures import figure

import lifecycle_graph as lcg


@pytest.mark.parametrize("layout", ["row", "ring"])
def test_with_room_to_spare_a_label_lies_just_beside_the_middle_of_its_arc(layout):
    drawn = figure(lcg.analyse([[0.5, 0, 1], [0.5, 0, 0], [0, 1, 0]]).diagram(layout=layout))
    assert len(drawn.labels) == 4
    for arc, (centre, half) in drawn.labels:
        line = np.concatenate(drawn.arcs[arc])
        along = abs(np.diff(line, prepend=line[0])).cumsum()
        apart = line - centre
        gaps = np.maximum(abs(apart.real) - half.real, abs(apart.imag) - half.imag)
        assert 0 < gaps.min() < 8
        assert 0.3 < along[abs(apart).argmin()] / along[-1] < 0.75
