"""Loops cut out of simulated lineages: each closes as often as its canonical value says."""

from bisect import bisect
from collections import Counter
from itertools import accumulate

import numpy as np

from ..flow.flow import Flow
from .steps import Path, from_lowest

BATCHES = 40
_BURN_IN_PER_NODE = 10


def sampled_loops(flow: Flow, steps: int, seed: int) -> list[Counter[Path]]:
    """How often each loop closes in each of several lineages. Self-loops are passed over.

    They start all over the flow, since one lineage might never leave a barely linked part.
    """
    heads: list[list[int]] = [[] for _ in range(flow.size)]
    weights: list[list[float]] = [[] for _ in range(flow.size)]
    for (tail, head), value in zip(flow.arcs, flow.values.tolist(), strict=True):
        if tail != head:
            heads[tail].append(head)
            weights[tail].append(value)
    totals = [sum(row) for row in weights]
    limits = [[s / t for s in accumulate(row[:-1])] for row, t in zip(weights, totals, strict=True)]
    generator = np.random.default_rng(seed)
    reach = np.cumsum(totals)
    starts = reach.searchsorted((np.arange(BATCHES) + 1 - generator.random()) / BATCHES * reach[-1])
    burn_in = _BURN_IN_PER_NODE * flow.size
    batches: list[Counter[Path]] = []
    for node in starts.tolist():
        path, position, closed = [node], {node: 0}, []
        for step, draw in enumerate(generator.random(burn_in + steps // BATCHES).tolist()):
            node = heads[node][bisect(limits[node], draw)]
            if (start := position.get(node)) is None:
                position[node] = len(path)
                path.append(node)
            else:
                if step >= burn_in:
                    closed.append(from_lowest(path[start:]))
                while len(path) > start + 1:
                    del position[path.pop()]
        batches.append(Counter(closed))
    return batches
