import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.r_files import SETUP, A

import lifecycle_graph as lcg
from lifecycle_graph.reading.members import array_entries

BROKEN = {
    "extra column": "list(wet = A, dry = data.frame(A, area = 1:3 / 7), hot = A)",
    "text": "list(wet = A, dry = matrix(as.character(A), 3), hot = A)",
    "missing": "list(wet = A, dry = NA, hot = A)",
    "null": "list(A, NULL, A)",
    "vector": "list(y1 = A, y2 = c(A), y3 = A, note = 'x')",
    "complex": "list(wet = A, dry = A + 0i)",
    "empty cell": "{d <- data.frame(year = 1:3); d$A <- list(A, NULL, A); d}",
}


def test_a_member_that_cannot_be_read_stops_a_series_or_a_set_of_parts(rscript):
    rscript(
        SETUP
        + "\n".join(f"saveRDS({code}, '{name}')" for name, code in BROKEN.items())
        + """
        saveRDS(list(U = U, F = F, C = matrix("0", 3, 3)), "part")
        saveRDS(list(sub_kernels = list(P = U, F = F, go_seed = F)), "general")"""
    )
    for name in BROKEN:
        for way in ("mean", "periodic", "stochastic"):
            with pytest.raises(lcg.FileError, match="may be meant as one of the matrices"):
                lcg.read(name, **{way: True})
        assert isinstance(lcg.read_all(name)[-1], lcg.UnusableModel)
    assert_array_equal(lcg.read("text", mean=True, select=["wet", "hot"]).rates, A)
    with pytest.raises(lcg.FileError, match="clonal part is text"):
        lcg.read("part")
    with pytest.raises(lcg.FileError, match="go_seed"):
        lcg.read("general")


def test_each_page_of_an_array_is_named_by_its_place_and_loses_its_margins():
    array, stages = np.arange(18).reshape(3, 2, 3), ("a", "b", "Sum")
    first, second = array_entries(array, True, [stages, ("wet", "dry"), stages])
    assert (first.name, first.place, second.name, second.place) == (
        "wet",
        "[, 1, ]",
        "dry",
        "[, 2, ]",
    )
    assert_allclose(second.arrays["rates"], array[:2, 1, :2])
    assert second.stages == second.rows == ("a", "b")
    assert [page.name for page in array_entries(array, True)] == ["1", "2"]
