import csv
import io
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import lifecycle_graph as lcg
from lifecycle_graph.files import replacing

MATRIX = ",young,adult\nyoung,0,2\nadult,0.25,0.5\n"
MANY = (
    "name,Mx\ngood,[0 2; 0.25 0.5]\ngap,[0 NA; 1 0]\nminus,[0 -1; 1 0]\nwide,[0 1 2; 1 0 0]\n"
    "open,[0 0; 1 0]\ntie,[1 0; 0 1]\n"
)
STATUSES = ["ok", "missing_values", "negative_values", "not_square", "no_loops", "tied_components"]
HOSTILE = ["=1+1", "<b>&$x_1$|[red]*", "\x1b[2J\\input{x}%"]


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_main_job_prints_lambda_the_verdict_and_the_loops_and_draws(run):
    text = run("analyse", "example:coral", "--diagram", "coral.svg").stdout
    for expected in (
        "λ = 0.9199",
        "Conservation holds",
        "winter:size 4 → summer:size 4",
        "16.7%",
        "not unique",
    ):
        assert expected in text
    assert "197 smaller loops" in text
    assert "size 4" in Path("coral.svg").read_text()


def test_the_json_result_has_the_fixed_form(run):
    found = strict(run("analyse", "example:two-season", "--format", "json", "--bounds").stdout)
    expected = {
        "version": 1,
        "kind": "periodic",
        "method": "canonical",
        "unique": False,
        "complete": True,
        "threshold": 0,
        "unlisted": 0,
    }
    assert {key: found[key] for key in expected} == expected
    assert found["growth_rate"] == pytest.approx(3.8656, abs=1e-4)
    assert found["conservation"]["holds"] is True
    assert (found["phases"][0]["name"], found["phases"][0]["stages"]) == ("summer", ["1", "2"])
    assert found["loops"][0]["path"] == [[0, 0], [1, 1]]
    assert found["loops"][0]["characteristic_elasticity"] == pytest.approx(0.5399, abs=1e-4)
    assert len(found["loops"]) == 6
    assert all(len(loop["bounds"]) == 2 for loop in found["loops"])


def test_top_cuts_the_list_and_says_how_much_is_cut(run):
    found = strict(run("analyse", "example:teasel", "--format", "json", "--top", 2).stdout)
    assert (len(found["loops"]), found["loops_found"]) == (2, 18)
    assert found["cut_by_top"] + sum(
        loop["elasticity"] for loop in found["loops"]
    ) == pytest.approx(1)
    assert (
        "leaves out 16 loops"
        in run("analyse", "example:teasel", "--format", "csv", "--top", 2).stderr
    )


def test_json_stays_strict_when_lambda_overflows():
    found = strict(json.dumps(lcg.analyse(lcg.PeriodicModel([[[1e9]]] * 40)).to_dict()))
    assert found["growth_rate"] is None
    assert found["log_growth_rate"] == pytest.approx(360 * np.log(10))


def test_standard_input_and_several_files(run, saved):
    assert "λ = 1.0000" in run("analyse", "-", input=MATRIX).stdout
    files = saved("2", "good.csv"), saved("0.5", "bad.csv")
    assert "λ = 1.0000" in run("analyse", *files, "--periodic").stdout
    assert "λ = 1.6250" in run("analyse", *files, "--mean", "--probabilities", "3/4,1/4").stdout
    for how in (
        ["--probabilities", "0.75,0.25"],
        ["--environment", saved("0.9,0.3\n0.1,0.7")],
        ["--sequence", "good,good,bad,good"],
    ):
        found = strict(run("analyse", *files, "--stochastic", *how, "--format", "json").stdout)
        assert found["log_growth_rate"] == pytest.approx(np.log(2) / 2, abs=0.005)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            "analyse example:teasel --method widest-first --groups kind --matrices",
            "no reproduction",
        ),
        ("analyse example:teasel --compare-methods --format markdown", "| spanning-tree |"),
        (
            "analyse example:teasel --through small --avoiding large",
            "through small, avoiding large",
        ),
        ("analyse example:teasel --format latex", r"medium $\to$ large"),
        ("analyze example:coral --whole-cycle summer", "whole cycle from summer"),
        ("analyse example:foxtail --set corn_recruitment=0", "corn_recruitment"),
        ("explain example:hudsonia --steps 1e5 --format markdown", "## Step 7. Peeling"),
        (
            "sweep example:hudsonia --steps 1e5 --thetas 0,1 --plot a.png --format csv",
            "theta,log_growth_rate",
        ),
        ("what-if example:foxtail --vary corn_fecundity --factor 2 --plot a.pdf", "Exact λ"),
        ("compare example:teasel example:teasel --plot a.svg --format json", '"rows"'),
        ("convert example:foxtail", '["1 - wheat_recruitment", 0]'),
        ("examples", "Crouse"),
    ],
)
def test_each_command_does_its_job(run, arguments, expected):
    assert expected in run(*arguments.split()).stdout
    assert ("--plot" in arguments) == any(Path().glob("a.*"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("analyse nothing.csv", "Cannot read 'nothing.csv'"),
        ("analyse teasel", "example:teasel"),
        ("analyse example:tesel", "'teasel'"),
        ("analyse .", "Cannot read"),
        ("analyse example:teasel --select 2", "count from 1"),
        ("analyse example:teasel --threshold -1", "0 or more"),
        ("analyse example:teasel --steps 1000", "stochastic"),
        ("analyse example:coral --stochastic", "is periodic"),
        ("analyse example:coral --stochastic --mean", "only one"),
        ("analyse example:foxtail --set g=1", "no parameter 'g'"),
        ("analyse example:hudsonia --probabilities 0.5,0.5", "4 matrices"),
        ("draw example:teasel -o a.docx", ".svg"),
        ("draw example:teasel -o no/folder.svg", "folder"),
        ("draw example:teasel -o a.svg --order small", "leaves out"),
        ("sweep example:teasel", "stochastic"),
        ("batch nothing.csv", "Cannot read"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, arguments, message):
    outcome = run(*arguments.split(), status=2)
    assert message in outcome.stderr
    assert not outcome.stdout
    assert not list(Path().iterdir())


def test_warnings_go_to_standard_error(run, saved):
    outcome = run(
        "analyse",
        "--survival",
        saved("1.5", "u.csv"),
        "--fecundity",
        saved("1", "f.csv"),
        "--format",
        "json",
    )
    assert "Warning: Survival" in outcome.stderr
    assert strict(outcome.stdout)["growth_rate"] == 2.5


def test_text_is_not_written_under_the_name_of_a_document(run):
    assert "Use .csv" in run("analyse", "example:teasel", "-o", "loops.docx", status=2).stderr
    assert not Path("loops.docx").exists()


def test_sweep_takes_several_files_as_random_years(run, saved):
    files = saved(MATRIX, "a.csv"), saved(MATRIX.replace(",2", ",3"), "b.csv")
    arguments = "sweep", *map(str, files), "--thetas", "0,1", "--steps", "5000"
    assert run(*arguments).stdout == run(*arguments, "--stochastic").stdout


def test_an_input_is_never_overwritten(run, saved):
    path = saved(MATRIX, "matrix.svg")
    os.link(path, "alias.csv")
    assert "is an input" in run("batch", path, "-o", "alias.csv", status=2).stderr
    with pytest.raises(lcg.LifeCycleError, match="is an input"):
        lcg.analyse(lcg.read(path)).draw(path)
    assert path.read_text() == MATRIX


def test_an_interrupted_write_leaves_the_old_file(saved):
    path = saved("old")

    def interrupted():
        with replacing(path) as file:
            file.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [own.read_text() for own in path.parent.iterdir()] == ["old"]


def test_users_text_stays_text_in_every_table():
    result = lcg.analyse(lcg.Model(np.diag([0.9, 0.1, 0.2]) + 0.1, HOSTILE))
    shown = {
        format: result.table().render(format)
        for format in ("text", "csv", "markdown", "latex", "html")
    }
    assert not any("\x1b" in text for text in shown.values())
    assert "<b>&$x_1$|[red]*" in shown["text"]
    assert list(csv.reader(io.StringIO(shown["csv"])))[1][1] == "'=1+1 → =1+1"
    assert r"\<b\>\&\$x\_1\$\|\[red\]\*" in shown["markdown"]
    assert r"\textbackslash{}input\{x\}\%" in shown["latex"]
    assert "&lt;b&gt;&amp;" in shown["html"]
    assert "<b>" not in result._repr_html_()


@pytest.mark.parametrize("jobs", [1, 2])
def test_batch_gives_each_model_a_record_and_goes_on(run, saved, jobs):
    lines = run("batch", saved(MANY), "--format", "jsonl", "--jobs", jobs).stdout.splitlines()
    records = list(map(strict, lines))
    assert [(r["index"], r["status"]) for r in records] == list(enumerate(STATUSES, 1))
    assert all(record["message"] for record in records[1:])
    assert (records[0]["name"], records[0]["growth_rate"]) == ("good", pytest.approx(1))
    first = next(csv.DictReader(io.StringIO(run("batch", saved(MANY), "--top", 1).stdout)))
    assert (first["loop_1"], first["unique"], first["metadata_name"]) == (
        "1 → 2 → 1",
        "TRUE",
        "good",
    )
    assert float(first["stasis"]) == pytest.approx(1 / 3)


def test_batch_goes_on_past_an_unreadable_file_and_then_exits_with_2(run, saved):
    lines = run(
        "batch", "nothing.csv", saved(MATRIX), "--format", "jsonl", status=2
    ).stdout.splitlines()
    assert [strict(line)["status"] for line in lines] == ["failed", "ok"]


def test_batch_streams_and_takes_any_executor():
    taken = []

    def endless():
        while True:
            taken.append(1)
            yield [[len(taken)]]

    with ThreadPoolExecutor(2) as pool:
        records = lcg.batch(endless(), executor=pool)
        assert [next(records).result.growth_rate for _ in range(40)] == list(range(1, 41))
        records.close()
    assert len(taken) < 5000


def test_analysing_loads_no_heavy_library_and_drawing_is_silent(tmp_path):
    script = (
        "import sys, lifecycle_graph as g; r = g.analyse(g.example('teasel')); str(r); "
        "print(*{'pandas', 'matplotlib', 'graphviz'} & set(sys.modules)); "
        "r.draw('a.png')"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, cwd=tmp_path, check=True
    )
    assert (done.stdout.strip(), done.stderr) == (b"", b"")


def test_set_gives_a_parameter_exactly_that_value(run, saved):
    model = saved('[parameters]\ns = 0.5\nf = 1\n[[matrices]]\nrates = [["s + f"]]', "m.toml")
    output = run("analyse", model, "--set", "s=0.25", "--set", "f = 2", "--format", "json").stdout
    assert strict(output)["growth_rate"] == 2.25


def test_help_is_short_and_help_all_has_every_option(run):
    short, whole = (run("analyse", flag).stdout for flag in ("--help", "--help-all"))
    assert "lifecycle-graph analyse example:teasel" in short
    assert short.count("\n  -") <= 16
    assert ("--max-work" in short, "--max-work" in whole) == (False, True)
