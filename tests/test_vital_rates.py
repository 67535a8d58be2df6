import math

import numpy as np
import pytest

import lifecycle_graph as lcg

VALUES = {"g": 0.3, "f": 20.0, "z": -0.4}


def annual(g, f, z):
    return [[(1 - g) / (1 + math.exp(-z)), f**1.5], [g * math.sqrt(g), 0]]


def exact_slopes():
    """λ = (a + √(a² + 4b)) / 2, differentiated by a complex step."""

    def root(g, f, z):
        a, b = (1 - g) / (1 + np.exp(-z)), f**1.5 * g**1.5
        return (a + np.sqrt(a * a + 4 * b)) / 2

    return {
        name: root(**{**VALUES, name: value + 1e-30j}).imag / 1e-30
        for name, value in VALUES.items()
    }


@pytest.mark.parametrize(
    "rates",
    [
        [["(1 - g) * invlogit(z)", "f^1.5"], ["exp(log(g)) * sqrt(g)", 0]],
        annual,
        lambda p: annual(p["g"], p.f, p.z),
        [[lambda g, z: annual(g, 1, z)[0][0], "f ** 1.5"], [lambda g: g**1.5, 0]],
    ],
)
def test_parameter_sensitivities_are_exact(rates):
    result = lcg.analyse(lcg.Model(rates, parameters=VALUES))
    for name, slope in exact_slopes().items():
        found = result.parameters[name]
        assert found.sensitivity == pytest.approx(slope, rel=1e-8)
        assert found.elasticity == pytest.approx(
            slope * VALUES[name] / result.growth_rate, rel=1e-8
        )


def test_parameters_work_in_a_stochastic_model():
    model = lcg.StochasticModel(
        [[["s + f"]], [["s"]]], sequence=[0, 1], parameters={"s": 0.5, "f": 1.5}
    )
    found = lcg.analyse(model).parameters
    assert (found["s"].elasticity, found["f"].elasticity) == pytest.approx((0.625, 0.375))


@pytest.mark.parametrize(
    ("text", "value"),
    [("2^3^2", 512), ("1 - -2^2", 5), ("8/4/2", 1), ("2*(1+.5e1)", 12), ("2^-1", 0.5)],
)
def test_formulas_follow_the_usual_precedence(text, value):
    assert lcg.Model([[text]]).rates[0, 0] == value


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "g.real",
        "open(1)",
        "g if g else 1",
        "h",
        "1 +",
        "9^9^9^9",
        "1/0",
        "log(-g)",
        "[g]",
        "(" * 99 + "g" + ")" * 99,
        "g+" * 5000 + "g",
    ],
    ids=lambda text: text[:12],
)
def test_anything_but_arithmetic_is_refused_naming_the_cell(text):
    with pytest.raises(lcg.LifeCycleError, match="row 2, column 1"):
        lcg.Model([[0, 1], [text, 0]], parameters={"g": 0.5})


def test_a_function_with_a_corner_is_refused():
    with pytest.raises(lcg.LifeCycleError, match="no derivative"):
        dict(lcg.analyse(lcg.Model([[lambda g: min(g, 1)]], parameters={"g": 1})).parameters)


def test_what_if_sets_the_exact_lambda_beside_the_tangent():
    model = lcg.Model([[0, "f"], [0.25, 0]], ["a", "b"], parameters={"f": 4})
    for target in ("f", "b > a"):
        outcome = lcg.what_if(model, target, [0, 4, 16])
        assert outcome.growth_rates == pytest.approx([0, 1, 2])
        assert outcome.predictions == pytest.approx([0.5, 1, 2.5])
        assert outcome.rows()[0].elasticities == pytest.approx((1, None, 1, 1))


def test_what_if_can_add_an_arc_and_shows_the_shares_move():
    outcome = lcg.what_if([[0, 2], [0.5, 0]], "2 > 2", change=1.5)
    assert outcome.growth_rates == pytest.approx([2])
    assert {row.loop.name: row.elasticities for row in outcome.rows()}["2 → 2"] == pytest.approx(
        (0, 0.6)
    )


def test_what_if_scales_every_environment():
    model = lcg.StochasticModel([[[4.0]], [[1.0]]], sequence=[0, 1])
    outcome = lcg.what_if(model, "1 > 1", factor=3)
    assert (*outcome.growth_rates, *outcome.predictions) == pytest.approx((6, 6))


@pytest.mark.parametrize(
    ("target", "values", "message"),
    [
        ("size 1 > size 2", 0.1, "Several phases"),
        ("g", 1, "neither a parameter"),
        ("winter:larva > size 1", -1, "= -1.*negative"),
    ],
)
def test_a_bad_what_if_is_named(target, values, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        lcg.what_if(lcg.example("coral"), target, values)


@pytest.mark.parametrize("hazard", [1e-3, 1e-6, 1e-9, 1e-12])
def test_a_function_that_loses_digits_inside_keeps_its_slope(hazard):
    model = lcg.Model(lambda x: [[1 - math.exp(-x)]], parameters={"x": hazard})
    slope = lcg.analyse(model).parameters["x"].sensitivity
    assert slope == pytest.approx(math.exp(-hazard), rel=1e-8)
