import csv

import pytest
from support.matrices import EVEN_TRIANGLE


def test_a_rows_bounds_are_those_of_an_even_triangle(run, saved):
    text = run("batch", saved(EVEN_TRIANGLE), "--bounds").stdout
    row = next(csv.DictReader(text.splitlines()))
    ends = [float(row[f"loop_1_{end}"]) for end in ("least", "greatest")]
    assert ends == pytest.approx([0, row["loop_1"].count("→") / 6], abs=1e-9)
