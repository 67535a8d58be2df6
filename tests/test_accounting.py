"""Everything in a file is used or accounted for, labels count, and nothing is written over."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
import zipfile
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose, assert_array_equal

import lifecycle_graph as lcg
from lifecycle_graph.cli import main

A = np.array([[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]])
BARE = "0,1.5,20\n0.25,0,0\n0,0.5,0.75\n"
U, F = "0,0\n0.5,0.8\n", "0,2\n0,0\n"


def zipped(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(name.replace("_", "."), text)
    return data.getvalue()


def test_every_known_misread_is_read_refused_or_doubted(shared):
    folder = shared / "misread"
    rows = list(csv.DictReader((folder / "ANSWERS.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(rows) >= 40
    for row in rows:
        options = [*shlex.split(row["options"]), "--format", "json"]
        outcome = CliRunner().invoke(main, ["analyse", str(folder / row["file"]), *options])
        if outcome.exit_code:
            assert (outcome.exit_code, "refuse" in row["must"]) == (2, True), outcome.output
            assert "damaged" not in outcome.stderr
        elif row["growth_rate"]:
            result, digits = json.loads(outcome.stdout), len(row["growth_rate"].partition(".")[2])
            assert round(result["growth_rate"], digits) == float(row["growth_rate"]), row
            assert row["stages"] in ("", "|".join(result["phases"][0]["stages"])), row
            assert row["stages"] != "seed|juv|adult" or result["phases"][0]["rates"][0][2] > 1
        else:
            assert "warn" in row["must"]
            assert "Warning" in outcome.stderr, row


@pytest.mark.parametrize(
    ("name", "growth_rate"),
    [
        ("ipmr_sim_di_det_ex.rda", 3.123584),
        ("lefko3_anthyllis.rda", 0.585734),
        ("mptools_example.mp", 1.071816),
    ],
)
def test_other_programs_objects_give_their_growth_rates(shared, name, growth_rate):
    model = lcg.read_all(shared / "field-files" / name)[0]
    assert lcg.analyse(model).growth_rate == pytest.approx(growth_rate, abs=1e-6)
    assert model.left_out


def test_what_octave_saves_and_prints_reads_back(octave):
    printed = octave(
        """W = reshape(1:144, 12, 12) / 1000
        A = [0 1.5 20; .25 0 0; 0 .5 .75]; n = [1 2 3]; t = 'x y'; S = sparse(A);
        m.U = A; m.U(1, :) = 0; m.F = A - m.U; c = {A, A / 2}; P = cat(3, A, A / 2);
        save plain A n t; save sparse S; save struct m; save cell c; save pages P
        save -v4 four A n t; save -v4 four_sparse S; save -v6 six m; save -v7 seven A n
        save -ascii bare A; save -binary own A"""
    )
    Path("printed").write_text(printed)
    assert_array_equal(lcg.read("printed").rates, np.arange(1, 145).reshape(12, 12).T / 1000)
    for name in ("plain", "sparse", "struct", "four", "four_sparse", "six", "seven", "bare"):
        assert_array_equal(lcg.read(name).rates, A, err_msg=name)
    for name in ("cell", "pages"):
        assert_array_equal([model.rates for model in lcg.read_all(name)], [A, A / 2])
    assert lcg.read("struct").is_split
    assert set(lcg.read("plain").left_out) == {"n (a vector)", "t (text)"}
    with pytest.raises(lcg.FileError, match="Octave's binary"):
        lcg.read("own")


def test_a_script_gives_the_matrix_that_octave_makes_of_it(octave, saved):
    script = (
        "s = 0.4; f = 2*s; % rates\nA = [0 f * 2, 1 - s; s^2 +0.1 0\n 0 (1 - s)/2 ...\n 1/4];\n"
    )
    script += "for t = 1:3\n  x = t;\nend\n"
    octave(script + "save -ascii -double made A")
    assert_allclose(lcg.read(saved(script)).rates, np.loadtxt("made"), rtol=1e-15)


def test_what_libreoffice_saves_reads_back(libreoffice, saved):
    source = saved(",egg,young,adult\negg,0,1.5,20\nyoung,0.25,0,0\nadult,0,0.5,0.75\n\nnote,7")
    for ending in ("xlsx", "xls", "ods", "html"):
        model = lcg.read(libreoffice(source, ending))
        assert_array_equal(model.rates, A)
        assert model.left_out[0].endswith("B6:B6 (a number)")
    typed = libreoffice(
        saved("0,2\n1/2/26,0.5\n"), "xlsx", "--infilter=CSV:44,34,76,1,,1033,false,true"
    )
    with pytest.raises(lcg.FileError, match=r"Cell A2.*makes a date of a fraction"):
        lcg.read(typed)


@pytest.mark.parametrize(
    "content",
    [
        "0,3/2,20\n1/4,0,0\n0,½,3/4",
        r"$A = \begin{bmatrix} 0 & 1.5 & 2 \times 10^{1} \\ "
        r"\frac{1}{4} & 0 & 0 \\ 0 & 0.5 & 75\% \end{bmatrix}$",
        "\\left(\\begin{array}{ccc} % rates\n0&1.5&20\\\\[2pt] \\hline "
        ".25&0&0\\\\0&\\mathbf{0.5}&0.75\\end{array}\\right)",
        "2 type(s)\n1 type(s) of stage matrix\nx\n1.0\n1.0\n0\n"
        + BARE.replace(",", " ")
        + "1 type(s) of st.dev. matrix\nx\n0 1 1\n1 0 0\n0 1 1",
        zipped(m_csv=BARE, README_txt="We counted 12 plants.", photo_png=b"\x89PNG"),
        str(pd.DataFrame(A)),
        repr(A),
        str(A),
    ],
    ids=["fractions", "bmatrix", "array", "RAMAS", "zip", "pandas", "numpy", "numpy print"],
)
def test_each_dialect_is_read_by_its_own_rules(saved, content):
    assert_array_equal(lcg.read(saved(content)).rates, A)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (r"\begin{pmatrix} 0 & 1 \\ 2 & 0 \end{pmatrix}^T", "transposed, scaled"),
        (r"0.1 \left(\begin{array}{cc} 0 & 1 \\ 2 & 0 \end{array}\right)", "transposed, scaled"),
        ("1 type(s) of stage matrix\nx\n0.5\n1.0\n0\n0 2\n.5 0\n", "RAMAS multiplies"),
        ("<!DOCTYPE html><html><p>0 1\n1 0</p>", "web page with no table"),
        ('<?xml version="1.0"?>\n0 1\n1 0', "XML"),
        ('{"A":\n0,1\n1,0}', "JSON"),
        (str(pd.DataFrame(np.ones((99, 99)))), "leaves out some rows"),
        ("A <- read.csv('a.csv')\nx <- c(1,\n2, 3,\n4, 5)", "makes no matrix"),
        ("s <- 0.5\nif (wet) s <- 0.7\nA <- matrix(c(0, s, 2, 0), 2)", "Line 3"),
        ("s = 0.5;\nif wet\n s = 0.7;\nend\nA = [0 2; s 0];", "Line 5"),
        ("v <- c(0, 1, 2, 0)\nv[2] <- 0.5\nA <- matrix(v, 2)", "Line 3"),
        ("A <- matrix(c(0, 1, 2, 0), 2)\nB <- t(A)", "Line 2"),
        ("stage,fate,n\na,b,20\na,dead,20\nb,b,30\nb,a,4", "census=True"),
        (zipped(a_csv=BARE, b_csv="\0\1\2\3" * 3 + "x", c_csv=BARE), r"b\.csv|3 matrices"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "zip",
)
def test_a_dialect_that_cannot_be_read_is_refused_by_name(saved, content, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        lcg.read(saved(content))


def test_numbers_that_are_not_used_are_listed(run, saved):
    path = saved(f"{BARE}\nn0\n10,5,1\n\nresult\nlambda,1.6\n")
    assert lcg.read(path).left_out == ("A6:C6 (not square)", "B9:B9 (a number)")
    assert "Left out: A6:C6" in " ".join(run("analyse", path).stdout.split())
    arcs = lcg.read(saved("plots,12\nfrom,to,value,se\na,b,0.5,0.01\nb,a,3,0.2"))
    assert arcs.left_out == ("the column 'se' (not the rates)", "B1:B1 (above the table)")


def test_a_year_with_two_extra_columns_stops_the_mean(saved):
    path = saved(f"wet\n{BARE}\ndry\n{BARE.replace(chr(10), ',0.7,0.1' + chr(10))}\nhot\n{BARE}")
    with pytest.raises(lcg.FileError, match=r"A7:E9.*may be meant"):
        lcg.read(path, mean=True)


def test_standard_deviations_are_no_year_but_the_south_east_is_a_place(run, saved):
    path = saved(f"mean\n{BARE}\nSD\n{BARE}")
    with pytest.raises(lcg.FileError, match="'SD' is named like standard dev"):
        lcg.read(path, stochastic=True)
    assert "standard dev" in run("batch", path).stdout
    assert_array_equal(lcg.read(saved(f"NW\n{BARE}\nSE\n{BARE}"), mean=True).rates, A)


def test_parts_in_separate_files_are_doubted_in_a_batch(run, saved):
    rows = run("batch", saved(U, "S.csv"), saved(F, "F.csv"), saved(BARE, "other.csv")).stdout
    doubted = ["named like the" in row["warnings"] for row in csv.DictReader(rows.splitlines())]
    assert doubted == [True, False, False]  # F alone has no loop, so it has a message.
    assert lcg.read(saved(zipped(matU_csv=U, matF_csv=F))).is_split


def test_letters_that_name_seasons_or_sites_are_not_parts(saved):
    seasons = saved(f"S\n{U}F\n0,2\n0.1,0.3\n")
    assert lcg.read(seasons, periodic=True).names.phases == ("S", "F")
    sites = lcg.read_all(saved("".join(f"{letter}\n{BARE}" for letter in "ABCDEFTU")))
    assert [model.warnings for model in sites] == [()] * 8


PLANT = np.array(
    [[0, 0, 0, 2.2], [0.3, 0.45, 0.12, 0.08], [0, 0.22, 0.45, 0.35], [0, 0.03, 0.28, 0.38]]
)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [(PLANT * 99.5, "percentages"), ((PLANT * 60).round(), "counts"), (PLANT.T, "transpose=True")],
)
def test_what_is_unlikely_to_be_a_projection_matrix_is_doubted(tmp_path, matrix, message):
    np.savetxt(tmp_path / "m.txt", matrix)
    with pytest.warns(lcg.LifeCycleWarning, match=message):
        lcg.read(tmp_path / "m.txt")


def test_at_most_one_in_a_hundred_of_compadre_is_doubted(shared):
    models = lcg.read_all(shared / "real-files/COMPADRE_v.5.0.1.RData")
    doubted = [m for m in models if " look" in "".join(getattr(m, "warnings", ()))]
    assert 0 < len(doubted) <= len(models) / 100


def test_negative_entries_can_be_read_as_zero_and_it_is_said(saved):
    path = saved(BARE.replace("0.25,0,", "0.25,-0.001,"))
    with pytest.raises(lcg.NegativeValuesError, match="negative_as_zero=True"):
        lcg.read(path)
    model = lcg.read(path, negative_as_zero=True)
    assert_array_equal(model.rates, A)
    assert "1 negative value, down to -0.001, read as 0" in model.origin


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


def test_a_pivot_table_with_from_in_its_rows_is_turned():
    arcs = pd.DataFrame({"from": ["a", "b"], "to": ["b", "a"], "rate": [0.5, 2]})
    with pytest.warns(lcg.LifeCycleWarning, match="transposed"):
        model = lcg.Model(arcs.pivot(index="from", columns="to", values="rate").fillna(0))
    assert_array_equal(model.rates, [[0, 2], [0.5, 0]])


@pytest.mark.parametrize(
    ("tail", "head"),
    [("{}(t)", "{}(t+1)"), ("{} t", "{} t + 1"), ("{}_t0", "{}_t1"), ("from {}", "to {}")],
)
def test_marks_on_the_labels_give_direction_and_order(rscript, tail, head):
    stages = ["egg", "young", "adult"]
    frame = pd.DataFrame(A, [*map(head.format, stages)], [*map(tail.format, stages)]).iloc[::-1]
    frame.to_csv("plain.csv")
    frame.T.to_csv("turned.csv")
    rscript(
        """for (name in c("plain", "turned")) saveRDS(
            as.matrix(read.csv(paste0(name, ".csv"), row.names = 1, check.names = FALSE)),
            paste0(name, ".rds"))"""
    )
    for model in (lcg.Model(frame), lcg.read("plain.csv"), lcg.read("plain.rds")):
        assert_array_equal(model.rates, A)
    for make, source in ((lcg.Model, frame.T), (lcg.read, "turned.csv"), (lcg.read, "turned.rds")):
        with pytest.warns(lcg.LifeCycleWarning, match="was transposed"):
            assert_array_equal(make(source).rates, A)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("stages", [("egg", "young", "adult"), (1, 2, 3)])
def test_a_print_that_names_its_rows_under_the_corner_keeps_its_direction(rscript, stages, turned):
    frame = pd.DataFrame(A, pd.Index(stages, name="to"), pd.Index(stages, name="from"))
    Path("pandas.txt").write_text(str(frame.T if turned else frame))
    rscript(
        f"""s <- c{stages}
        A <- matrix(c(0, 0.25, 0, 1.5, 0, 0.5, 20, 0, 0.75), 3, dimnames = list(to = s, from = s))
        flat <- ftable(as.table({"t(A)" if turned else "A"}))
        write.ftable(flat, "written.txt")
        writeLines(capture.output(flat), "printed.txt")"""
    )
    for name in ("pandas.txt", "written.txt", "printed.txt"):
        with (
            pytest.warns(lcg.LifeCycleWarning, match="was transposed") if turned else nullcontext()
        ):
            assert_array_equal(lcg.read(name).rates, A)


@pytest.mark.parametrize(
    "change",
    [
        "f, g = 6, 1",
        "(g, f) = 1, 6",
        "g = f = 6",
        "f: float = 6",
        "f **= 3",
        'assign("f", 6)',
        "f %<>% sqrt",
        'source("rates.R")',
        "load rates.mat",
        '"\nf <- 6\n"',
    ],
)
def test_a_number_that_a_script_may_have_changed_is_not_used(saved, change):
    with pytest.raises(lcg.FileError, match="not plain enough"):
        lcg.read(saved(f"f = 2\n{change}\nA = [[0, f], [0.5, 0]]"))


@pytest.mark.parametrize(
    "aside",
    ['"""\nf = 6\n"""', 'x = """\nf = 6\n"""', "#{\nf = 6\n#}", "print(f == 6)", "g = h(f=6)"],
)
def test_what_only_looks_like_a_change_leaves_a_number_alone(saved, aside):
    model = lcg.read(saved(f"f = 2\n{aside}\nA = [[0, f], [0.5, 0]]\n{aside}"))
    assert_array_equal(model.rates, [[0, 2], [0.5, 0]])


@pytest.mark.parametrize(
    "content",
    [
        ",a(t+1),b(t+1)\na,0,0.5\nb(t),2,0.25",
        "a(t+1),b(t+1),\n0,0.5,a(t)\n2,0.25,b(t)",
        ",a(t+1),b(t+1)\na\uff08t\uff09,0,0.5\nb\uff08t\uff09,2,0.25",
    ],
    ids=["one forgotten", "at the right", "wide brackets"],
)
def test_untidy_marks_still_give_the_direction(saved, content):
    with pytest.warns(lcg.LifeCycleWarning, match="was transposed"):
        assert_array_equal(lcg.read(saved(content)).rates, [[0, 2], [0.5, 0.25]])


def test_a_last_stage_named_like_a_side_stays_a_row(saved):
    year = "early final\nearly 0 2\nfinal 0.5 0.25\n"
    model = lcg.read(saved(f"wet\n{year}dry\n{year}"), mean=True)
    assert_array_equal(model.rates, [[0, 2], [0.5, 0.25]])


def test_an_operator_of_r_is_no_comment(saved):
    script = "A <- matrix(c(0, 1, 2, 0), 2)\nn <- A %*% c(1, 2)\nB <- matrix(c(0, 3, 4, 0), 2)"
    with pytest.warns(lcg.LifeCycleWarning, match="Line 2"):
        assert_array_equal(lcg.read(saved(script), mean=True).rates, [[0, 3], [2, 0]])


def test_powers_are_read_only_where_the_languages_agree(saved):
    for cell in ("2^3^2", "2^(1+2)^2", "2^-1^2", "(2^3^2)"):
        with pytest.raises(lcg.FileError, match="not plain enough"):
            lcg.read(saved(f"A = [0 {cell}; 0.5 0];"))
    for cell, value in {"(2^3)^2": 64, "2^(1^2)": 2, "2^3*2^2": 32}.items():
        assert lcg.read(saved(f"A = [0 {cell}; 0.5 0];")).rates[0, 1] == value


@pytest.mark.parametrize(
    ("content", "cell"),
    [
        (",a,b\na,0.1 (0.01),2 (0.3)\nb,0,0.8 (0.1)", "B2"),
        ("{{0.1,2,6},{0.2,0.4,1},{0,3,1}}", "A1"),
    ],
)
def test_the_sound_numbers_of_a_spoilt_matrix_are_not_models_of_one_stage(
    run, saved, content, cell
):
    result = run("analyse", saved(content), "--mean", status=2)
    assert f"Cell {cell} " in result.stderr


def test_no_model_is_saved_over_a_file_that_it_came_from(tmp_path):
    path = tmp_path / "c.toml"
    for name, derive in (
        ("coral", lambda model: model.whole_cycle()),
        ("hudsonia", lambda model: model.mean()),
        ("teasel", lambda model: lcg.StochasticModel([model]).mean()),
        ("teasel", lambda model: lcg.PeriodicModel([model]).whole_cycle()),
    ):
        lcg.example(name).save(path)
        with pytest.raises(lcg.FileError, match="is an input"):
            derive(lcg.read(path)).save(path)


def test_the_command_keeps_every_file_that_it_read_and_every_read_only_one(run, saved):
    chain, locked = saved("0.5,0.5\n0.5,0.5\n", "env.csv"), saved("mine", "locked.csv")
    years = [saved("2", "a.csv"), saved("0.6", "b.csv"), "--steps", 1e4, "--environment", chain]
    assert "is an input" in run("analyse", *years, "-o", chain, status=2).stderr
    locked.chmod(0o444)
    assert "read-only" in run("analyse", *years, "-o", locked, status=2).stderr
    assert (chain.read_text(), locked.read_text()) == ("0.5,0.5\n0.5,0.5\n", "mine")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's devices")
@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("log.txt -o /dev/stdout >> other.txt", 0, "Wrote"),
        ("- -o log.txt < log.txt", 2, "is an input"),
        ("log.txt > /dev/full", 2, "No space"),
        ("log.txt -o /dev/full", 2, "No space"),
        ("log.txt >&-", 2, "output is closed"),
        ("- <&-", 2, "input is closed"),
    ],
)
def test_redirections_lose_nothing(saved, arguments, status, message):
    files = saved(BARE, "log.txt"), saved(BARE, "other.txt")
    command = f"{shlex.quote(sys.executable)} -m lifecycle_graph analyse {arguments}"
    done = subprocess.run(command, shell=True, cwd=files[0].parent, capture_output=True, text=True)
    assert (done.returncode, message in done.stderr) == (status, True), done.stderr
    assert all(file.read_text().startswith(BARE) for file in files)


@pytest.mark.parametrize(
    ("row", "rows", "message"), [("0,", 5001, "5,001 stages"), ("0 ", 5600, "cells")]
)
def test_a_vast_text_is_refused_before_it_is_split_into_cells(
    saved, monkeypatch, row, rows, message
):
    monkeypatch.setattr("lifecycle_graph.reading.formats.text.sheet_entries", None)
    with pytest.raises(lcg.LifeCycleError, match=message):
        lcg.read(saved(((row * rows)[:-1] + "\n") * rows))
