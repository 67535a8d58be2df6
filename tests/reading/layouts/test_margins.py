import pytest
from numpy.testing import assert_array_equal
from support.texts import BARE

import lifecycle_graph as lcg


def test_a_stage_whose_rates_happen_to_be_sums_is_kept(saved):
    assert lcg.read(saved(",a,b,c\na,1,1,2\nb,1,1,2\nc,2,2,4")).stages == ("a", "b", "c")


def test_a_last_row_that_is_only_near_the_sums_is_not_dropped_as_totals(saved):
    with pytest.raises(lcg.ShapeError):
        lcg.read(saved(BARE + "0.25,2.02,20.75\n"))
    near = [[0.1, 0.2, 0.31], [0.3, 0.1, 0.41], [0.41, 0.31, 0.7]]
    assert_array_equal(lcg.read(saved("\n".join(",".join(map(str, r)) for r in near))).rates, near)
