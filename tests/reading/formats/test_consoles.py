from numpy.testing import assert_array_equal

import lifecycle_graph as lcg


def test_matlab_pages_are_matrices(saved):
    models = lcg.read_all(saved("A(:,:,1) = [0 2; 0.5 0];\nA(:,:,2) = [0 3; 0.4 0];"))
    assert_array_equal([m.rates for m in models], [[[0, 2], [0.5, 0]], [[0, 3], [0.4, 0]]])
