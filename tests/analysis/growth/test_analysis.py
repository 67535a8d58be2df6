import numpy as np
import pytest

import lifecycle_graph as lcg


def test_generation_time_is_the_mean_age_of_parents():
    survival, fecundity = np.diag([0.5, 0.4], -1), np.zeros((3, 3))
    fecundity[0] = [0, 6, 10]
    result = lcg.analyse(lcg.Model(survival=survival, fecundity=fecundity))
    assert result.generation_time == pytest.approx(2 * 3 / 2**2 + 3 * 2 / 2**3)
    assert lcg.analyse(survival + fecundity).generation_time is None


def test_a_mixed_cell_splits_in_proportion_to_its_parts():
    result = lcg.analyse(lcg.Model(survival=[[0.5]], fecundity=[[1.0]], clonal=[[0.5]]))
    assert result.phases[0].sums == {"survival": 0.25, "fecundity": 0.5, "clonal": 0.25}


@pytest.mark.parametrize("kinds", [("fecundity", "clonal"), ("clonal", "fecundity")])
def test_generation_time_counts_sexual_and_clonal_offspring_alike(kinds):
    """λ = 1, and half of all offspring come at age 1 and half at age 2."""
    parts = dict(zip(kinds, ([[0.5, 0], [0, 0]], [[0, 1], [0, 0]]), strict=True))
    result = lcg.analyse(lcg.Model(survival=[[0, 0], [0.5, 0]], **parts))
    assert result.generation_time == pytest.approx(1.5, abs=1e-12)
