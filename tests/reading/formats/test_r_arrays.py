import pytest
import rdata
from numpy.testing import assert_allclose, assert_array_equal
from support.r_files import SETUP, STAGES, A

import lifecycle_graph as lcg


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
