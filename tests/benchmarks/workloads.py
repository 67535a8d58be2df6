"""Jobs that run.py starts in processes of their own, so that each has its own peak memory."""

import json
import sys
import time

import numpy as np

import lifecycle_graph as lcg

random = np.random.default_rng(0).random


def leslie(ages):
    matrix = np.diag(np.full(ages - 1, 0.99), -1)
    matrix[0, 1:] = 0.05
    return lcg.Model(matrix)


def summary(model):
    """Everything that `analyse` prints."""
    result = lcg.analyse(model)
    str(result)
    loops = result.loops
    found = f"{len(loops):,} loops"
    if loops.complete:
        return f"all {found}"
    return f"{found} above {loops.threshold:.2g}, with {1 - loops.unlisted:.1%}"


def many_models(count):
    return sum(len(r.result.loops) for r in lcg.batch(random((4, 4)) for _ in range(count)))


LARGE = {
    "Dense, 60 stages": lambda: summary(random((60, 60))),
    "12 phases of 6 dense stages": lambda: summary(lcg.PeriodicModel(random((12, 6, 6)))),
    "Leslie, 1,000 ages": lambda: summary(leslie(1000)),
    "365 phases of 5 dense stages": lambda: summary(lcg.PeriodicModel(random((365, 5, 5)))),
}
SCALING = {
    "Stages, dense": (lambda size: summary(random((size, size))), 20),
    "Stages, Leslie": (lambda size: summary(leslie(size)), 100),
    "Phases of 5 stages": (lambda size: summary(lcg.PeriodicModel(random((size, 5, 5)))), 365),
    "Steps": (lambda size: lcg.analyse(lcg.example("hudsonia"), steps=size).steps, 1_000_000),
    "Models": (many_models, 10_000),
}

if __name__ == "__main__":
    name, *size = sys.argv[1:]
    start = time.perf_counter()
    found = SCALING[name][0](int(size[0])) if size else LARGE[name]()
    print(json.dumps([time.perf_counter() - start, found]))
