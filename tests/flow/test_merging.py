import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_a_classs_reproductive_value_is_the_mean_over_its_individuals():
    """λ = 1, w ∝ (1, 0.5, 0.1) and v = (1, 2, 5). So the adults' mean is 1.5 / 0.6."""
    result = lcg.analyse([[0, 1, 5], [0.5, 0, 0], [0, 0.2, 0]])
    (phase,) = result.merge({"adults": "2..3"}).phases
    assert_allclose(phase.stable_distribution, [1 / 1.6, 0.6 / 1.6])
    assert phase.reproductive_value[1] / phase.reproductive_value[0] == pytest.approx(2.5)


def test_a_class_lists_a_run_by_its_ends_and_other_members_one_by_one():
    ring = lcg.analyse(np.roll(np.eye(9), 1, 0))
    classes = ring.merge({"run": "2..4", "pair": "5..6", "odd": ["1", "7", "9"]}).classes
    assert dict(classes) == {"odd": "1, 7, 9", "run": "2..4", "pair": "5, 6"}
    assert ring.merge(3).names.stages[0] == ("1..3", "4..6", "7..9")
