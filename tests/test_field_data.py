"""Censuses and life tables."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import lifecycle_graph as lcg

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
TABLE = "age,lx,mx\n0,1,0\n1,0.5,1\n2,0.2,3\n3,0.05,2\n"


def assert_is_the_census(model):
    assert model.stages == ("small", "large")
    assert_allclose(model.survival, SURVIVAL)
    assert_allclose(model.fecundity, FECUNDITY)
    assert model.matrices[0].sample.sizes.tolist() == [20, 10]


def test_real_field_files(run, shared):
    census = ["--census", "--select=year=1996", "--offspring=recruit=0.05*fruits"]
    for name, flags, expected in (
        ("popbio_aq.trans.rda", census, 0.736758),
        ("nres470_life_table.csv", ["--life-table"], 2.173322),
        ("nres470_life_table.csv", ["--life-table", "--survivorship=S(x)"], 2.173322),
        ("nres470_life_table.csv", ["--life-table", "--yearly-survival=g(x)"], 2.173322),
        ("ecologia_Tabla-cohorte.xlsx", ["--life-table", "--timing=pre"], 0.918495),
    ):
        path = shared / "field-files" / name
        content = json.loads(run("analyse", path, *flags, "--format=json").stdout)
        assert content["growth_rate"] == pytest.approx(expected, abs=5e-7)
        assert f"add {flags[0]}" in run("analyse", path, status=2).stderr


def test_a_census_gives_the_same_model_however_it_is_kept(tmp_path, libreoffice, rscript):
    shuffled = CENSUS.sample(frac=1, random_state=2)
    assert_is_the_census(lcg.from_census(shuffled, **BORN))
    assert_is_the_census(lcg.from_census(CENSUS.value_counts().reset_index(), **BORN))
    named = CENSUS.assign(small=CENSUS.fruits / 2)
    assert_is_the_census(lcg.from_census(named))
    named.to_csv("c.csv")
    named.replace({"dead": "Died "}).to_csv("german.csv", sep=";", decimal=",", index=False)
    rscript('d <- read.csv("c.csv"); saveRDS(d, "c.rds"); write.table(d, "c.txt")')
    for path in ("c.csv", "german.csv", "c.rds", "c.txt", libreoffice("c.csv", "xlsx")):
        assert_is_the_census(lcg.from_census(path))
        with pytest.raises(lcg.FileError, match="census=True"):
            lcg.read(path)


def test_a_table_of_counts_is_read_either_way_round(run):
    counts = pd.DataFrame(FATES)
    counts.loc["fruits"] = [0, 30]
    counts.to_csv("down.csv")
    counts.T.to_csv("across.csv")
    for table in (counts, "down.csv", "across.csv"):
        assert_is_the_census(lcg.from_census(table, **BORN))
    assert "'fruits' is no stage" in run("analyse", "down.csv", "--census", status=2).stderr
    counts.drop("fruits").to_csv("plain.csv")
    assert "--census" in run("analyse", "plain.csv").stderr


def test_a_missing_fate_is_left_out_and_counted():
    lost = pd.DataFrame([("large", None, 90), ("small", "", 0)], columns=CENSUS.columns)
    with pytest.warns(lcg.LifeCycleWarning, match="2 individuals with no fate left out"):
        assert_is_the_census(lcg.from_census(pd.concat([CENSUS, lost]), **BORN))


def test_a_row_of_totals_is_no_stage():
    counted = CENSUS.value_counts().reset_index()
    counted.loc[99] = ["Total", "Total", 30, 30]
    model = lcg.from_census(counted, **BORN)
    assert_is_the_census(model)
    assert "no living stage left out" in model.origin


def test_rows_are_pooled_unless_they_are_divided(run):
    doomed = CENSUS.assign(site="dry", fate=CENSUS.fate.replace("small", "dead"))
    both = pd.concat([CENSUS.assign(site="wet"), doomed])
    sites = lcg.from_census(both, by="site", **BORN)
    assert_is_the_census(sites["wet"])
    assert_is_the_census(lcg.from_census(both, select="site=wet", **BORN))
    assert_allclose(sites["dry"].survival, SURVIVAL * [[0], [1]])
    assert_allclose(lcg.from_census(both, **BORN).survival, SURVIVAL * [[0.5], [1]])
    both.to_csv("both.csv")
    flags = ["both.csv", "--census", "--offspring=small=0.5*fruits", "--by=site"]
    assert "2 environments" in run("analyse", *flags, "--stochastic", "--steps=9000").stdout
    assert (
        "Individuals followed: small (40) and large (20)"
        in run("intervals", *flags, "--mean").stdout
    )


def test_sheets_and_files_are_pooled_or_named(run):
    with pd.ExcelWriter("years.xlsx") as book:
        for year, rows in ((2021, CENSUS[::2]), (2022, CENSUS[1::2][::-1])):
            rows.assign(site="wet", year=year).to_excel(book, sheet_name=f"in {year}", index=False)
            rows.to_csv(f"{year}.csv")
    assert_is_the_census(lcg.from_census(["2021.csv", "2022.csv"], **BORN))
    assert_is_the_census(lcg.from_census("years.xlsx", by="site", **BORN)["wet"])
    flags = ["years.xlsx", "--census", "--offspring=small=fruits"]
    assert "small (10)" in run("analyse", *flags, "--select=year=2022").stdout
    models = json.loads(run("intervals", *flags, "--format=json").stdout)["models"]
    assert [model["name"] for model in models] == ["in 2021", "in 2022"]


def test_a_file_that_lacks_a_stage_is_pooled_by_name(run):
    stays = (CENSUS.stage == "large") & (CENSUS.fate == "large")
    named = CENSUS.assign(small=CENSUS.fruits / 2)
    named[~stays].to_csv("a.csv")
    named[stays].to_csv("b.csv")
    assert_allclose(lcg.from_census(["a.csv", "b.csv"]).survival, SURVIVAL)


def test_tags_spellings_and_awkward_column_names_change_nothing(saved):
    untidy = CENSUS.rename(columns={"fruits": "No. fruits"}).assign(number=range(1, 31))
    untidy.loc[0, "stage"] = "Small"
    for formula in ("0.5 * No. fruits", "`No. fruits` / 2"):
        assert_is_the_census(lcg.from_census(untidy, offspring={"small": formula}))
    path = saved("stage,fate,n,f\n1,1.0,10,1\n1,0.0,30,1")
    assert lcg.from_census(path, dead=0, offspring={1: "f"}).rates.item() == 1.25
    with pytest.raises(lcg.FileError, match="add up to 40, but its Total is 30"):
        lcg.from_census(saved(",a,b\na,30,0\nb,0,0\ndead,10,5\nTotal,30,5"))


def test_seasons_of_several_sites_are_not_chained(run):
    rows = (
        f"{site},{season},a,{fate},{n}"
        for site, alive in (("wet", 30), ("dry", 20))
        for season in ("summer", "winter")
        for fate, n in (("a", alive), ("dead", 40 - alive))
    )
    Path("s.csv").write_text("\n".join(["site,season,stage,fate,n", *rows]))
    flags = ["s.csv", "--census", "--by=site,season", "--periodic"]
    assert "not the phases of one cycle" in run("analyse", *flags, status=2).stderr
    (contrast,) = json.loads(run("ltre", *flags, "--draws=0", "--format=json").stdout)["contrasts"]
    assert (contrast["name"], contrast["difference"]) == ("dry", pytest.approx(0.5**2 - 0.75**2))


def test_small_samples_are_doubted():
    with pytest.warns(lcg.LifeCycleWarning) as caught:
        lcg.from_census(CENSUS[:-2], stages="seed,small,large", **BORN)
    assert [str(w.message)[:32] for w in caught] == [
        "No individual of 'seed' was foll",
        "Few individuals were followed of",
    ]


@pytest.mark.parametrize(
    ("row", "flags", "message"),
    [
        ("small,gone,0", [], "Row 32 has 'gone'"),
        ("small,small,NA", [], "--na-as-zero"),
        ("small,small,-1", [], "negative"),
        ("small,small,many", [], "not a number"),
        ("small,small,1,2", [], "more cells"),
        ("", ["--dead=gone"], "No fate is"),
        ("", ["--offspring=seed=fruits"], "--stages"),
        ("", ["--offspring=large=frut"], "no column 'frut'"),
        ("", ["--count=n"], "no column 'n'"),
        ("", ["--stage=size"], "--stage and --fate"),
        ("", ["--select=stage=huge"], "no row has"),
        ("", ["--timing=pre"], "--life-table"),
    ],
)
def test_a_faulty_census_is_refused(run, row, flags, message):
    Path("c.csv").write_text(CENSUS.to_csv(index=False) + row)
    flags = ["--census", "--offspring=small=fruits", *flags]
    assert message in run("analyse", "c.csv", *flags, status=2).stderr


@pytest.mark.parametrize("timing", ["pre", "post"])
@pytest.mark.parametrize(
    "column",
    [
        {"lx": [1, 0.5, 0.6 * 0.5, 0.06]},
        {"S(x)": [200, 100, 60, 12]},
        {"Sx": [0.5, 0.6, 0.2, 0]},
        {"survival rate": [1, 0.5, 0.3, 0.06]},
        {"px": [0.5, 0.6, 0.2, None]},
        {"qx": [0.5, 0.4, 0.8, 1]},
    ],
)
def test_lambda_solves_the_euler_lotka_equation(timing, column):
    root = brentq(lambda x: 0.5 / x + 0.3 * 3 / x**2 + 0.06 * 2 / x**3 - 1, 0.1, 9, xtol=1e-14)
    model = lcg.from_life_table({"x": range(4), **column, "mx": [0, 1, 3, 2]}, timing=timing)
    result = lcg.analyse(model)
    assert result.growth_rate == pytest.approx(root, abs=1e-12)
    assert result.net_reproductive_rate == pytest.approx(1.52)
    assert f"'{next(iter(column))}'" in model.origin


@pytest.mark.parametrize("timing", ["pre", "post"])
def test_an_open_age_class_goes_on_breeding(timing):
    model = lcg.from_life_table({"age": ["0", "1+"], "px": [0.2, 0.8], "mx": [0, 3]}, timing=timing)
    assert lcg.analyse(model).growth_rate == pytest.approx(0.8 + 0.2 * 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2,0.2", "2,0.6", "Row 4 has '0.6' in the column 'lx', so survivorship rises"),
        ("lx,mx\n0,1", "S(x),mx\n0,0.8", "--yearly-survival 'S(x)'"),
        ("0,1,0", "0,0.8,0", "1 at birth"),
        ("0,1,0", "0,1,2", "Newborns"),
        ("3,0.05", "5,0.05", "even steps"),
        ("3,0.05", "2,0.05", "--by"),
        ("3,0.05", "3+,0.05", "open class"),
        ("1,0.5", "1,", "Fill it in"),
        ("mx", "Fx", "--births"),
        ("3,0.05", "≥3,0.05", "open class"),
        ("3,0.05", ">2,0.05", "no age"),
        ("3,0.05", ",0.05", "no age"),
    ],
)
def test_a_faulty_life_table_is_refused(run, saved, old, new, message):
    path = saved(TABLE.replace(old, new))
    assert message in run("analyse", path, "--life-table", status=2).stderr


@pytest.mark.parametrize(
    ("name", "dead", "alive"), [("surv", 0, 1), ("Alive", False, True), ("died", "yes", "no")]
)
def test_deaths_in_a_column_of_their_own_are_pointed_out(name, dead, alive):
    died = CENSUS.fate == "dead"
    table = CENSUS.assign(**{name: np.where(died, dead, alive)})
    assert_is_the_census(lcg.from_census(table, **BORN))
    with pytest.warns(lcg.LifeCycleWarning, match=f"'{name}' seems to mark a death in 12 rows"):
        lcg.from_census(table.assign(fate=CENSUS.fate.mask(died, CENSUS.stage)), **BORN)


@pytest.mark.parametrize(("name", "years"), [("n_plants", 10), ("weight", 1)])
def test_counts_under_an_unusual_name_are_pointed_out(name, years):
    tally = CENSUS.value_counts().rename(name).reset_index()
    assert_is_the_census(lcg.from_census(tally, count=name, **BORN))
    with pytest.warns(lcg.LifeCycleWarning) as caught:
        lcg.from_census(pd.concat([tally] * years), **BORN)
    assert any(f"If '{name}' says how many" in str(warning.message) for warning in caught)


def test_a_measurement_of_individuals_is_not_taken_for_counts():
    assert_is_the_census(lcg.from_census(CENSUS.assign(weight=7, n_leaves=3), **BORN))
