import csv

import numpy as np
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_a_projection_multiplies_by_the_matrix(run):
    text = run("project", "example:teasel", "--start=10,0,5,0,0,0", "--steps=7", "--format=csv")
    last = list(csv.DictReader(text.stdout.splitlines()))[-1]
    teasel = lcg.example("teasel")
    expected = np.linalg.matrix_power(teasel.rates, 7) @ [10, 0, 5, 0, 0, 0]
    assert_allclose([float(last[stage]) for stage in teasel.stages], expected)


def test_a_projection_meets_observed_years_in_turn():
    model = lcg.StochasticModel({"good": [[3]], "bad": [[0.5]]}, sequence=["good", "bad"])
    rows = lcg.project(model, [2], 3).table().records()
    assert [(r["year"], r["total"]) for r in rows] == [
        ("", 2),
        ("good", 6),
        ("bad", 3),
        ("good", 9),
    ]
