"""Elasticities rounded for print stand for intervals: each entry ± half its last digit."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_high
from typing import NamedTuple

import numpy as np

from .._types import Array
from .conservation import TOLERANCE, node_totals
from .flow import Flow


class Suspect(NamedTuple):
    """The entry most likely to be misprinted. Positions count from 0."""

    phase: int
    row: int
    column: int
    printed: float
    expected: float
    """The value that would balance its two nodes best."""


def half_steps(matrices: Sequence[Array], digits: int | None) -> list[Array]:
    """Half of each entry's last printed digit.

    A number does not keep its trailing zeros, so 0.1 among 0.25 and 0.07 is taken as 0.10. In a
    table of significant digits it is given no more digits than the longest entry has.
    """
    if digits is not None:
        return [np.full(matrix.shape, 0.5 * 10.0**-digits) for matrix in matrices]
    values = np.concatenate([matrix[matrix > 0] for matrix in matrices]).tolist()
    written = {value: Decimal(f"{value:.12g}").normalize() for value in values}
    decimals = {value: max(0, -int(d.as_tuple().exponent)) for value, d in written.items()}
    usual = median_high(decimals[value] for value in values)
    longest = max(decimals[value] + d.adjusted() + 1 for value, d in written.items())
    places = {
        value: max(decimals[value], min(usual, longest - d.adjusted() - 1))
        for value, d in written.items()
    }
    halves = np.vectorize(lambda value: 0.5 * 10.0 ** -places.get(value, usual), otypes=[float])
    return [halves(matrix) for matrix in matrices]


def allowances(elasticity: Sequence[Array], halves: Sequence[Array]) -> Array:
    """Per node, the largest imbalance of its sign at which the two intervals still meet."""
    incoming, outgoing = node_totals(elasticity)
    rise_in, rise_out = node_totals(halves)
    fall_in, fall_out = node_totals(list(map(np.minimum, elasticity, halves)))
    return np.where(incoming > outgoing, fall_in + rise_out, rise_in + fall_out) + TOLERANCE


def find_suspect(flow: Flow, allowed: Array) -> Suspect | None:
    """The entry that links the worst-balanced nodes.

    An arc that is too large gives its tail an excess out and its head an excess in. One that is
    too small, in the other direction, does the same; the phase totals tell the two apart.
    """
    incoming, outgoing = node_totals(flow.elasticity)
    excess = outgoing - incoming
    if (abs(excess) <= allowed).all():
        return None
    best, found = -np.inf, None
    for phase, matrix in enumerate(flow.elasticity):
        after = flow.names.after(phase)
        at_tail = excess[flow.offsets[phase] : flow.offsets[phase + 1]]
        at_head = -excess[flow.offsets[after] : flow.offsets[after + 1], None]
        # A change d to one entry moves its tail, its head and its phase's total by d each.
        change = np.minimum((at_tail + at_head + (matrix.sum() - 1)) / 3, matrix)
        gain = 2 * change * (at_tail + at_head + (matrix.sum() - 1)) - 3 * change**2
        if flow.period == 1:
            np.fill_diagonal(gain, -np.inf)
        row, column = map(int, np.unravel_index(gain.argmax(), gain.shape))
        if gain[row, column] > best:
            best, printed = gain[row, column], float(matrix[row, column])
            found = Suspect(phase, row, column, printed, printed - float(change[row, column]))
    return found
