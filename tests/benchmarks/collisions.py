"""Draw every small COMPADRE model, and count the diagrams in which something collides.

python tests/benchmarks/collisions.py COMPADRE.RData [every how many]
"""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import lifecycle_graph as lcg

sys.path.insert(0, str(Path(__file__).parent.parent))
from geometry import collisions


def measure(result):
    start = time.perf_counter()
    diagram = result.diagram()
    diagram.pipe("svg")
    return time.perf_counter() - start, +Counter(collisions(diagram))


def is_small(result):
    return len(result.model.stages) <= 8 and np.count_nonzero(result.model.rates) <= 25


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    records = [record for record in lcg.batch(sys.argv[1], loops=False) if record.result]
    for name, small in (("Up to 8 stages and 25 arcs", True), ("Larger", False)):
        own = [r for r in records if is_small(r.result) == small][:: int([*sys.argv, 1][2])]
        with ProcessPoolExecutor() as pool:
            seconds, found = zip(
                *pool.map(measure, [r.result for r in own], chunksize=20), strict=True
            )
        faulty = [record.index for record, kinds in zip(own, found, strict=True) if kinds]
        clean = len(own) - len(faulty)
        print(f"{name}: {clean:,} of {len(own):,} ({clean / len(own):.2%}) have no collision.")
        print(f"  Median {1000 * np.median(seconds):.0f} ms, slowest {1000 * max(seconds):.0f} ms.")
        print(f"  By kind: {dict(Counter(kind for kinds in found for kind in kinds))}")
        print(f"  First such models: {faulty[:12]}")
