import pytest
from numpy.testing import assert_array_equal
from support.files import A
from support.r_files import SETUP
from support.texts import BARE

import lifecycle_graph as lcg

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


def test_what_is_no_whole_year_is_doubted_wherever_its_name_stands(rscript):
    cases = [(message, code) for message, codes in DOUBTED.items() for code in codes]
    rscript(SETUP + "\n".join(f"f <- '{at}'; {code}" for at, (_, code) in enumerate(cases)))
    for at, (message, _) in enumerate(cases):
        with pytest.raises((lcg.LifeCycleWarning, lcg.FileError), match=message):
            lcg.read(str(at), mean=True)
