import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_the_whole_cycle_of_a_split_model_keeps_survival_apart():
    parts = {
        "survival": [[[0.5]], [[0.4]]],
        "fecundity": [[[2.0]], [[0.0]]],
        "clonal": [[[0.0]], [[0.1]]],
    }
    year = lcg.PeriodicModel(**parts).whole_cycle()
    assert_allclose([year.survival, year.fecundity, year.clonal], [[[0.2]], [[1.0]], [[0.05]]])


@pytest.mark.parametrize(("start", "year"), [(1, [[2.25]]), (2, [[0.75, 1.5], [0.75, 1.5]])])
def test_the_whole_cycle_begins_at_the_phase_counted_from_one(run, saved, start, year):
    files = saved("3\n3\n", "summer.csv"), saved("0.25,0.5\n", "winter.csv")
    output = run("analyse", *files, "--periodic", "--whole-cycle", start, "--format", "json")
    assert json.loads(output.stdout)["phases"][0]["rates"] == pytest.approx(np.array(year))
