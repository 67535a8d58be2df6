import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


@pytest.mark.parametrize("ends", ["from,to", "source,target", "column,row", "j,i", "Var2,Var1"])
def test_each_pair_of_names_for_an_arcs_ends_says_which_it_leaves(saved, ends):
    assert_allclose(lcg.read(saved(f"{ends},value\na,b,0.5\nb,a,2\n")).rates, [[0, 2], [0.5, 0]])


def test_columns_of_rates_are_parts_or_years_by_their_names(saved):
    body = "\na,b,0.5,0.1\nb,a,0,2\n"
    model = lcg.read(saved("from,to,survival,fecundity" + body))
    years = lcg.read_all(saved("from,to,2001,2002" + body))
    expected = [[[0, 0], [0.5, 0]], [[0, 2], [0.1, 0]]]
    assert_allclose([model.survival, model.fecundity], expected)
    assert_allclose([year.rates for year in years], expected)
    assert [year.title for year in years] == ["2001", "2002"]
    assert_allclose(lcg.read(saved("from,to,x1,x2" + body), column="x2").rates, expected[1])
