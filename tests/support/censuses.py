"""One census, and the model that it gives."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

FATES = {
    "small": {"small": 6, "large": 4, "dead": 10},
    "large": {"small": 1, "large": 7, "dead": 2},
}


ROWS = [
    (s, fate, 3 * (s == "large")) for s in FATES for fate, n in FATES[s].items() for _ in range(n)
]


CENSUS = pd.DataFrame(ROWS, columns=["stage", "fate", "fruits"])


SURVIVAL, FECUNDITY = np.array([[0.3, 0.1], [0.2, 0.7]]), np.array([[0, 1.5], [0, 0]])


BORN = {"offspring": {"small": "0.5 * fruits"}}


def assert_is_the_census(model):
    assert model.stages == ("small", "large")
    assert_allclose(model.survival, SURVIVAL)
    assert_allclose(model.fecundity, FECUNDITY)
    assert model.matrices[0].sample.sizes.tolist() == [20, 10]
