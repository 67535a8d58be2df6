"""Whether a flow has only one split into loops, decided without listing any.

The split is unique when there are just nullity cycles. Dropping a self-loop, or merging a node
that has one way in (or out) with that neighbour, changes neither the excess of cycles over the
nullity nor the other cycles. A graph with no excess always has such a node: each of its cycles has
an arc of its own, the other arcs form a tree, and a leaf of that tree will do. So the split is
unique exactly if merging goes on until no arc is left.
"""

import numpy as np

from ..flow.flow import Flow
from ..numerics.graphs import component_labels


def splits_one_way(flow: Flow) -> bool:
    return all(map(_merges_away, flow.pieces))


def _merges_away(piece: Flow) -> bool:
    size, tails, heads = piece.size, piece.tails, piece.heads
    while (moves := tails != heads).any():
        tails, heads = tails[moves], heads[moves]
        only_way = np.bincount(heads, minlength=size)[heads] == 1
        if not only_way.any():
            only_way = np.bincount(tails, minlength=size)[tails] == 1
        if not only_way.any():
            return False
        merged = component_labels(size, tails[only_way], heads[only_way], strong=False)
        size, tails, heads = int(merged.max()) + 1, merged[tails], merged[heads]
    return True
