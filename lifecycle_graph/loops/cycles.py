"""Every simple cycle of a flow, up to a limit, and many cycles as flat arrays."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._types import Array, Indices
from ..flow.flow import Flow

Path = tuple[int, ...]
"""Node numbers in the order of the arrows, each once, starting with the lowest."""


def from_lowest(nodes: Sequence[int]) -> Path:
    start = nodes.index(min(nodes))
    return (*nodes[start:], *nodes[:start])


def simple_cycles(flow: Flow, limit: int) -> list[Path] | None:
    """All simple cycles, or None if there are more than `limit`.

    Johnson's (1975) algorithm, with sets of nodes held as the bits of an integer. It takes time
    proportional to (nodes + arcs) for each cycle, and builds no graph object.
    """
    if _surely_over(flow, limit):
        return None
    successors, predecessors = [0] * flow.size, [0] * flow.size
    for tail, head in flow.arcs:
        successors[tail] |= 1 << head
        predecessors[head] |= 1 << tail
    cycles: list[Path] = []
    # Every cycle of a periodic model passes through the first phase.
    for root in range(flow.offsets[1]):
        if successors[root] >> root & 1:
            cycles.append((root,))
        if predecessors[root] >> root > 1:
            _cycles_from(root, successors, predecessors, cycles, limit)
        if len(cycles) > limit:
            return None
    return cycles


def _cycles_from(
    root: int, successors: list[int], predecessors: list[int], cycles: list[Path], limit: int
) -> None:
    free = -2 << root
    closers, blocked = predecessors[root] & free, 0
    path, untried, found = [root], successors[root], False
    stack: list[tuple[int, bool, int]] = []
    while True:
        if options := untried & free:
            bit = options & -options
            node = bit.bit_length() - 1
            untried ^= bit
            if closes := closers & bit != 0:
                cycles.append((*path, node))
                if len(cycles) > limit:
                    return
                if not (closers & free != bit and successors[node] & free & ~bit):
                    found = True
                    continue
            stack.append((untried, found, bit))
            path.append(node)
            free ^= bit
            untried, found = successors[node], closes
        elif stack:
            untried, found_before, bit = stack.pop()
            path.pop()
            if not found:
                blocked |= bit
                found = found_before
                continue
            free |= bit
            # A node stays blocked only while all its ways to the root are.
            while bit and blocked:
                node = bit.bit_length() - 1
                woken = predecessors[node] & blocked
                bit, blocked, free = bit ^ 1 << node | woken, blocked ^ woken, free | woken
        else:
            return


def _surely_over(flow: Flow, limit: int) -> bool:
    """There are at least nullity cycles, and each way round a single period is one."""
    if len(flow.values) - len(flow.active) >= limit:
        return True
    if flow.period == 1:
        return False
    ways = np.eye(flow.offsets[1])
    for arcs in flow.support:
        ways = np.minimum(arcs @ ways, limit + 1)
    return bool(ways.trace() > limit)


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

    def incidence(self, arcs: int) -> Array:
        """A row for each arc and a column for each loop."""
        matrix = np.zeros((arcs, len(self.lengths)))
        loops = np.arange(len(self.lengths)).repeat(self.lengths)
        matrix[self.arcs, loops] = 1 if self.signs is None else self.signs
        return matrix


def steps_of(
    flow: Flow, paths: Sequence[Path], against: Mapping[Path, Sequence[int]] | None = None
) -> Steps:
    """`against` gives, for a path, the positions from which it runs against an arrow."""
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
