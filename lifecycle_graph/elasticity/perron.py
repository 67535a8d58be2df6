"""The dominant root and vectors of irreducible non-negative matrices, many at a time.

An eigensolver's vectors are accurate only relative to their largest entry, which is not enough
when rates span many orders of magnitude. So every answer is certified entry by entry: for a
positive w, the ratios (Aw)_i / w_i enclose the root (Collatz and Wielandt), and they must agree.
Matrices that miss this go to Noda's iteration, which keeps w positive and rescales as it goes.
Agreement fixes the vectors only if no other root is close; if one is, `near_ties` takes over.
"""

import numpy as np

from ..errors import NumericalError
from ..values.types import Array, Mask
from .near_ties import resolved

_AGREEMENT = 1e-13
_CLOSE = 1e-4
_SHIFT = 1 + 2.0**-44
_LARGEST_FOR_EIGENSOLVER = 300
_MOST_ITERATIONS = 600


def perron(stack: Array) -> tuple[Array, Array, Array, Array]:
    """Roots, right vectors, left vectors (of any scale) and gaps of a stack of matrices.

    A gap is about how far the next root lies from the root, relative to it; 1 unless it is small.
    """
    many, size, _ = stack.shape
    gaps = np.ones(many)
    with np.errstate(all="ignore"):
        try:
            if size > _LARGEST_FOR_EIGENSOLVER:
                raise np.linalg.LinAlgError
            roots, right, left, certain, apart = _inverse_iteration(stack)
        except np.linalg.LinAlgError:
            roots, certain = np.full(many, np.nan), np.zeros(many, dtype=bool)
            right, left, apart = np.empty((many, size)), np.empty((many, size)), certain
        for index in (~(certain & apart)).nonzero()[0]:
            matrix = stack[index]
            if not certain[index]:
                roots[index], right[index] = _noda(matrix, roots[index])
                left[index] = _noda(matrix.T, roots[index])[1]
            if _mixes_slowly(matrix / roots[index], right[index], left[index]):
                right[index], left[index], gaps[index] = resolved(
                    matrix, roots[index], right[index]
                )
    return roots, right, left, gaps


def _mixes_slowly(scaled: Array, right: Array, left: Array) -> bool:
    """Whether some stage's lineage waits very long for the stage with the most elasticity."""
    if not right.min() > 1e-290 * right.max():
        return False
    rows, columns = np.nonzero(scaled)
    chances = scaled[rows, columns] * right[columns] / right[rows]
    waits = _solve(len(right), rows, columns, chances * (rows != (right * left).argmax()))
    return not (waits.min() > 0 and waits.max() < 1 / _CLOSE)


def _inverse_iteration(stack: Array) -> tuple[Array, Array, Array, Mask, Mask]:
    spectra = np.linalg.eigvals(stack)
    estimates = spectra.real.max(axis=1)
    apart = (abs(spectra / estimates[:, None] - 1) < _CLOSE).sum(axis=1) == 1
    scaled = stack / estimates[:, None, None]
    inverse = np.linalg.inv(_SHIFT * np.eye(stack.shape[1]) - scaled)
    square = inverse @ inverse
    right = np.abs(inverse @ square.sum(axis=2, keepdims=True))
    left = np.abs(square.sum(axis=1, keepdims=True) @ inverse)
    ratios = np.concatenate([(scaled @ right / right)[:, :, 0], (left @ scaled / left)[:, 0]], 1)
    low, high = ratios.min(axis=1), ratios.max(axis=1)
    roots = estimates * (low + high) / 2
    certain = high - low < _AGREEMENT
    return roots, right[:, :, 0] * 2.0**-132, left[:, 0] * 2.0**-132, certain, apart


def _noda(matrix: Array, guess: float) -> tuple[float, Array]:
    """Noda (1971), with bolder shifts while they keep the vector positive.

    The vector is held as mantissas and exponents: a long Leslie model's spans more than 1e308.
    """
    size = len(matrix)
    rows, columns = np.nonzero(matrix)
    rates, rate_exponents = np.frexp(matrix[rows, columns])
    mantissas, exponents = np.ones(size), np.zeros(size, dtype=int)
    boldness, floor = 0.5, 0.0
    for _ in range(_MOST_ITERATIONS):
        scaled = np.ldexp(
            rates * mantissas[columns] / mantissas[rows],
            rate_exponents + exponents[columns] - exponents[rows],
        )
        ratios = np.bincount(rows, scaled, size)
        low, high = ratios.min(), ratios.max()
        if high - low < _AGREEMENT * high:
            return float(low + high) / 2, np.ldexp(mantissas, exponents - exponents.max())
        floor = max(floor if floor < high else 0.0, low, high * 1e-30)
        shift = guess * (1 + 1e-9) if low < guess < high else high * (floor / high) ** boldness
        guess = np.nan
        step = _solve(size, rows, columns, scaled / (shift * (1 + 2.0**-48)))
        if not (step.min() > 0 and step.max() < np.inf):
            # The shift was below the root or, if the step overflowed, too far too soon.
            if np.isfinite(step).all():
                floor = shift
            else:
                boldness /= 4
            step = _solve(size, rows, columns, scaled / (high * (1 + 2.0**-48)))
            if not (step.min() > 0 and step.max() < np.inf):
                break
        else:
            boldness = min(0.5, 2 * boldness)
        mantissas, gained = np.frexp(mantissas * step)
        exponents += gained
    raise NumericalError(
        "The growth rate cannot be found to full precision. Choose units for the stages that "
        "bring the largest and smallest rates closer together."
    )


def _solve(size: int, rows: np.ndarray, columns: np.ndarray, values: Array) -> Array:
    """Solve (I - B) x = 1; NaN if that is singular."""
    try:
        if size > 100 and len(values) < 20 * size:
            from scipy.sparse import csc_array, identity
            from scipy.sparse.linalg import splu

            sparse = csc_array(identity(size) - csc_array((values, (rows, columns)), (size, size)))
            # Pivoting on the diagonal keeps the signs of an M-matrix, and so small entries' digits.
            factors = splu(sparse, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
            return np.asarray(factors.solve(np.ones(size)), dtype=float)
        system = np.eye(size)
        system[rows, columns] -= values
        return np.asarray(np.linalg.solve(system, np.ones(size)), dtype=float)
    except (np.linalg.LinAlgError, RuntimeError):
        return np.full(size, np.nan)
