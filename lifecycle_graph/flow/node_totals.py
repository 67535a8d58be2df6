"""Elasticity into each node, and out of it."""

from collections.abc import Sequence

import numpy as np

from ..values.types import Array

TOLERANCE = 1e-10


def node_totals(matrices: Sequence[Array]) -> tuple[Array, Array]:
    """In and out, node by node: row sums of the phase before, column sums of the node's own."""
    before = [matrices[-1], *matrices[:-1]]
    return (
        np.concatenate([matrix.sum(axis=1) for matrix in before]),
        np.concatenate([matrix.sum(axis=0) for matrix in matrices]),
    )
