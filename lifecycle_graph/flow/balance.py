"""The nearest balanced flow to one that sampling or rounding left slightly unbalanced.

Scaling each arc j → i by x_i / x_j until every node balances is Osborne's (1960) matrix balancing.
It is the smallest change in relative entropy, keeps arcs positive and leaves self-loops alone.
"""

import numpy as np

from ..errors import NumericalError
from ..values.types import Array
from .flow import Flow

_MOST_STEPS = 200


def balanced(flow: Flow) -> Flow:
    """Arcs that lie on no loop are left out."""
    values = np.zeros(len(flow.values))
    for piece in flow.pieces:
        values[flow.find_arcs(piece.tails, piece.heads)] = _newton(piece)
    return flow.carrying(values, connected=len(flow.pieces) == 1)


def _newton(flow: Flow) -> Array:
    from scipy.sparse import csc_array, diags
    from scipy.sparse.linalg import spsolve

    values, size, tails, heads = flow.values, flow.size, flow.tails, flow.heads
    for _ in range(_MOST_STEPS):
        moving = values * (tails != heads)
        incoming, outgoing = np.bincount(heads, moving, size), np.bincount(tails, moving, size)
        excess = outgoing - incoming
        if abs(excess).max() <= 1e-14 * values.sum():
            return values
        links = csc_array((moving, (tails, heads)), (size, size))
        # The ridge pins the common level of x, which balancing leaves free.
        degrees = diags((incoming + outgoing) * (1 + 1e-12) + 1e-30)
        step = spsolve(csc_array(degrees - links - links.T), excess)
        change = step[heads] - step[tails]
        values = values * np.exp(change / max(1.0, abs(change).max()))
    raise NumericalError("These elasticities cannot be brought into balance. Check the entries.")
