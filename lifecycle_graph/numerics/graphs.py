"""Components and distances in a graph given as arrays of arcs, through `scipy.sparse.csgraph`."""

from typing import Any

import numpy as np

from ..values.types import Array, Indices


def _adjacency(size: int, tails: Indices, heads: Indices) -> Any:
    from scipy.sparse import csr_array

    # Built from its rows' extents, since SciPy's own conversion is slow on a small graph.
    order = tails.argsort(kind="stable")
    extents = tails[order].searchsorted(np.arange(size + 1)).astype(np.int32)
    return csr_array((np.ones(len(tails)), heads[order].astype(np.int32), extents), (size, size))


def component_labels(size: int, tails: Indices, heads: Indices, strong: bool = True) -> Indices:
    """A number for each node, shared by those that lead to one another (or are linked at all)."""
    from scipy.sparse.csgraph import connected_components

    connection = "strong" if strong else "weak"
    labels = connected_components(_adjacency(size, tails, heads), connection=connection)[1]
    return np.asarray(labels, dtype=np.intp)


def distances(size: int, tails: Indices, heads: Indices, start: int) -> Array:
    """The fewest arcs from `start` to each node; infinite where there is no way."""
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(_adjacency(size, tails, heads), indices=start, unweighted=True))
