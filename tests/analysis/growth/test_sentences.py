import pytest
from support.matrices import DOUBLING
from support.output import words

import lifecycle_graph as lcg


@pytest.mark.parametrize(("rate", "trend"), [(1.2, "grows by 20.0%"), (0.7, "declines by 30.0%")])
def test_a_population_grows_above_a_lambda_of_one_and_declines_below(rate, trend):
    assert trend in " ".join(str(lcg.analyse([[rate]])).split())


def test_a_next_generation_matrix_has_no_population_that_grows(run, checks):
    chagas = checks("next_generation_course_notes")["chagas"]
    lcg.Model(chagas["matrix"], chagas["stages"]).save("chagas.toml")
    for command in ("analyse", "explain"):
        text = run(command, "chagas.toml", "--next-generation").stdout
        assert "R₀ = 5.0786" in text
        assert "population" not in text
    result = lcg.analyse(lcg.Model(chagas["matrix"], next_generation=True))
    assert result.loops[0].elasticity == pytest.approx(2 * chagas["bug_dog_arcs"])


def test_doubling_and_halving_neither_grows_nor_declines():
    years = lcg.StochasticModel([[[2.0]], [[0.5]]])
    for seed in range(12):
        assert "cannot tell it from 1" in words(lcg.analyse(years, steps=20_000, seed=seed))
    assert "grows by 2" in words(
        lcg.analyse(lcg.StochasticModel([[[2.0]], [[0.75]]]), steps=20_000)
    )


def test_the_headline_gives_each_trait_in_steps_and_in_years():
    """A newborn has 12 × 0.25 / 0.5 offspring, and lives 1 + 0.25 / 0.5 steps."""
    text = words(lcg.analyse(DOUBLING))
    for fact in (
        "A time step is 5 years.",
        "λ = 2.0000: the population grows by 100.0% per time step.",
        "2.33 time steps (11.7 years)",
        "R₀ = 6; life expectancy of 'young' 1.5 time steps (7.5 years); damping ratio 1.333.",
        "Summed elasticity: survival 57.1% and fecundity 42.9%.",
    ):
        assert fact in text


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (lcg.Model([[1]]), "is stationary"),
        (lcg.Model([[2.5]], step="1 year"), "multiplies by that each year"),
        (lcg.Model([[0.9]], next_generation=True), "cannot spread"),
        (lcg.Model([[1.1]], next_generation=True), "can spread"),
        (
            lcg.Model(survival=[[1]], fecundity=[[1]]),
            "R₀ = ∞; life expectancy of '1' without limit",
        ),
        (lcg.Model(survival=[[0.5]], fecundity=[[0]]), "hold no reproduction"),
        (lcg.Model([[0, 8], [0.5, 0]]), "Every loop lasts a multiple of 2 time steps"),
        (lcg.PeriodicModel([[[3]], [[0.5]]]), "grows by 50.0% per whole cycle"),
    ],
)
def test_the_verdict_follows_the_model(model, said):
    assert said in words(lcg.analyse(model))
