"""One matrix, and R code that makes it."""

import numpy as np

A = np.array([[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]])


STAGES = ("egg", "young one", "adult")


SETUP = """
s <- c("egg", "young one", "adult")
A <- matrix(c(0, 1.5, 20, .25, 0, 0, 0, .5, .75), 3, byrow = TRUE, dimnames = list(s, s))
F <- A * c(1, 0, 0); U <- A - F
"""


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
