"""Loops cut out of a long simulated lineage: each closes as often as its canonical value says."""

from bisect import bisect
from collections import Counter
from itertools import accumulate

import numpy as np

from ..flow.flow import Flow
from .cycles import Path, from_lowest

BATCHES = 40


def sampled_loops(flow: Flow, steps: int, seed: int) -> list[Counter[Path]]:
    """How often each loop closes in each of several stretches. Self-loops are passed over."""
    heads: list[list[int]] = [[] for _ in range(flow.size)]
    weights: list[list[float]] = [[] for _ in range(flow.size)]
    for (tail, head), value in zip(flow.arcs, flow.values.tolist(), strict=True):
        if tail != head:
            heads[tail].append(head)
            weights[tail].append(value)
    totals = [sum(row) for row in weights]
    limits = [[s / t for s in accumulate(row[:-1])] for row, t in zip(weights, totals, strict=True)]
    node = int(np.argmax(totals))
    path, position = [node], {node: 0}
    generator = np.random.default_rng(seed)
    batches: list[Counter[Path]] = []
    for _ in range(BATCHES + 1):
        closed = []
        for draw in generator.random(steps // BATCHES if totals[node] else 0).tolist():
            node = heads[node][bisect(limits[node], draw)]
            if (start := position.get(node)) is None:
                position[node] = len(path)
                path.append(node)
            else:
                closed.append(from_lowest(path[start:]))
                while len(path) > start + 1:
                    del position[path.pop()]
        batches.append(Counter(closed))
    # The first stretch lets the lineage forget where it began.
    return batches[1:]
