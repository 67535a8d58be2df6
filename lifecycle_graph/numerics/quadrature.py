"""Adaptive Gauss–Legendre integration of many derivatives at once, along lines from 0 to 1.

SciPy's `quad_vec` asks for one point at a time, and cannot be told the integral's known total.
"""

from collections.abc import Callable

import numpy as np

from ..errors import NumericalError
from ..values.types import Array, Indices

Integrand = Callable[[Indices, Array, Array], tuple[Array, Array]]
"""Takes lines, and t and 1 - t on each. Gives a function's value there, and a row of slopes."""

_MOST_ROUNDS, _MOST_PIECES_A_LINE = 300, 2000


def integrated(
    integrand: Integrand, lines: int, checked: int, tolerance: float, at_once: int
) -> Array:
    """A row of integrals for each line. The first `checked` slopes add up to the function's.

    A piece is halved until two rules agree on those, and until they add up to the function's
    change. That finds a kink which both rules miss. Each half of a line is measured from its own
    end, where the slopes can be infinite.
    """
    sizes = (7, 12) if tolerance < 1e-6 else (2, 4)
    (few, few_weights), (more, weights) = map(np.polynomial.legendre.leggauss, sizes)
    points = (np.concatenate([few, more, [-1, 1]]) + 1) / 2
    line, backward = np.arange(lines).repeat(2), np.tile([False, True], lines)
    start, width = np.zeros(2 * lines), np.full(2 * lines, 0.5)
    totals, scale = np.zeros((lines, 0)), np.zeros(lines)
    for _ in range(_MOST_ROUNDS):
        unsettled = []
        for part in np.array_split(
            np.arange(len(line)), -(-len(line) // max(1, at_once // len(points)))
        ):
            near = start[part, None] + width[part, None] * points
            t, rest = np.where(backward[part, None], (1 - near, near), (near, 1 - near))
            values, slopes = integrand(line[part].repeat(len(points)), t.ravel(), rest.ravel())
            values, slopes = values.reshape(t.shape), slopes.reshape(*t.shape, -1)
            slopes = slopes * width[part, None, None] / 2
            rough, fine = few_weights @ slopes[:, : len(few)], weights @ slopes[:, len(few) : -2]
            change = (values[:, -1] - values[:, -2]) * np.where(backward[part], -1, 1)
            errors = abs(fine - rough)[:, :checked].max(axis=1)
            errors += abs(fine[:, :checked].sum(axis=1) - change)
            np.maximum.at(scale, line[part], values.max(axis=1))
            done = errors <= tolerance * scale[line[part]]
            totals = totals if totals.size else np.zeros((lines, fine.shape[1]))
            np.add.at(totals, line[part[done]], fine[done])
            unsettled.append(part[~done])
        left = np.concatenate(unsettled).repeat(2)
        if not len(left):
            return totals
        if len(left) > _MOST_PIECES_A_LINE * lines:
            break
        line, backward, width = line[left], backward[left], width[left] / 2
        start = start[left] + width * (np.arange(len(left)) % 2)
    raise NumericalError(
        "λ changes too abruptly between these models to be split accurately. Check for rates "
        "that are rounding errors of 0."
    )
