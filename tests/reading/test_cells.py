import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg
from lifecycle_graph.reading.cells import Grid, cell_position


def test_a_number_read_as_thousands_is_owned_up_to(saved):
    assert "1,234 read as 1234" in lcg.read(saved('0,"1,234"\n0.5,0')).origin


@pytest.mark.parametrize(
    ("row", "values"),
    [
        (["1,234.5", "1,234", "1 234", "1'234.5"], [1234.5, 1234, 1234, 1234.5]),
        (["1.234,5", "1,234", "1.234.567", ",5"], [1234.5, 1.234, 1234567, 0.5]),
        (["50%", "5e1 %", "\N{MINUS SIGN}2", "1.5/3", "1.234"], [0.5, 0.5, -2, 0.5, 1.234]),
        (['="2.5"', "'0.25", "–", "NA", "0.5 ± 0.1"], [2.5, 0.25, 0, np.nan, np.nan]),
    ],
)
def test_the_plain_cells_of_a_file_show_how_to_read_the_doubtful_ones(row, values):
    assert_allclose(Grid([row], None).values, [values])


def test_cells_are_named_as_in_a_spreadsheet():
    places = {"A1": (0, 0), "Z10": (9, 25), "AA2": (1, 26), "BC7": (6, 54), "AAA1": (0, 702)}
    assert {name: cell_position(name) for name in places} == places
    assert [Grid([], None).name(*place) for place in places.values()] == list(places)
