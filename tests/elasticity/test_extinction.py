import numpy as np
import pytest

import lifecycle_graph as lcg


def test_a_population_that_dies_out_is_reported():
    model = lcg.StochasticModel({"good": [[0, 5], [0.5, 0]], "bad": [[0, 0], [0.5, 0]]})
    with pytest.raises(lcg.LifeCycleError, match=r"dies out .*'bad'"):
        lcg.analyse(model, steps=1000)


def test_a_fatal_run_of_years_is_found_even_if_it_is_not_drawn():
    barren = 0.7 * np.eye(5, k=-1)
    years = {"good": barren + np.outer([1, 0, 0, 0, 0], [0, 1, 1, 1, 1]), "barren": barren}
    with pytest.warns(lcg.LifeCycleWarning, match="5 years ending with 'barren'"):
        lcg.analyse(lcg.StochasticModel(years, probabilities=[0.98, 0.02]), steps=20_000)
    never_twice = lcg.StochasticModel(years, environment=[[0.9, 1], [0.1, 0]])
    assert lcg.analyse(never_twice, steps=20_000).warnings == ()
