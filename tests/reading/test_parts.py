import csv

import pytest
from numpy.testing import assert_array_equal
from support import files
from support.files import zipped
from support.r_files import SETUP, STAGES, A
from support.texts import BARE

import lifecycle_graph as lcg

U, F = "0,0\n0.5,0.8\n", "0,2\n0,0\n"


WHOLE = {
    "U and R": "list(matU = U, matR = F)",
    "S and F": "list(S = U, F = F, A = A)",
    "sparse parts": "list(Umat = Matrix::Matrix(U), Fmat = Matrix::Matrix(F, sparse = TRUE))",
    "numbered parts": "list(T2001 = U, F2001 = F)",
    "list columns": "{d <- data.frame(year = 2001L); d$matU <- list(U); d$matF <- list(F); d}",
    "ipmr": "list(sub_kernels = list(P = U, F = F), pop_state = list(n = matrix(1, 3, 3)))",
    "lefko3": """list(A = list(unname(A)), U = list(unname(U)), F = list(unname(F)),
        ahstages = data.frame(stage = s),
        labels = data.frame(pop = 1, patch = "a", year2 = 2001))""",
}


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


def test_parts_are_one_model_whatever_they_are_called(rscript):
    rscript(SETUP + "\n".join(f"saveRDS({code}, '{name}')" for name, code in WHOLE.items()))
    for name in WHOLE:
        model = lcg.read(name)
        assert_array_equal([model.survival, model.fecundity], [A - files.F, files.F], err_msg=name)
    assert lcg.read("lefko3", select=["patch=a", "year=2001", "population=1"]).stages == STAGES


def test_margins_plural_parts_and_the_order_of_seasons_are_understood(rscript, saved):
    rscript(
        SETUP
        + """
        saveRDS(addmargins(A), "margins"); saveRDS(rbind(A, dead = .1), "dead")
        capture.output(MASS::fractions(unname(A)), file = "fractions")
        Us <- list(U, U); Fs <- list(F, F); save(Us, Fs, file = "plural")
        d <- data.frame(season = factor(c("wet", "dry", "cold"), c("wet", "cold", "dry")))
        d$A <- list(A, A, A); saveRDS(d, "seasons")
        August <- July <- June <- A; save(list = ls(pattern = "^(Au|Ju)"), file = "months")
        """
    )
    for name in ("margins", "dead", "fractions", "plural"):
        assert_array_equal(lcg.read(name, mean=True).rates, A, err_msg=name)
    assert lcg.read("seasons", periodic=True).names.phases == ("wet", "cold", "dry")
    with pytest.warns(lcg.LifeCycleWarning, match="not the calendar's"):
        lcg.read("months", periodic=True)
    script = "".join(f"{name} <- diag2\n" for name in "xzy").replace(
        "diag2", "rbind(c(0, 1), c(1, 0))"
    )
    assert lcg.read(saved(script + "l <- list(x, y, z)"), periodic=True).names.phases == tuple(
        "xyz"
    )
    blocks = saved("U,a,b\na,0,0\nb,.5,.8\n\nF,a,b\na,0,2\nb,0,0")
    assert lcg.read(blocks).is_split


def test_parts_come_from_separate_files_or_from_titles(saved):
    survival, fecundity = "0,0\n0.5,0.8\n", "0,2\n0,0\n"
    apart = lcg.read(survival=saved(survival, "u.csv"), fecundity=saved(fecundity, "f.csv"))
    for model in (apart, lcg.read(saved(f"matU\n{survival}matF\n{fecundity}"))):
        assert_array_equal(
            [model.survival, model.fecundity], [[[0, 0], [0.5, 0.8]], [[0, 2], [0, 0]]]
        )
