"""Components and distances in a graph given as arrays of arcs."""

from typing import Any

import numpy as np

from ..values.types import Array, Indices

_LARGEST_DENSE = 48
"""Up to this, products of matrices are quicker than `scipy.sparse`, and spare its import."""


def _dense(size: int, tails: Indices, heads: Indices) -> Array:
    """Row = from. Each node also leads to itself."""
    steps = np.eye(size)
    steps[tails, heads] = 1
    return steps


def _adjacency(size: int, tails: Indices, heads: Indices) -> Any:
    from scipy.sparse import csr_array

    # Built from its rows' extents, since SciPy's own conversion is slow on a small graph.
    order = tails.argsort(kind="stable")
    extents = tails[order].searchsorted(np.arange(size + 1)).astype(np.int32)
    return csr_array((np.ones(len(tails)), heads[order].astype(np.int32), extents), (size, size))


def component_labels(size: int, tails: Indices, heads: Indices, strong: bool = True) -> Indices:
    """A number for each node, shared by those that lead to one another (or are linked at all)."""
    if 0 < size <= _LARGEST_DENSE:
        reach = _dense(size, tails, heads)
        reach = reach if strong else reach + reach.T
        for _ in range(int(size).bit_length()):
            reach = np.sign(reach @ reach)
        lowest = (reach * reach.T).argmax(axis=1)
        return np.asarray((lowest == np.arange(size)).cumsum()[lowest] - 1, dtype=np.intp)
    from scipy.sparse.csgraph import connected_components

    connection = "strong" if strong else "weak"
    labels = connected_components(_adjacency(size, tails, heads), connection=connection)[1]
    return np.asarray(labels, dtype=np.intp)


def distances(size: int, tails: Indices, heads: Indices, start: int) -> Array:
    """The fewest arcs from `start` to each node; infinite where there is no way."""
    if size <= _LARGEST_DENSE:
        steps, found = _dense(size, tails, heads), np.full(size, np.inf)
        front, taken = np.arange(size) == start, 0
        while front.any():
            found[front], taken = taken, taken + 1
            front = (front @ steps > 0) & (found == np.inf)
        return found
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(_adjacency(size, tails, heads), indices=start, unweighted=True))
