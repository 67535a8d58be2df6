import json
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lifecycle_graph as lcg


def test_the_labels_of_chances_and_of_an_environment_count(saved):
    years = {"good": [[2.0]], "bad": [[0.5]]}
    chain = pd.DataFrame([[0.7, 0.1], [0.3, 0.9]], ["bad", "good"], ["bad", "good"])
    files = [saved("2", "good_year.csv"), saved("0.5", "bad_year.csv")]
    models = [
        lcg.StochasticModel(years, probabilities=pd.Series({"bad": 0.25, "good": 0.75})),
        lcg.StochasticModel(years, environment=chain),
        lcg.StochasticModel(years, environment=chain.iloc[::-1]),
        lcg.read(files, environment=saved(chain.to_csv(), "chain.csv")),
    ]
    with pytest.warns(lcg.LifeCycleWarning, match="transposed"):
        models.append(lcg.StochasticModel(years, environment=chain.T.rename_axis(index="from")))
    # Good years end with a chance of 0.1 and bad ones with 0.3, so three in four are good.
    assert_allclose([model.probabilities for model in models], [[0.75, 0.25]] * 5)
    with pytest.warns(lcg.LifeCycleWarning, match="taken in that order"):
        lcg.StochasticModel(years, probabilities=pd.Series({"x": 0.25, "y": 0.75}))


def test_files_that_list_their_stages_in_different_orders_are_matched_by_name(saved):
    files = [saved(",a,b\na,0,2\nb,0.5,0.8", "x.csv"), saved(",b,a\nb,0.8,0.5\na,2,0", "y.csv")]
    once = lcg.read(files[0]).rates
    assert_array_equal(lcg.read(files, mean=True).rates, once)
    assert_array_equal(lcg.read(files, periodic=True).whole_cycle().rates, once @ once)


def test_a_table_of_years_and_seasons_is_not_shuffled_in_silence(run):
    rates = {(1, "summer"): 4, (1, "winter"): 0.5, (2, "summer"): 2, (2, "winter"): 0.25}
    rows = (f"{2000 + year},{season},a,a,{rate}" for (year, season), rate in rates.items())
    Path("t.csv").write_text("\n".join(["year,season,from,to,rate", *rows]))
    assert "--periodic" in run("analyse", "t.csv", "--stochastic", "--steps=2000").stderr
    flags = ["--periodic", "--year=year", "--sequence=2001,2002", "--format=json"]
    content = json.loads(run("analyse", "t.csv", "--stochastic", *flags).stdout)
    assert content["growth_rate"] == pytest.approx(1)
    assert [phase["name"] for phase in content["phases"]] == ["summer", "winter"]
