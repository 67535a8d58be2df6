import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg

NAMED, PLAIN = ("a", "b"), ("1", "2")


@pytest.mark.parametrize(
    ("code", "stages"),
    [
        ("A <- rbind(a = c(0, 2), b = c(0.25, 0.5))", NAMED),
        ("A <- rbind(c(a = 0, b = 2), c(0.25, 0.5))", NAMED),
        ("A <- rbind(a = c(0, 2), c(0.25, 0.5))", PLAIN),
        ("A <- rbind(c(a = 0, 2), c(0.25, 0.5))", PLAIN),
        ("A <- cbind(a = c(0, 0.25), b = c(2, 0.5))", NAMED),
        (
            "s <- c('a', 'b')\nA <- matrix(c(0, 0.25, 2, 0.5), ncol = length(s))\ncolnames(A) <- s",
            NAMED,
        ),
        ("A <- matrix(c(0, 0.25, 2, 0.5), 2)\ndimnames(A) <- list(c('a', 'b'), NULL)", NAMED),
        ("A <- matrix(c(0, 0.25, 2, 0.5), 2)\nrownames(A) <- c(5, 7)", ("5", "7")),
        ("s = 0.5\ng = s / 2\nU = [0 0; g s]\nF = [0 2; 0 0]\nA = U + F", PLAIN),
        ("A = np.array([[0, 2], [1 / 4, 2**-1]], dtype=float)", PLAIN),
    ],
)
def test_each_way_of_writing_a_matrix_gives_its_rates_and_only_whole_sets_of_names(
    saved, code, stages
):
    model = lcg.read(saved(code))
    assert_allclose(model.rates, [[0, 2], [0.25, 0.5]])
    assert model.stages == stages


def test_the_sum_of_matrices_with_formulas_keeps_its_parameters(saved):
    model = lcg.read(saved("s = 0.25\nX = [0 1; s 0.5]\nY = [0 1; s 0]\nZ = X + Y\n"))
    assert_allclose(model.with_parameters({"s": 0.1}).rates, [[0, 2], [0.2, 0.5]])
