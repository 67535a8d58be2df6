import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support.files import STAGES, A, F, r_file

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    "options", [{}, {"compression": None}, {"compression": "xz"}, {"file_format": "ascii"}]
)
def test_r_data_is_told_by_its_content(saved, tmp_path, options):
    assert_array_equal(lcg.read(saved(r_file(tmp_path, A, **options), "misnamed.csv")).rates, A)


def test_nested_r_lists_sets_of_parts_and_data_frames_are_read(saved, tmp_path):
    frame = pd.DataFrame(A, columns=STAGES)
    value = {"north": {"y1": A, "y2": {"matU": A - F, "matF": F}}, "n": np.ones(3), "frame": frame}
    models = lcg.read_all(saved(r_file(tmp_path, value), "m.rds"))
    assert [(m.title, m.is_split) for m in models] == [
        ("north y1", False),
        ("north y2", True),
        ("frame", False),
    ]
    assert_array_equal([m.rates for m in models], [A] * 3)
    assert models[2].stages == tuple(STAGES)


def test_a_dense_matrix_of_rs_matrix_package_keeps_its_direction(rscript):
    rscript("saveRDS(Matrix::Matrix(rbind(c(0.1, 3), c(0.25, 0.5)), sparse = FALSE), 'm.rds')")
    assert_array_equal(lcg.read("m.rds").rates, [[0.1, 3], [0.25, 0.5]])
