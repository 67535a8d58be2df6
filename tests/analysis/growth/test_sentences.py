import pytest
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
