"""Files that R itself writes."""

import gzip
import resource
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rdata
from conftest import ROOT
from numpy.testing import assert_allclose, assert_array_equal

import lifecycle_graph as lcg

A = np.array([[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]])
F = A * [[1], [0], [0]]
STAGES = ("egg", "young one", "adult")
SETUP = """
s <- c("egg", "young one", "adult")
A <- matrix(c(0, 1.5, 20, .25, 0, 0, 0, .5, .75), 3, byrow = TRUE, dimnames = list(s, s))
F <- A * c(1, 0, 0); U <- A - F
"""


def test_every_form_of_serialisation_opens_among_things_that_are_not_data(rscript):
    rscript(
        SETUP
        + """
        fit <- glm(am ~ wt, binomial, mtcars); bytes <- as.raw(1:9); z <- 1i; n <- 1:1e9
        f <- compiler::cmpfun(function(x, ...) { for (i in x) if (i) sum(i, g(i)); function() x })
        e <- new.env(); e$e <- e; q <- quote(a + b); base <- stats::sd; op <- `+`; day <- Sys.Date()
        pointer <- new("externalptr"); zz <- "after"
        for (i in 1:600) assign(paste0("number", i), i)
        save(list = ls(), file = "v3"); rm(n)
        save(list = ls(), file = "v2", version = 2, compress = "bzip2")
        save(list = ls(), file = "ascii", ascii = TRUE)
        everything <- mget(c("f", "fit", "bytes", "A"))
        writeBin(serialize(everything, NULL, xdr = FALSE), "native")
        saveRDS(everything, "hex", ascii = NA, compress = "xz")
        """
    )
    for name in ("v3", "v2", "ascii", "native", "hex"):
        model = lcg.read(name, select="A" if name in ("native", "hex") else 1)
        assert_array_equal(model.rates, A)
        assert model.stages == STAGES
        listed = " ".join(model.left_out)
        assert all(
            part in listed for part in ("fit (a fitted model)", "bytes (raw", "f (a function")
        )
    assert len(lcg.read("v2").left_out) == 613


def test_rdata_is_of_the_same_opinion(rscript):
    rscript("set.seed(1); saveRDS(lapply(2:9, function(n) matrix(rexp(n * n) / n, n)), 'm.rds')")
    for model, matrix in zip(lcg.read_all("m.rds"), rdata.read_rds("m.rds"), strict=True):
        assert_array_equal(model.rates, matrix)


def test_names_keep_their_letters_in_any_encoding(rscript, saved):
    rscript(
        """s <- c("œuf", iconv("é", "UTF-8", "latin1")); m <- matrix(1:4 / 9, 2, dimnames = list(s,
        s))
        saveRDS(m, "marked"); saveRDS(m, "ascii", ascii = TRUE)
        dimnames(m) <- list(NULL, c("QQQ", "b")); saveRDS(m, "plain")"""
    )
    assert lcg.read("marked").stages == lcg.read("ascii").stages == ("œuf", "é")
    # As R writes it on Russian Windows: the header names the code page, and the text is unmarked.
    data = gzip.decompress(Path("plain").read_bytes()).replace(b"\5UTF-8", b"\6CP1251")
    assert lcg.read(saved(data.replace(b"QQQ", "яйц".encode("cp1251")))).stages == ("яйц", "b")


def test_every_class_of_the_matrix_package_equals_its_as_matrix(rscript):
    rscript(
        """
        library(Matrix); m <- rbind(c(.5, .2, 0), c(.1, .6, .3), c(0, .05, .7)); s <- crossprod(m)
        unit <- function(x) { diag(x) <- 1; diagN2U(as(x, "CsparseMatrix")) }
        dense <- as(m, "denseMatrix")
        forms <- list(dense, triu(dense), tril(dense), forceSymmetric(dense, "U"),
                      forceSymmetric(dense, "L"))
        forms <- c(forms, lapply(forms[-1], pack), unit(triu(dense)))
        for (layout in c("C", "R", "T"))
          forms <- c(forms, lapply(forms[1:5], as, paste0(layout, "sparseMatrix")))
        forms <- c(forms, lapply(forms, as, "lMatrix"), lapply(forms, as, "nMatrix"), Diagonal(3),
          Diagonal(x = 1:3 / 4), as(c(2L, 3L, 1L), "pMatrix"), as(c(2L, 3L, 3L), "indMatrix"),
          as(s, "dpoMatrix"), pack(as(s, "dpoMatrix")), as(as(s, "dpoMatrix"), "corMatrix"),
          chol(as(s, "dpoMatrix")),
          new("dgTMatrix", i = c(0L, 0L, 1L), j = c(1L, 1L, 0L), x = c(.1, .2, .5),
              Dim = c(3L, 3L)))
        saveRDS(forms, "forms"); saveRDS(lapply(forms, function(x) as.matrix(x) + 0), "plain")
        stopifnot(length(unique(sapply(forms, class))) > 45)
        """
    )
    for ours, plain in zip(lcg.read_all("forms"), rdata.read_rds("plain"), strict=True):
        assert_allclose(ours.rates, plain, atol=1e-15, err_msg=ours.origin)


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


def test_parts_are_one_model_whatever_they_are_called(rscript):
    rscript(SETUP + "\n".join(f"saveRDS({code}, '{name}')" for name, code in WHOLE.items()))
    for name in WHOLE:
        model = lcg.read(name)
        assert_array_equal([model.survival, model.fecundity], [A - F, F], err_msg=name)
    assert lcg.read("lefko3", select=["patch=a", "year=2001", "population=1"]).stages == STAGES


BROKEN = {
    "extra column": "list(wet = A, dry = data.frame(A, area = 1:3 / 7), hot = A)",
    "text": "list(wet = A, dry = matrix(as.character(A), 3), hot = A)",
    "missing": "list(wet = A, dry = NA, hot = A)",
    "null": "list(A, NULL, A)",
    "vector": "list(y1 = A, y2 = c(A), y3 = A, note = 'x')",
    "complex": "list(wet = A, dry = A + 0i)",
    "empty cell": "{d <- data.frame(year = 1:3); d$A <- list(A, NULL, A); d}",
}


def test_a_member_that_cannot_be_read_stops_a_series_or_a_set_of_parts(rscript):
    rscript(
        SETUP
        + "\n".join(f"saveRDS({code}, '{name}')" for name, code in BROKEN.items())
        + """
        saveRDS(list(U = U, F = F, C = matrix("0", 3, 3)), "part")
        saveRDS(list(sub_kernels = list(P = U, F = F, go_seed = F)), "general")"""
    )
    for name in BROKEN:
        for way in ("mean", "periodic", "stochastic"):
            with pytest.raises(lcg.FileError, match="may be meant as one of the matrices"):
                lcg.read(name, **{way: True})
        assert isinstance(lcg.read_all(name)[-1], lcg.UnusableModel)
    assert_array_equal(lcg.read("text", mean=True, select=["wet", "hot"]).rates, A)
    with pytest.raises(lcg.FileError, match="clonal part is text"):
        lcg.read("part")
    with pytest.raises(lcg.FileError, match="go_seed"):
        lcg.read("general")


def test_dimnames_and_factors_give_the_direction_and_the_order(rscript):
    rscript(
        SETUP
        + """
        turned <- t(A); names(dimnames(turned)) <- c("from", "to"); saveRDS(turned, "turned")
        cube <- array(c(A, A / 2, A / 4), c(3, 3, 3), list(s, s, 2001:2003))
        saveRDS(aperm(cube, c(3, 1, 2)), "cube")
        arcs <- as.data.frame(as.table(turned), responseName = "value")[9:1, ]
        seasons <- c("winter", "spring")
        arcs <- rbind(cbind(arcs, season = "spring"), cbind(arcs, season = "winter"))
        arcs$season <- factor(arcs$season, seasons); saveRDS(arcs, "arcs")
        saveRDS(list(matrix(c(10, 1), 2), matrix(c(.1, .5), 1), n = 3), "thin")
        """
    )
    with pytest.warns(lcg.LifeCycleWarning, match="so it was transposed"):
        assert_array_equal(lcg.read("turned").rates, A)
    assert_array_equal(lcg.read("cube", select="2002").rates, A / 2)
    year = lcg.read("arcs", periodic=True)
    assert (year.names.phases, year.stages) == (("winter", "spring"), STAGES)
    assert_array_equal(year.matrices[0].rates, A)
    assert lcg.read("thin", periodic=True).whole_cycle().rates.item() == 1.5


def test_what_r_prints_reads_back_at_any_width(rscript):
    rscript(
        """
        set.seed(2); s <- c(paste("size", 1:6), "big old tree", "x")
        m <- round(matrix(runif(64) * (runif(64) < .6), 8), 4); saveRDS(m, "m.rds")
        named <- m; dimnames(named) <- list(s, s); sided <- named
        names(dimnames(sided)) <- c("to", "from")
        forms <- list(bare = m, named = named, sided = sided, frame = as.data.frame(named),
          sparse = Matrix::Matrix(named, sparse = TRUE), dense = Matrix::Matrix(m, sparse = FALSE),
          list = list(wet = named), array = array(m, c(8, 8, 1), list(s, s, year = 2001)))
        for (width in c(30, 45, 60, 72, 200)) for (form in names(forms)) {
          if (form == "sparse" && width < 200) next
          options(width = width)
          capture.output(print(forms[[form]]), file = paste0(form, width, ".txt"))
        }
        for (form in c("pipe", "simple", "rst", "html", "latex"))
          writeLines(knitr::kable(named, form), paste0("kable-", form, ".txt"))
        dput(named, "dput.txt")
        """
    )
    files = list(Path().glob("*.txt"))
    assert len(files) == 42
    for file in files:
        model = lcg.read(file)
        assert_array_equal(model.rates, rdata.read_rds("m.rds"), err_msg=file.name)
        unnamed = file.name.startswith(("bare", "dense"))
        assert model.stages[5:7] == (("6", "7") if unnamed else ("size 6", "big old tree")), file


SCRIPTS = [
    "f <- 2; s <- 0.5\nA <- matrix(c(0, f * s, s, 1 - s^2), nrow = 2, byrow = TRUE)",
    "s = 1/3\ng <- 2 * s # growth\nv <- c(0, 2,\n  g / 2, -s + 1)\nn <- 2\nA <- matrix(v, n, "
    "byrow = T)",
    "U <- rbind(c(0, 0), c(.5, .8))\nF <- rbind(c(0, 2), c(0, 0))\nA <- U +\n  F",
    "x <- cbind(c(.1, .2), c(3, .4))\ny <- cbind(c(0, .1), c(0, 0))\nA <- x + y",
    "top <- c(0, 3)\nlow <- c(plogis(-1), exp(-.5))\nA <- rbind(top, low)\nplot(1, col = "
    "'#aa0000')",
    "s <- .1\ns <- .4\nA <- matrix(c(0, s, 2, s), ncol = 2)\ns <- .9",
]


def test_a_script_gives_the_matrix_that_r_makes_of_it(rscript, saved):
    paths = [saved(script, f"{index}.R") for index, script in enumerate(SCRIPTS)]
    rscript("saveRDS(lapply(0:5, function(i) { source(paste0(i, '.R')); unname(A) }), 'made')")
    for path, matrix in zip(paths, rdata.read_rds("made"), strict=True):
        assert_allclose(lcg.read(path).rates, matrix, rtol=1e-15, err_msg=path.name)
    assert lcg.read(paths[0]).with_parameters(f=4).rates[0, 1] == 2
    assert lcg.read(paths[1]).parameters == {"s": 1 / 3}
    assert lcg.read(paths[2]).is_split


def test_mutated_files_give_a_model_or_a_clear_refusal(rscript, octave, tmp_path):
    rscript(
        SETUP
        + """
        f <- compiler::cmpfun(function(x) x + 1); n <- 1:9; M <- Matrix::Matrix(A, sparse = TRUE)
        d <- data.frame(from = factor(s), to = s[c(2, 3, 1)], value = 1:3 / 4)
        d2 <- d; d2$A <- list(A, A, A)
        save(A, f, n, M, d, d2, file = "seed.rda", compress = FALSE)
        saveRDS(list(U = U, F = F), "seed.rds", ascii = TRUE, compress = FALSE)
        options(width = 22); capture.output(print(A), file = "seed.txt"); dput(A, "seed.R")
        for (form in c("html", "latex", "simple"))
          writeLines(knitr::kable(A, form), paste0("seed.", form))
        """
    )
    octave(
        "A = magic(3) / 20; S = sparse(A); c = {A, 'x'}; t.U = A; save seed.oct; save -v4 "
        "seed.mat A S"
    )
    (tmp_path / "seed.script").write_text("\n".join(SCRIPTS))
    done = subprocess.run(
        [sys.executable, ROOT / "tests/fuzz.py", "150", *tmp_path.glob("seed.*")],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
    )
    assert (done.returncode, done.stdout.split()[:1]) == (0, ["1500"]), done.stdout + done.stderr


DOUBTED = {
    "named like the survival": [
        "saveRDS({d <- data.frame(year = 1:2); d$matU <- list(U, U); d}, f)",
        "matU <- array(U, c(3, 3, 2)); save(matU, file = f)",
        "write.csv(data.frame(from = s, to = s, survival = .5), f, row.names = FALSE)",
        "write.csv(data.frame(u11 = .1, u12 = 0, u21 = .2, u22 = .5), f, row.names = FALSE)",
    ],
    "named like standard dev": [
        "saveRDS(list(A1 = A, Asd = A / 9), f)",
        "saveRDS(list(A1 = A, sdA = A / 9), f)",
        "saveRDS(list(sd = A / 9), f)",
    ],
    "may hold results": [
        "saveRDS(list(A = A, lower = A, upper = A), f)",
        "saveRDS(list(A, elas = A), f)",
    ],
    "belongs to no matrix": [
        "write.csv(data.frame(year = c(1, NA, 2), from = 1, to = 1, value = 1), f, row.names = "
        "FALSE)"
    ],
    "so it was transposed": [
        "x <- t(U); dimnames(x) <- list(from = 1:3, to = 1:3); "
        "capture.output(ftable(as.table(x)), file = f)"
    ],
    "rate with its spread": [
        "writeLines(knitr::kable(array(paste(A, '±', .1), c(3, 3), dimnames(A))), f)"
    ],
}


def test_what_is_no_whole_year_is_doubted_wherever_its_name_stands(rscript):
    cases = [(message, code) for message, codes in DOUBTED.items() for code in codes]
    rscript(SETUP + "\n".join(f"f <- '{at}'; {code}" for at, (_, code) in enumerate(cases)))
    for at, (message, _) in enumerate(cases):
        with pytest.raises((lcg.LifeCycleWarning, lcg.FileError), match=message):
            lcg.read(str(at), mean=True)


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
