import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.output import words

import lifecycle_graph as lcg

SURVIVAL = np.linspace(0.101, 0.901, 201)


@pytest.fixture(scope="module")
def found():
    """λ = s + 0.7. The 95% interval of these 201 values of s is from 0.121 to 0.881."""
    models = [lcg.Model(survival=[[s]], fecundity=[[0.7]]) for s in SURVIVAL]
    return lcg.intervals(models, as_draws=True, groups="type", lives="age")


def test_the_headline_gives_the_share_of_draws_in_which_the_population_grows(found):
    assert f"above 1 in {np.mean(SURVIVAL > 0.3):.1%} of the draws" in words(found)


def test_the_json_has_each_arcs_lower_end_below_its_upper_end():
    """In [[a, 1], [1 - a, 0]], λ = 1 and the first stage's self-loop has a / (2 - a)."""
    content = lcg.intervals([[[a, 1], [1 - a, 0]] for a in SURVIVAL], as_draws=True).to_dict()
    (phase,) = content["phases"]
    low, high = 0.121 / (2 - 0.121), 0.881 / (2 - 0.881)
    assert_allclose(phase["lower"], [[low, (1 - high) / 2], [(1 - high) / 2, 0]])
    assert_allclose(phase["upper"], [[high, (1 - low) / 2], [(1 - low) / 2, 0]])
