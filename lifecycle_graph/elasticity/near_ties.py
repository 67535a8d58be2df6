"""w and v of a life cycle whose parts are barely linked and grow almost equally fast.

There, rounding one sum by 1e-16 moves the vectors by 1e-16 / gap. So the growth of each stage is
summed exactly, once, and from then on only its small shortfall from the fastest is carried, through
Noda's iteration and an elimination that never subtracts (Grassmann, Taksar and Heyman).
"""

from fractions import Fraction

import numpy as np

from ..errors import NumericalError
from ..text.option_names import option
from ..values.types import Array

_MOST_ITERATIONS = 600


def resolved(matrix: Array, root: float, right: Array) -> tuple[Array, Array, float]:
    """w, v and about how far the next root lies from λ, relative to it. `right` is a first w."""
    links = matrix / root * (right / right[:, None])
    shortfall = _shortfalls(matrix, right) / root
    noise = 1e-16 * shortfall.max()
    for _ in range(_MOST_ITERATIONS):
        if not shortfall.max() > 1e-16 * noise:
            break
        step = _solved(links, shortfall)
        links, right = links * (step / step[:, None]), right * (step / step.max())
        shortfall = 1 / step - 1 / step.max()
    visits = _stationary(links)
    # The longest wait for the most visited stage is the time that the parts take to mix.
    gap = 1 / _solved(links, np.eye(1, len(links), int(visits.argmax()))[0]).max()
    if not max(noise, shortfall.max()) < 1e-10 * gap:
        raise NumericalError(
            "Parts of the life cycle grow equally fast, and are so weakly linked that floating "
            "point cannot divide the elasticity between them. Set the weakest links to 0, and "
            f"choose a part with {option('component')}."
        )
    return right, visits / right, float(gap)


def _shortfalls(matrix: Array, right: Array) -> Array:
    exact = list(map(Fraction, right.tolist()))
    ratios = [
        sum(Fraction(rate) * w for rate, w in zip(row, exact, strict=True) if rate) / entry
        for row, entry in zip(matrix.tolist(), exact, strict=True)
    ]
    fastest = max(ratios)
    return np.array([float(fastest - ratio) for ratio in ratios])


def _factors(links: Array, leak: Array) -> tuple[Array, Array]:
    """L and U of the matrix with -links off its diagonal, whose rows sum to `leak`."""
    links, pivots = links.copy(), leak.copy()
    for node in range(len(links) - 1):
        later = slice(node + 1, None)
        sources = node + 1 + np.flatnonzero(links[later, node])
        escape = pivots[node]
        pivots[node] += links[node, later].sum()
        links[sources, node] /= pivots[node]
        pivots[sources] += links[sources, node] * escape
        links[sources, later] += np.outer(links[sources, node], links[node, later])
    return np.eye(len(links)) - np.tril(links, -1), np.diag(pivots) - np.triu(links, 1)


def _solved(links: Array, leak: Array) -> Array:
    lower, upper = _factors(links, leak)
    halfway = _back_substituted(lower[::-1, ::-1], np.ones(len(links)))[::-1]
    return _back_substituted(upper, halfway)


def _stationary(links: Array) -> Array:
    lower, _ = _factors(links, np.zeros(len(links)))
    visits = _back_substituted(lower.T, np.eye(1, len(links), len(links) - 1)[0])
    return np.asarray(visits / visits.max())


def _back_substituted(upper: Array, right_side: Array) -> Array:
    """By hand, since importing SciPy's would take longer than the rest of a small analysis."""
    found = np.zeros(len(right_side))
    for row in reversed(range(len(right_side))):
        found[row] = (right_side[row] - upper[row] @ found) / upper[row, row]
    return found
