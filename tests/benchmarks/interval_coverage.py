"""How often 95% intervals cover the truth, in censuses simulated from known models.

    python tests/benchmarks/interval_coverage.py MODELS.json [CENSUSES]

MODELS.json has a "survival" and a "fecundity" matrix under each name. A census whose own matrix has
no loop, or parts that tie, gets no interval; those are counted apart.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import lifecycle_graph as lcg

DRAWS = 600


def census(survival, fecundity, size, random):
    stages = np.arange(len(survival)).repeat(size)
    limits = survival.cumsum(axis=0)[:, stages]
    fates = (random.random(len(stages)) > limits).sum(axis=0)
    names = [f"s{stage + 1}" for stage in range(len(survival))]
    born = dict(zip(names, random.poisson(fecundity[:, stages]), strict=True))
    table = {"stage": np.array(names)[stages], "fate": np.array([*names, "dead"])[fates], **born}
    return lcg.from_census(table, stages=names)


def coverage(parts, size, censuses, random):
    truth = lcg.analyse(lcg.Model(**parts))
    survival, fecundity = (np.array(parts[kind]) for kind in ("survival", "fecundity"))
    covered = []
    for seed in range(censuses):
        try:
            found = lcg.intervals(census(survival, fecundity, size, random), draws=DRAWS, seed=seed)
        except (lcg.NoLoopsError, lcg.TiedComponentsError):
            continue
        ends = {
            loop.path: row.interval for loop, row in zip(found.cycles, found.loops, strict=True)
        }
        pairs = [(truth.growth_rate, found.growth_rate_interval)]
        pairs += [(loop.elasticity, ends.get(loop.path, (0, 0))) for loop in truth.loops[:3]]
        covered.append([low <= value <= high for value, (low, high) in pairs])
    return np.mean(covered, axis=0), censuses - len(covered)


def repeated_individuals(censuses, random, adults=40, years=8):
    """Adults whose fecundities differ for life; the dead are replaced by newcomers."""
    covered = []
    for seed in range(censuses):
        tags, quality, rows = np.arange(adults), random.gamma(2, 0.5, adults), []
        for year in range(years):
            alive = random.random(adults) < 0.9
            fates = np.where(alive, "a", "dead")
            rows += zip(
                tags, [year] * adults, ["a"] * adults, fates, random.poisson(quality), strict=True
            )
            tags = np.where(alive, tags, np.arange(adults) + (year + 1) * adults)
            quality = np.where(alive, quality, random.gamma(2, 0.5, adults))
        model = lcg.from_census(pd.DataFrame(rows, columns=["tag", "year", "stage", "fate", "a"]))
        low, high = lcg.intervals(model, draws=DRAWS, seed=seed).growth_rate_interval
        covered.append(low <= 1.9 <= high)
    return np.mean(covered)


if __name__ == "__main__":
    warnings.simplefilter("ignore", lcg.LifeCycleWarning)
    many, random = int(sys.argv[2]) if sys.argv[2:] else 300, np.random.default_rng(0)
    for name, parts in json.loads(Path(sys.argv[1]).read_text()).items():
        for size in (10, 20, 50):
            (growth, *loops), refused = coverage(parts, size, many, random)
            shares = ", ".join(f"{share:.0%}" for share in loops)
            print(
                f"{name}, {size} a stage: λ {growth:.0%}; largest loops {shares}; {refused} refused"
            )
    print(f"Repeated individuals: λ {repeated_individuals(many, random):.0%}")
