import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.files import LABELLED, STAGES, A, delimited

import lifecycle_graph as lcg


@pytest.mark.parametrize("below", [[], ["dead"], ["dead", "Total"]])
@pytest.mark.parametrize("beside", [[], ["w"], ["stable stage", "reproductive value"]])
def test_deaths_totals_and_vectors_beside_a_matrix_are_no_stages(saved, below, beside):
    rows = [LABELLED[0] + beside, *(row + [0.3] * len(beside) for row in LABELLED[1:])]
    model = lcg.read(saved(delimited(rows + [[name, 0.7, 0.5, 0.2] for name in below])))
    assert_allclose(model.rates, A)
    assert list(model.stages) == STAGES


def test_an_unlabelled_column_of_sums_is_left_out(saved):
    assert_allclose(lcg.read(saved(delimited(np.c_[A, A.sum(axis=1)]))).rates, A)
