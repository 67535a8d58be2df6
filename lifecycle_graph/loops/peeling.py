"""Peeling (Sun & Wang 2007): give a loop its smallest remaining arc, subtract, and repeat.

Each loop empties an arc, so there are at most nullity of them, and no cycle is enumerated. Ties go
to the lowest-numbered stage.
"""

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from itertools import pairwise

from ..flow.flow import Flow
from .cycles import Path, from_lowest

_DUST = 1e-12
"""An arc with less than this share of its first value left is empty."""

_Arcs = dict[int, dict[int, float]]


def shortest_first(flow: Flow) -> Iterator[tuple[Path, float]]:
    """Loops in the order of peeling, with their values."""
    first = dict(zip(flow.arcs, flow.values.tolist(), strict=True))
    left: _Arcs = {node: {} for node in range(flow.size)}
    for (tail, head), value in first.items():
        left[tail][head] = value
    # A root's shortest loop only lengthens, so a stale length is a lower bound.
    queue = [(1, root) for root in range(flow.offsets[1])]
    while queue:
        length, root = queue[0]
        path = _shortest_path(left, root, root, lowest=root)
        if path is None or len(path) > length:
            heappop(queue)
            if path:
                heappush(queue, (len(path), root))
            continue
        arcs = list(zip(path, [*path[1:], root], strict=True))
        value = min(left[tail][head] for tail, head in arcs)
        for tail, head in arcs:
            left[tail][head] -= value
            if left[tail][head] <= _DUST * first[tail, head]:
                del left[tail][head]
        yield tuple(path), value


def widest_first(flow: Flow) -> Iterator[tuple[Path, float]]:
    """Always the loop whose smallest remaining arc is largest.

    Arcs join a graph from the widest down. The first to close a loop is that loop's smallest.
    """
    first = dict(zip(flow.arcs, flow.values.tolist(), strict=True))
    queue = [(_rank(value), *arc, value) for arc, value in first.items()]
    heapify(queue)
    wide: _Arcs = {node: {} for node in range(flow.size)}
    while queue:
        _, last, start, value = heappop(queue)
        path = [] if start == last else _shortest_path(wide, start, last, lowest=0)
        if path is None:
            wide[last][start] = value
            continue
        path.append(last)
        for tail, head in pairwise(path):
            wide[tail][head] = rest = wide[tail][head] - value
            if rest < value:
                del wide[tail][head]
                if rest > _DUST * first[tail, head]:
                    heappush(queue, (_rank(rest), tail, head, rest))
        yield from_lowest(path), value


def _rank(value: float) -> float:
    """Arcs that are equal but for rounding must tie, so that every machine peels alike."""
    return -float(f"{value:.12e}")


def _shortest_path(
    arcs: Mapping[int, Mapping[int, float]], start: int, goal: int, lowest: int
) -> list[int] | None:
    """The nodes from `start` up to, but without, the arrival at `goal`."""
    before, queue = {start: start}, [start]
    if goal in arcs[start]:
        return queue
    for node in queue:
        for head in arcs[node]:
            if head not in before and head >= lowest:
                before[head] = node
                if goal in arcs[head]:
                    path = [head]
                    while path[-1] != start:
                        path.append(before[path[-1]])
                    return path[::-1]
                queue.append(head)
    return None
