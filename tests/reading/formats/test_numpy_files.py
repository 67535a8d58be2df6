import numpy as np
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_array_equal
from support.files import A, F, to_bytes

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    "content",
    [
        to_bytes(np.save, A),
        to_bytes(np.savez, U=A - F, F=F),
        to_bytes(scipy.sparse.save_npz, scipy.sparse.csr_matrix(A)),
        to_bytes(scipy.io.savemat, {"A": A, "n0": np.ones(3)}, do_compression=True),
        to_bytes(scipy.io.savemat, {"model": {"U": scipy.sparse.csc_matrix(A - F), "F": F}}),
    ],
    ids=["npy", "npz of parts", "sparse npz", "mat", "mat struct"],
)
def test_arrays_are_read(saved, content):
    assert_array_equal(lcg.read(saved(content, "data")).rates, A)


def test_a_stack_of_arrays_follows_its_languages_convention(saved):
    for content in (
        to_bytes(np.save, [A, F]),
        to_bytes(scipy.io.savemat, {"A": np.dstack([A, F])}),
    ):
        assert_array_equal([model.rates for model in lcg.read_all(saved(content))], [A, F])


def test_a_stack_is_cut_where_it_leaves_squares_and_a_cube_is_doubted(saved):
    models = lcg.read_all(saved(to_bytes(np.save, np.dstack([A, 2 * A]))))
    assert_array_equal([model.rates for model in models], [A, 2 * A])
    with pytest.warns(lcg.LifeCycleWarning, match="three equal sides"):
        lcg.read(saved(to_bytes(np.save, np.array([A, A, A]))), mean=True)


def test_pickles_are_not_opened(saved):
    with pytest.raises(lcg.LifeCycleError, match="pickled"):
        lcg.read(saved(to_bytes(np.save, np.array([{}], dtype=object))))
