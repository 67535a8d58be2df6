import gzip
from pathlib import Path

import rdata
from numpy.testing import assert_array_equal
from support.r_files import SETUP, STAGES, A

import lifecycle_graph as lcg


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
