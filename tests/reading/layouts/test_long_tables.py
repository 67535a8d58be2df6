import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lifecycle_graph as lcg


def test_a_misspelt_stage_in_a_table_of_arcs_gets_a_warning(saved):
    with pytest.warns(lcg.LifeCycleWarning, match="'plnat'.*means 'plant'"):
        lcg.read(saved("from,to,value\nseed,plant,0.1\nplant,seed,30\nplant,plnat,0.5"))


def test_a_year_with_no_arc_for_some_stage_keeps_that_stage(saved):
    path = saved("year,from,to,value\n1,a,b,0.5\n1,b,a,4\n2,a,a,0.6")
    assert_array_equal(lcg.read(path, mean=True).rates, [[0.3, 2], [0.25, 0]])


@pytest.mark.parametrize(
    ("tail", "head"),
    [
        ("from", "to"),
        ("from_stage", "to_stage"),
        ("stage.from", "stage.to"),
        ("source", "target"),
        ("stage", "fate"),
        ("stage", "next stage"),
        ("column", "row"),
        ("col", "row"),
        ("Var2", "Var1"),
        ("j", "i"),
    ],
)
def test_each_name_for_the_ends_of_an_arc_keeps_its_direction(saved, tail, head):
    model = lcg.read(saved(f"{head},{tail},value\n2,1,0.25\n1,2,3\n2,2,0.5"))
    assert_array_equal(model.rates, [[0, 3], [0.25, 0.5]])


@pytest.mark.parametrize("totals", ["Total,,2.5", "a,Total,0.5", ",Total,2.5"])
def test_a_row_of_totals_is_no_arc(saved, totals):
    model = lcg.read(saved(f"from,to,rate\na,b,0.5\nb,a,2\n{totals}\n"))
    assert_allclose(model.rates, [[0, 2], [0.5, 0]])
    assert "totals are left out" in model.origin


def test_numbered_stages_are_in_order_of_number_and_a_year_written_once_holds_below(saved):
    text = "year,from,to,rate\n2001,s10,s2,3\n,s2,s10,0.5\n2002,s10,s2,4\n,s2,s10,0.2\n"
    first, second = lcg.read_all(saved(text))
    assert (first.title, second.title, first.stages) == ("2001", "2002", ("s2", "s10"))
    assert_allclose([first.rates, second.rates], [[[0, 3], [0.5, 0]], [[0, 4], [0.2, 0]]])
