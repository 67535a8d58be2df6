"""Draw COMPADRE's models at a journal's widths, and count the figures that could be printed.

python tests/benchmarks/collisions.py COMPADRE.RData [every how many]
"""

import os
import sys
import time
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
sys.path.insert(0, str(Path(__file__).parent.parent))


def measure(width, result):
    from support.geometry import Figure

    warnings.simplefilter("ignore")
    start = time.perf_counter()
    svg = result.diagram(width=f"{width}mm").pipe("svg")
    seconds, figure = time.perf_counter() - start, Figure(svg)
    return seconds, figure.faults(width), "Not drawn" in figure.text


if __name__ == "__main__":
    import lifecycle_graph as lcg

    if len(sys.argv) < 2:
        sys.exit(__doc__)
    records = [record for record in lcg.batch(sys.argv[1], loops=False) if record.result]
    for width, sizes in ((170, range(13)), (85, range(7)), (170, range(13, 5001))):
        chosen = [r for r in records if len(r.result.model.stages) in sizes][
            :: int([*sys.argv, 1][2])
        ]
        with ProcessPoolExecutor() as pool:
            found = pool.map(partial(measure, width), [r.result for r in chosen], chunksize=10)
            seconds, faults, partial_ones = zip(*found, strict=True)
        faulty = [record.index for record, kinds in zip(chosen, faults, strict=True) if kinds]
        good = len(chosen) - len(faulty)
        print(
            f"{sizes[0]} to {sizes[-1]} stages at {width} mm: {good:,} of {len(chosen):,} "
            f"({good / len(chosen):.1%})."
        )
        print(f"  {sum(partial_ones):,} leave out some arcs.")
        print(
            f"  Median {1000 * sorted(seconds)[len(seconds) // 2]:.0f} ms, slowest "
            f"{max(seconds):.1f} s."
        )
        print(f"  {dict(Counter(kind for kinds in faults for kind in kinds))}, as in {faulty[:12]}")
