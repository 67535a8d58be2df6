"""What is said around the numbers is true: errors, verdicts, labels and options."""

import csv
import json
import re
from pathlib import Path

import click
import numpy as np
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose

import lifecycle_graph as lcg
from lifecycle_graph.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:The run has not settled")
SPLIT_YEARS = lcg.StochasticModel(
    survival=[[[0.2, 0], [0.5, 0.6]], [[0.1, 0], [0.1, 0.9]]],
    fecundity=[[[0.6, 3], [0, 0]], [[0, 0.4], [0, 0]]],
)


def words(text):
    return " ".join(str(text).split())


def test_a_wild_elasticity_to_the_mean_shows_its_own_error_and_is_doubted(run, shared):
    outcome = run("analyse", shared / "checks/dicerandra.toml")
    assert re.search(r"6 → 6 +10.5% ± 0.0\d+% +\d\d000% ± \d\d00%", outcome.stdout)
    assert "not settled for E^Sμ" in outcome.stderr
    assert "s.e." not in outcome.stdout
    assert "not settled for E^Sμ" in run("batch", shared / "checks/dicerandra.toml").stdout


def test_each_simulation_error_is_the_spread_between_runs():
    runs = [lcg.analyse(SPLIT_YEARS, steps=5000, seed=seed) for seed in range(60)]
    quantities = {
        "kind": lambda r: r.loops.groups("kind")["sexual"][1:3],
        "route": lambda r: r.loops.groups(through="2")["through 2"][1:3],
        "generation": lambda r: (r.generation_time, r.generation_time_error),
        "sum": lambda r: (r.phases[0].sums["fecundity"], r.phases[0].sums_error["fecundity"]),
        "w": lambda r: (
            r.phases[0].stable_distribution[0],
            r.phases[0].stable_distribution_error[0],
        ),
        "v": lambda r: (r.phases[0].reproductive_value[1], r.phases[0].reproductive_value_error[1]),
        "λs": lambda r: (r.growth_rate, r.growth_rate_error),
    }
    for name, quantity in quantities.items():
        values, errors = np.transpose(list(map(quantity, runs)))
        # The spread of 60 runs is itself good to 9%.
        assert errors.mean() == pytest.approx(values.std(ddof=1), rel=0.3), name
    assert not runs[0].loops.groups("kind").exact
    observed = lcg.StochasticModel(
        [matrix.rates for matrix in SPLIT_YEARS.matrices], sequence=[0, 1]
    )
    assert lcg.analyse(observed).loops.groups().exact


def test_doubling_and_halving_neither_grows_nor_declines():
    years = lcg.StochasticModel([[[2.0]], [[0.5]]])
    for seed in range(12):
        assert "cannot tell it from 1" in words(lcg.analyse(years, steps=20_000, seed=seed))
    assert "grows by 2" in words(
        lcg.analyse(lcg.StochasticModel([[[2.0]], [[0.75]]]), steps=20_000)
    )


def test_explanations_and_tables_of_random_years_say_what_is_simulated():
    result = lcg.analyse(SPLIT_YEARS, steps=5000)
    assert "follows the averaged flow" in words(result.explain())
    assert "errors: up to ±" in result.diagram().source.replace("\\n", " ")
    for outcome in (
        lcg.compare([result, result]),
        lcg.sweep(SPLIT_YEARS, 2, steps=5000),
        lcg.what_if(SPLIT_YEARS, "1 > 2", factor=2, steps=5000),
    ):
        assert re.search(r"\d% ± 0\.\d+%", str(outcome))


def test_a_self_loops_rounding_excuses_nothing():
    assert not lcg.check([[0.31, 0.21], [0.19, 0.29]]).holds
    assert lcg.check([[0.31, 0.20], [0.19, 0.30]]).holds


def test_stages_that_balance_alone_may_still_fail_together():
    """Two pairs of stages each swap 0.1, and one pair feeds the other with nothing in return."""
    table = [[0.14, 0.1, 0, 0], [0.1, 0.14, 0, 0], [0.02, 0, 0.14, 0.1], [0, 0.02, 0.1, 0.14]]
    result = lcg.check(table, digits=2)
    # At least 0.03 goes in, and the four zeros can hide at most 0.02 coming out.
    assert (result.holds, result.conservation.failures) == (False, ())
    assert result.conservation.together == ("3", "4")
    assert result.suspect


def test_the_shrikes_wrong_entry_gets_the_value_that_balances(checks):
    result = lcg.check(checks("shrike_schaub_kery")["printed_but_wrong"]["elasticity"])
    assert result.suspect.expected == pytest.approx(0.26409, abs=5e-6)
    assert "about 0.26409" in words(result)
    assert "only possible" not in words(lcg.check([[0, 33], [33, 33]]))


def test_phases_with_other_names_are_not_stasis():
    year = lcg.PeriodicModel([[[0.5]], [[0.5]], [[8]]], [["seed"], ["seedling"], ["plant"]])
    assert [phase.directions["forward"] for phase in lcg.analyse(year).phases] == [1, 1, 1]
    turned = lcg.PeriodicModel([[[0, 1], [2, 0]], [[0, 1], [1, 0]]], [["a", "b"], ["b", "a"]])
    assert lcg.analyse(turned).phases[0].directions["stasis"] == 1


def test_multiplying_phases_owns_up_to_a_changed_generation_time():
    year = lcg.PeriodicModel(survival=[[[0]], [[0]], [[0.1]]], fecundity=[[[4]], [[3]], [[0]]])
    whole = lcg.analyse(year.whole_cycle())
    assert (lcg.analyse(year).generation_time, whole.generation_time) == (0.5, 1)
    assert "reproduce more than once" in whole.to_dict()["notes"][0]
    assert "Generation time (mean age of parents): 1 " in words(whole)
    once = lcg.PeriodicModel(survival=[[[0]], [[0.1]]], fecundity=[[[4]], [[0]]])
    assert lcg.analyse(once.whole_cycle()).notes == ()


def test_a_rate_set_by_stages_that_do_not_breed_comes_with_the_breeders_rate():
    alive, born = np.array([[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0.95]]), np.diag([1.28, 0], 1)
    for model in (lcg.Model(survival=alive, fecundity=born), lcg.Model(alive + born)):
        assert re.search(
            r"\{1 and 2\}.* λ = 0.8000. component='1'", " ".join(lcg.analyse(model).notes)
        )


def test_values_outside_the_bounds_are_explained(run):
    tree = [f"--tree={arc}" for arc in ("1 > 2", "3 > 2")]
    Path("m.csv").write_text("0.1,0.5,2\n0.4,0.2,0.3\n0.2,0.3,0.5")
    assert "can lie outside them" in words(
        run("analyse", "m.csv", *tree, "--compare-methods").stdout
    )


def test_a_dense_model_lists_its_self_loops_and_names_the_limit_that_was_reached():
    dense = np.random.default_rng(0).random((40, 40))
    limits = {
        "max_work": {"max_work": 0.1},
        "max_loops": {"max_loops": 5},
        "threshold": {"threshold": 1e-4},
    }
    for limit, options in limits.items():
        result = lcg.analyse(dense, **options)
        stays = result.phases[0].elasticity.diagonal() > options.get("threshold", 1e-6)
        assert sum(len(loop.path) == 1 for loop in result.loops) == stays.sum()
        assert re.findall(r"(\w+)=", result.loops.notes[-1]) == [limit]
    table = result.loops.groups("duration", steps=4000).table(3)
    assert len(table.rows) == 4
    assert sum(row[1] for row in table.rows) == pytest.approx(1)


def test_comparisons_take_files_methods_and_bounds(run, tmp_path):
    for name, factor in (("wet", 1), ("dry", 0.5)):
        lcg.StochasticModel([lcg.example("teasel").rates * factor]).mean().save(f"{name}.toml")
    assert list(lcg.compare(["wet.toml", "dry.toml"]).results) == ["wet", "dry"]
    results = [lcg.analyse(lcg.example("teasel"))] * 2
    peeled = lcg.compare(results, method="widest-first").decompositions.values()
    assert {loops.method for loops in peeled} == {"widest-first"}
    with pytest.raises(lcg.OptionError, match="already solved"):
        lcg.compare(results, component="small")
    row = next(
        csv.DictReader(
            run("compare", "wet.toml", "dry.toml", "--bounds", "--format=csv").stdout.splitlines()
        )
    )
    assert_allclose(float(row["greatest in dry"]), 3 * results[0].phases[0].elasticity[4, 3])


@pytest.mark.parametrize("matrix", ["0,0\n0.5,0", "0.7,0\n0.5,0.7"])
def test_a_life_cycle_without_elasticities_is_drawn_with_its_rates(run, saved, matrix):
    assert "rates alone" in run("draw", saved(matrix), "-o", "m.svg").stderr
    assert ">0.5<" in Path("m.svg").read_text()
    run("draw", saved(matrix), "-o", "m.svg", "--highlight", 1, status=2)


def test_an_incomplete_list_of_loops_points_to_groups(run):
    assert "--through" in run("analyse", "example:teasel", "--loop", "small", status=2).stderr


# Every option of every command, with a value that is not its default.
VALUES = {
    **dict.fromkeys(["--max-cycles", "--max-loops", "--top"], "0"),
    "--select": "9",
    "--sheet": "1",
    "--range": "B2:C3",
    "--column": "x",
    "--labels": "none",
    "--decimal": ",",
    "--delimiter": ";",
    "--encoding": "utf-16",
    "--set": "g=1",
    **dict.fromkeys(["--survival", "--fecundity", "--clonal", "--environment"], "part.csv"),
    "--probabilities": "0.2,0.8",
    "--sequence": "x",
    "--steps": "2000",
    "--seed": "3",
    "--component": "nowhere",
    "--method": "widest-first",
    "--loop": "a",
    "--tree": "a > b",
    "--threshold": "0.1",
    "--max-work": "0",
    "--layout": "ring",
    "--label": "rate",
    "--theme": "grey",
    "--order": "c,b,a",
    "--highlight": "1",
    "--loop-sheet": "2",
    "--cutoff": "0.1",
    "--title": "Mine",
    "--font": "DejaVu Serif",
    "--format": "latex",
    "--diagram": "extra.svg",
    "--plot": "extra.svg",
    "--chart": "loops",
    "--output": "x.csv",
    "--groups": "duration",
    "--through": "a",
    "--avoiding": "a",
    "--whole-cycle": "1",
    "--digits": "6",
    "--thetas": "0,0.3",
    "--show": "elasticity",
    "--vary": "b > a",
    "--values": "0.1",
    "--change": "0.1",
    "--factor": "3",
    "--group": "mine=a",
    "--lives": "age",
    "--merge": "2",
    "--merge-phases": "wet=1",
    "--year": "year",
    "--by": "site",
    "--step": "5 years",
    **dict.fromkeys(["--stage", "--fate", "--count", "--dead", "--stages", "--age"], "a"),
    **dict.fromkeys(["--survivorship", "--yearly-survival", "--births"], "a"),
    "--offspring": "a=b",
    "--timing": "pre",
    "--decimals": "5",
    "--width": "85mm",
    "--font-size": "12",
    "--names": "short",
    "--shape": "box",
    "--node-size": "stable-distribution",
    "--at": "a=0,0",
    "--grid": "2x2",
    "--arc-label": "a > b=G",
    "--colour": "text=red",
    "--image": "a=a.png",
    "--dpi": "100",
    "--style": "style.toml",
    "--sample-size": "30",
    "--offspring-sample-size": "5",
    "--draws": "500",
    "--level": "0.8",
    "--parameter-draws": "part.csv",
}
JOBS = [
    "analyse m.csv",
    "analyse m.csv --format csv",
    "check e.csv",
    "explain m.csv",
    "convert m.csv",
    "batch m.csv",
    "draw m.csv -o out.dot",
    "draw m.csv -o out.svg --chart loops",
    "draw m.csv -o out.svg --chart heat-map",
    "report m.csv -o out.html",
    "compare m.csv n.csv",
    "sweep m.csv n.csv --steps 1000 --thetas 0,1",
    "what-if m.csv --vary a>b --factor 2",
    "project m.csv --start 1,2,3",
    "intervals example:killer-whale --sample-size 50",
    "ltre m.csv n.csv",
]
ONLY_IF_NEEDED = {
    "--threshold", "--max-loops", "--max-work", "--max-cycles",  # Limits that are not reached.
    "--periodic", "--mean", "--stochastic",  # One matrix is its own cycle, and its own mean.
    "--na-as-zero", "--negative-as-zero", "--decimal",  # Say how to read what this file lacks.
    "--next-generation",  # Renames λ, which not every output shows.
    "--markup",  # For text that has some.
    "--jobs",  # Changes the speed alone.
}  # fmt: skip


@pytest.mark.parametrize("job", JOBS)
def test_every_option_takes_effect_or_is_refused(tmp_path, monkeypatch, job):
    monkeypatch.chdir(tmp_path)
    rates = np.array([[0.1, 0.5, 2], [0.4, 0.2, 0.3], [0.2, 0.3, 0.5]])
    tables = {"m": rates, "n": rates.T**2, "part": rates * [[1], [0], [0]] / 2}
    for name, matrix in {**tables, "e": lcg.analyse(rates).phases[0].elasticity.round(2)}.items():
        rows = (f"{s},{','.join(map(str, row))}" for s, row in zip("abc", matrix, strict=True))
        Path(f"{name}.csv").write_text("\n".join([",a,b,c", *rows]))

    def outcome(*extra):
        done = CliRunner().invoke(main, [*job.split(), *extra], catch_exceptions=False)
        made = {path.name: path.read_bytes() for path in sorted(Path().glob("[ox]*"))}
        for path in Path().glob("[ox]*"):
            path.unlink()
        return done.exit_code, done.stdout, done.stderr, made

    plain, ignored = outcome(), []
    assert plain[0] == 0, plain
    for param in main.commands[job.split()[0]].params:
        flag = param.opts[-1]
        if (
            isinstance(param, click.Option)
            and not param.hidden
            and flag not in {*ONLY_IF_NEEDED, *job.split()}
        ):
            value = [] if param.is_flag else [VALUES[flag]]
            ignored += [flag] * (outcome(flag, *value) == plain)
    assert not ignored


def test_a_missing_font_and_a_format_that_cannot_be_written_are_refused(run):
    assert (
        "not installed"
        in run("draw", "example:teasel", "-o", "a.svg", "--font", "Zq", status=2).stderr
    )
    assert "cannot write csv" in run("explain", "example:teasel", "-o", "x.csv", status=2).stderr
    assert "→" not in run("analyse", "example:teasel", "--top", 0).stdout
    assert json.loads(run("analyse", "example:teasel", "--format=json").stdout)[
        "generation_time_definition"
    ]
