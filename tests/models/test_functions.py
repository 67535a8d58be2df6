import math

import pytest

import lifecycle_graph as lcg


def test_a_function_with_a_corner_is_refused():
    with pytest.raises(lcg.LifeCycleError, match="no derivative"):
        dict(lcg.analyse(lcg.Model([[lambda g: min(g, 1)]], parameters={"g": 1})).parameters)


@pytest.mark.parametrize("hazard", [1e-3, 1e-6, 1e-9, 1e-12])
def test_a_function_that_loses_digits_inside_keeps_its_slope(hazard):
    model = lcg.Model(lambda x: [[1 - math.exp(-x)]], parameters={"x": hazard})
    slope = lcg.analyse(model).parameters["x"].sensitivity
    assert slope == pytest.approx(math.exp(-hazard), rel=1e-8)
