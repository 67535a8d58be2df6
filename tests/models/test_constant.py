import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from support.matrices import SMALL

import lifecycle_graph as lcg


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_matrix, pd.DataFrame])
def test_any_usual_container_makes_the_same_model(form):
    assert_array_equal(lcg.Model(form(SMALL)).rates, SMALL)


def test_a_dataframes_rows_are_matched_to_its_columns_by_name():
    model = lcg.Model(pd.DataFrame(SMALL[::-1], ["adult", "young"], ["young", "adult"]))
    assert model.stages == ("young", "adult")
    assert_array_equal(model.rates, SMALL)
