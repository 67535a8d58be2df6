"""Many loops as flat arrays of their steps."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..flow.flow import Flow
from ..values.types import Array, Indices, Mask

Path = tuple[int, ...]
"""Node numbers in the order of the arrows, each once, starting with the lowest."""

Against = Mapping[Path, Sequence[int]]
"""For each path that runs against an arrow, the positions from which it does."""
NONE_AGAINST: Against = {}


def from_lowest(nodes: Sequence[int]) -> Path:
    start = nodes.index(min(nodes))
    return (*nodes[start:], *nodes[:start])


def path_name(flow: Flow, path: Path) -> str:
    return " → ".join(flow.names.node(flow.nodes[node]) for node in (*path, path[0]))


class Steps(NamedTuple):
    """The steps of many loops, end to end."""

    nodes: Indices
    arcs: Indices
    starts: Indices
    lengths: Indices
    signs: Array | None
    """-1 for a step against its arrow; None if there is no such step."""

    def rebuild(self, values: Array, arcs: int) -> Array:
        """The flow on each arc, if each loop carries its value."""
        carried = values.repeat(self.lengths)
        signed = carried if self.signs is None else carried * self.signs
        return np.asarray(np.bincount(self.arcs, signed, arcs), dtype=float)

    def durations(self, period: int) -> Array:
        """In whole cycles. A step against an arrow counts as -1."""
        steps = self.lengths if self.signs is None else np.add.reduceat(self.signs, self.starts)
        return np.asarray(steps / period)

    def products(self, per_arc: Array) -> Array:
        """Along each loop. The arcs are the last side of `per_arc`."""
        return np.multiply.reduceat(per_arc[..., self.arcs], self.starts, axis=-1)

    def sums(self, per_arc: Array) -> Array:
        return np.add.reduceat(per_arc[..., self.arcs], self.starts, axis=-1)

    def any(self, marked: Mask) -> Mask:
        """Which loops take some marked arc."""
        return np.logical_or.reduceat(marked[self.arcs], self.starts)

    def incidence(self, arcs: int) -> Array:
        """A row for each arc and a column for each loop."""
        matrix = np.zeros((arcs, len(self.lengths)))
        loops = np.arange(len(self.lengths)).repeat(self.lengths)
        matrix[self.arcs, loops] = 1 if self.signs is None else self.signs
        return matrix


def steps_of(flow: Flow, paths: Sequence[Path], against: Against | None = None) -> Steps:
    lengths = np.fromiter(map(len, paths), np.intp, len(paths))
    ends = lengths.cumsum()
    starts = ends - lengths
    nodes = np.fromiter(chain.from_iterable(paths), np.intp)
    heads = np.empty_like(nodes)
    heads[:-1] = nodes[1:]
    heads[ends - 1] = nodes[starts]
    if not against:
        return Steps(nodes, flow.find_arcs(nodes, heads), starts, lengths, None)
    signs = np.ones(len(nodes))
    for path, start in zip(paths, starts, strict=True):
        signs[[start + position for position in against.get(path, ())]] = -1
    arcs = flow.find_arcs(np.where(signs > 0, nodes, heads), np.where(signs > 0, heads, nodes))
    return Steps(nodes, arcs, starts, lengths, signs)
