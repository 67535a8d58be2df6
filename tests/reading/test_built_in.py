from numpy.testing import assert_allclose
from support import table

import lifecycle_graph as lcg


def test_hudsonia_example_holds_the_published_years(shared):
    years = [table(shared / f"published/hudsonia_{year}.csv") for year in range(1985, 1989)]
    assert_allclose([m.rates for m in lcg.example("hudsonia").matrices], years, rtol=0)
