"""Loops cut out of simulated lineages: each closes as often as its canonical value says."""

from bisect import bisect
from collections import Counter

import numpy as np

from ..flow.flow import Flow
from .steps import Path, from_lowest

BATCHES = 40
_BURN_IN_PER_NODE = 10


def sampled_loops(flow: Flow, steps: int, seed: int) -> list[Counter[Path]]:
    """How often each loop closes in each of several lineages. Self-loops are passed over.

    They start all over the flow, since one lineage might never leave a barely linked part.
    """
    moves = flow.tails != flow.heads
    starts = flow.tails[moves].searchsorted(np.arange(1, flow.size))
    weights = np.split(flow.values[moves], starts)
    totals = [row.sum() for row in weights]
    # Views index as fast as lists do, and a dense model's lists would take gigabytes.
    heads = [row.data for row in np.split(flow.heads[moves], starts)]
    limits = [(row.cumsum()[:-1] / total).data for row, total in zip(weights, totals, strict=True)]
    generator = np.random.default_rng(seed)
    reach = np.cumsum(totals)
    firsts = reach.searchsorted((np.arange(BATCHES) + 1 - generator.random()) / BATCHES * reach[-1])
    burn_in = _BURN_IN_PER_NODE * flow.size
    batches: list[Counter[Path]] = []
    for node in firsts.tolist():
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
