"""Seasons in random years."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import growth_rate

import lifecycle_graph as lcg

pytestmark = pytest.mark.filterwarnings("ignore:The run has not settled")
SHAPES = [(3, 2), (2, 3)]
YEARS = [[np.random.default_rng(k).random(shape) + 0.1 for shape in SHAPES] for k in (1, 2)]


def model_of(years, **options):
    kinds = {f"year {k}": lcg.PeriodicModel(phases) for k, phases in enumerate(years)}
    return lcg.StochasticModel(kinds, **options)


def test_elasticities_are_the_slopes_on_one_fixed_sequence():
    sequence, change = [0, 1, 1, 0, 1], 1e-6
    result = lcg.analyse(model_of(YEARS, sequence=sequence))

    def slope(phase, cell, amounts):
        logs = []
        for sign in (1, -1):
            years = [[matrix.copy() for matrix in year] for year in YEARS]
            for year, amount in zip(years, amounts, strict=True):
                year[phase][cell] += sign * change * amount
            logs.append(np.log(growth_rate([m for k in sequence for m in years[k]])))
        return (logs[0] - logs[1]) / (2 * change * len(sequence))

    for index, phase in enumerate(result.phases):
        for cell in np.ndindex(SHAPES[index]):
            rates = np.array([year[index][cell] for year in YEARS])
            mean = np.full(2, rates[sequence].mean())
            assert phase.elasticity[cell] == pytest.approx(slope(index, cell, rates), abs=1e-7)
            assert phase.elasticity_to_mean[cell] == pytest.approx(
                slope(index, cell, mean), abs=1e-7
            )
    assert result.conservation.holds


def test_one_kind_of_year_is_the_periodic_model():
    random, periodic = map(lcg.analyse, (model_of(YEARS[:1]), lcg.PeriodicModel(YEARS[0])))
    assert random.growth_rate == pytest.approx(periodic.growth_rate)
    assert random.loops.shares() == pytest.approx(periodic.loops.shares())


def test_one_phase_is_the_stochastic_model():
    plain = lcg.example("hudsonia")
    models = (plain, model_of([[matrix.rates] for matrix in plain.matrices]))
    one, other = (lcg.analyse(model, steps=5000).phases[0].elasticity for model in models)
    assert_allclose(one, other, atol=1e-12)


@pytest.mark.parametrize(
    "environment", [{"probabilities": [0.3, 0.7]}, {"environment": [[0.8, 0.3], [0.2, 0.7]]}]
)
def test_every_kind_of_environment_conserves_and_is_saved(tmp_path, environment):
    model = model_of(YEARS, **environment)
    model.save(tmp_path / "m.toml")
    assert lcg.read(tmp_path / "m.toml").to_toml().startswith("version = 2")
    result = lcg.analyse(lcg.read(tmp_path / "m.toml"), steps=5000)
    assert result.growth_rate == lcg.analyse(model, steps=5000).growth_rate
    assert result.conservation.holds
    assert sum(loop.elasticity for loop in result.loops) == pytest.approx(1)
    calm = lcg.sweep(model, [0, 1], steps=5000).results[0]
    assert calm.growth_rate == pytest.approx(result.mean.growth_rate)


def test_a_rate_that_scales_a_whole_season_has_an_elasticity_of_one():
    def year(factor):
        return lcg.PeriodicModel([[[f"{factor} * s"]], [[2]]], parameters={"s": 0.5})

    result = lcg.analyse(lcg.StochasticModel({"a": year(1), "b": year(3)}), steps=2000)
    assert result.parameters["s"].elasticity == pytest.approx(1)


def test_lobularia(shared, checks):
    reference = json.loads((shared / "reference/pathways.json").read_text())
    expected, model = reference["lobularia in equally likely years"], lcg.example("lobularia")
    result = lcg.analyse(model)
    assert result.log_growth_rate == pytest.approx(expected["log_growth_rate"], abs=0.003)
    assert_allclose([p.elasticity for p in result.phases], expected["elasticity"], atol=0.003)
    printed = checks("lobularia_seasons_by_year")["years"]
    assert_allclose(model.years[4][1].rates, printed["1997"]["Nov-Dec"])


def test_a_table_of_years_and_seasons_is_not_shuffled_in_silence(run):
    rates = {(1, "summer"): 4, (1, "winter"): 0.5, (2, "summer"): 2, (2, "winter"): 0.25}
    rows = (f"{2000 + year},{season},a,a,{rate}" for (year, season), rate in rates.items())
    Path("t.csv").write_text("\n".join(["year,season,from,to,rate", *rows]))
    assert "--periodic" in run("analyse", "t.csv", "--stochastic", "--steps=2000").stderr
    flags = ["--periodic", "--year=year", "--sequence=2001,2002", "--format=json"]
    content = json.loads(run("analyse", "t.csv", "--stochastic", *flags).stdout)
    assert content["growth_rate"] == pytest.approx(1)
    assert [phase["name"] for phase in content["phases"]] == ["summer", "winter"]


def test_years_with_different_phases_are_refused():
    years = {"a": lcg.PeriodicModel(YEARS[0]), "b": lcg.PeriodicModel([np.eye(2)] * 3)}
    with pytest.raises(lcg.ModelError, match=r"'b'.*phases"):
        lcg.StochasticModel(years)
