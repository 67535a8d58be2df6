"""The product of successive phases, with its survival and reproduction kept apart."""

from collections.abc import Sequence

import numpy as np

from .._types import Array
from ..errors import NumericalError
from .matrix import Matrix

TWICE = (
    "A lineage can reproduce more than once within the phases that were multiplied, and that now "
    "counts once. So the generation time is longer than that of the model with all its phases."
)


def multiplied(phases: Sequence[Matrix], split: bool, name: str = "") -> Matrix:
    """Survival is that of lines with no reproduction, and clonal of those with only clonal."""
    size = len(phases[0].stages)
    u, f, c = np.eye(size), np.zeros((size, size)), np.zeros((size, size))
    exponent = 0
    for matrix in phases:
        if split:
            phase_u, phase_f, phase_c = matrix.parts.values()
            f = matrix.rates @ f + phase_f @ (u + c)
            c = (phase_u + phase_c) @ c + phase_c @ u
        u = (phase_u if split else matrix.rates) @ u
        shift = int(np.frexp(max(u.max(), f.max(), c.max()))[1])
        u, f, c = (np.ldexp(part, -shift) for part in (u, f, c))
        exponent += shift
    if abs(exponent) > 1000:
        raise NumericalError(
            f"The product of the phases has entries near 2^{exponent}, which floating point "
            "cannot hold. Analyse the periodic model itself."
        )
    u, f, c = (np.ldexp(part, exponent) for part in (u, f, c))
    parts: dict[str, Array] = (
        {"survival": u, "fecundity": f, "clonal": c} if split else {"rates": u}
    )
    return Matrix(parts, phases[0].stages, {}, name)


def reproduces_twice(phases: Sequence[Matrix]) -> bool:
    """Whether some way through these phases of a split model has two births on it."""
    newborn = np.zeros(len(phases[0].stages), dtype=bool)
    for matrix in phases:
        births = matrix.parts["fecundity"] + matrix.parts["clonal"] > 0
        if (births @ newborn).any():
            return True
        newborn = (matrix.rates > 0) @ newborn | births.any(axis=1)
    return False
