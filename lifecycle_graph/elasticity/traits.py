"""R₀, life expectancy and the damping ratio. Each takes a matrix for each phase."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from ..numerics.graphs import distances
from ..values.types import Array, Mask
from .components import looped_components

_IMMORTAL = 1 - 1e-12


def _product(phases: Sequence[Array]) -> Array:
    return reduce(lambda so_far, matrix: matrix @ so_far, phases)


def _undying(survival: Array) -> Mask:
    """The stages that lead to some whose members never all die."""
    if survival.sum(axis=0).max() < _IMMORTAL:
        return np.zeros(len(survival), dtype=bool)
    heads, tails = survival.nonzero()
    found = np.zeros(len(survival), dtype=bool)
    for part in looped_components([survival])[0]:
        if part.root >= _IMMORTAL:
            found |= np.isfinite(distances(len(survival), heads, tails, part.stages[0]))
    return found


def life_expectancy(survival: Sequence[Array]) -> Array:
    """In whole cycles, for each stage at the start of the first phase; the present step counts."""
    alive, steps = np.eye(survival[0].shape[1]), np.zeros(survival[0].shape[1])
    for matrix in survival:
        steps, alive = steps + alive.sum(axis=0), matrix @ alive
    mortal = ~_undying(alive)
    expected = np.full(len(alive), math.inf)
    system = np.eye(mortal.sum()) - alive[np.ix_(mortal, mortal)]
    expected[mortal] = np.linalg.solve(system.T, steps[mortal] / len(survival))
    return expected


def net_reproductive_rate(
    survival: Sequence[Array], births: Sequence[Array], parts: Sequence[list[int]]
) -> float:
    """The largest over some components, each given by its stages in the first phase."""
    rates = [0.0]
    for stages in parts:
        within = np.ix_(stages, stages)
        alive = _product(survival)[within]
        whole = _product([u + r for u, r in zip(survival, births, strict=True)])[within]
        if not (whole > alive).any():
            continue
        if _undying(alive).any():
            return math.inf
        if len(survival) == 1:
            newborn = np.flatnonzero(births[0][within].any(axis=1))
            lifetime = np.linalg.solve((np.eye(len(alive)) - alive).T, births[0][within][newborn].T)
            rates.append(_radius(lifetime[newborn].clip(min=0)))
        else:
            rates.append(_balancing_divisor(survival, births, stages))
    return max(rates)


def _radius(matrix: Array) -> float:
    return float(abs(np.linalg.eigvals(matrix)).max())


def _balancing_divisor(
    survival: Sequence[Array], births: Sequence[Array], stages: list[int]
) -> float:
    """R₀ is what all births must be divided by to make λ = 1. That needs no matrix of all nodes."""
    from scipy.optimize import brentq

    def log_growth(log_divisor: float) -> float:
        product, logs = np.eye(survival[0].shape[1])[:, stages], 0.0
        for alive, born in zip(survival, births, strict=True):
            product = (alive + born * math.exp(-log_divisor)) @ product
            logs += math.log(scale := product.max())
            product /= scale
        return logs + math.log(max(_radius(product[stages]), 1e-300))

    # Each cycle has at most one birth in each phase, so log R₀ lies beyond log λ / phases.
    near = far = log_growth(0) / len(survival)
    if abs(near) < 1e-15:
        return 1.0
    while log_growth(far) * near > 0:
        if abs(far := 2 * far) > 600:
            return math.inf if near > 0 else 0.0
    return math.exp(brentq(log_growth, 0, far, xtol=1e-14))


def damping_ratio(matrix: Array) -> float:
    """Infinite if the stable distribution is reached in a finite number of steps."""
    *_, second, first = np.sort(abs(np.append(np.linalg.eigvals(matrix), 0)))
    return float(first / second) if second > 1e-12 * first else math.inf
