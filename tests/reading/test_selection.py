import pytest

import lifecycle_graph as lcg

YEARS = "site,year,a11,a12,a21,a22\nwet,2001,0,1,.5,0\ndry,2001,0,2,.5,0\nwet,2002,0,4,.5,0\n"


@pytest.mark.parametrize(
    ("select", "births"),
    [
        ([3, 1], [4, 1]),
        ("dry 2001", [2]),
        ({"site": "WET"}, [1, 4]),
        (["site=wet", "year=2002"], [4]),
    ],
)
def test_positions_names_and_columns_choose_their_matrices_in_order(saved, select, births):
    assert [model.rates[0, 1] for model in lcg.read_all(saved(YEARS), select=select)] == births


def test_matrices_that_share_a_site_are_averaged(saved):
    models = lcg.read_all(saved(YEARS), by="site")
    assert {model.title: model.rates[0, 1] for model in models} == {"wet": 2.5, "dry": 2}
