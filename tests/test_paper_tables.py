"""Tables for a paper, opened by the programs that people open them with."""

import csv
from pathlib import Path

import numpy as np
import pytest
from conftest import program, run_program

import lifecycle_graph as lcg

NAMES = ["\u03b1 & Ω_1 άς", "=1+1", "<b>≥5 m² 50%", "a--b [$x^2$] \\end"]
JOBS = [
    "analyse m.toml --groups type --lives route --matrices",
    "analyse example:ice-plant",
    "analyse example:oilseed-rape --steps 2000",
    "intervals m.toml --sample-size 50 --top 40",
    "ltre m.toml n.toml --sample-size 50 --draws 20",
]


@pytest.fixture
def models(run):
    for name, seed in (("m", 0), ("n", 1)):
        alive = np.random.default_rng(seed).random((4, 4)) / 4
        lcg.Model(survival=alive, fecundity=np.eye(4, k=1), stages=NAMES).save(f"{name}.toml")


@pytest.mark.usefixtures("models")
def test_latex_compiles_with_no_package_and_gives_no_advice(run):
    text = "\n\n\\clearpage\n".join(run(*job.split(), "--format=latex").stdout for job in JOBS)
    assert "-{}-" not in text.replace("a-{}-b", "")
    assert r"\caption{" in text
    Path("t.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{text}\end{{document}}")
    run_program(program("pdflatex"), "-halt-on-error", "t.tex")
    printed = run_program(program("pdftotext"), "t.pdf", "-")
    assert all(part in printed for part in ("\u03b1 &", "=1+1", "<b>", "a--b"))


@pytest.mark.usefixtures("models")
def test_a_workbook_has_a_sheet_for_each_table_and_keeps_text_as_text(run, libreoffice):
    run("analyse", "m.toml", "--groups=type", "-o", "t.xlsx", "--decimals=3", "--top=99")
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
    sheets = sorted(libreoffice("t.xlsx", as_shown).parent.iterdir())
    assert [path.stem for path in sheets] == ["t-1 Loop", "t-2 Type", "t-Notes"]
    rows = csv.DictReader(sheets[0].read_text("utf-8").splitlines())
    assert {row["Loop"]: row["Loop elasticity"] for row in rows} == {
        loop.name: f"{loop.elasticity:.3%}" for loop in lcg.analyse(lcg.read("m.toml")).loops
    }
    assert "--bounds" not in sheets[2].read_text("utf-8")


@pytest.mark.usefixtures("models")
def test_html_opens_as_a_table_in_a_word_processor(run, libreoffice):
    run("analyse", "m.toml", "-o", "t.html")
    document = libreoffice("t.html", "fodt", "--infilter=HTML (StarWriter)").read_text("utf-8")
    assert "<table:table-row" in document
    assert "&lt;b&gt;≥5 m²" in document
    assert "--top" not in document


def test_decimals_never_make_a_small_share_look_like_none(run):
    text = run("analyse", "example:killer-whale", "--decimals=0").stdout
    assert " 54%" in text
    assert "<1%" in text
    assert (
        ",0.54,0.54"
        in run("analyse", "example:killer-whale", "--decimals=2", "--format=csv").stdout
    )
    run("analyse", "example:teasel", "--decimals=2", "--format=json", status=2)
