import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import rebuild_error

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    ("there", "back", "lag"),
    [(1e-5, 1e-5, 0), (1e-11, 4e-11, 0), (1e-16, 4e-16, 0), (1e-16, 1e-16, 2.0**-46)],
)
def test_two_barely_linked_patches_match_the_closed_form(there, back, lag):
    result = lcg.analyse([[1, back], [there, 1 - lag]])
    spread = math.hypot(lag, 2 * math.sqrt(there * back))
    expected = [[(1 + lag / spread) / 2, there / spread], [back / spread, (1 - lag / spread) / 2]]
    assert_allclose(result.phases[0].sensitivity, expected, rtol=1e-10)
    assert rebuild_error(result, result.loops) < 1e-13
    assert any("barely linked" in note for note in result.notes) == (spread < 1e-6)


@pytest.mark.parametrize("size", [6, 12, 14])
def test_the_ends_of_a_long_weak_chain_share_elasticity_equally(size):
    """Rescaling the stages makes this matrix symmetric about both of its diagonals."""
    matrix = np.diag([1, *[0.5] * (size - 2), 1])
    matrix += 0.01 * np.eye(size, k=1) + 0.03 * np.eye(size, k=-1)
    result = lcg.analyse(matrix)
    stasis = result.phases[0].elasticity.diagonal()
    assert_allclose(stasis, stasis[::-1], rtol=1e-9)
    assert rebuild_error(result, result.loops) < 1e-13


def test_a_tie_too_close_to_resolve_is_refused():
    matrix = np.diag([1, *[0.5] * 38, 1]) + 0.01 * np.eye(40, k=1) + 0.03 * np.eye(40, k=-1)
    with pytest.raises(lcg.LifeCycleError, match="weakly linked"):
        lcg.analyse(matrix)
