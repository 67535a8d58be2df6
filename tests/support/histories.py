"""Simulated individuals, and the same records in each layout that people keep."""

import numpy as np
import pandas as pd

STAGES = ["young", "small", "large"]
SURVIVAL = np.array([[0, 0, 0], [0.5, 0.4, 0.1], [0.1, 0.35, 0.7]])


def histories(seed, plants=150, years=4):
    """A row for each plant and year, up to the census that finds it dead."""
    random, rows = np.random.default_rng(seed), []
    for plant in range(plants):
        first, stage = random.integers(years - 1), random.integers(3)
        for year in range(first, years):
            fruits = random.poisson(stage) if stage < 3 else 0
            rows.append((plant, 2018 + year, [*STAGES, "dead"][stage], fruits))
            if stage == 3:
                break
            stage = random.choice(4, p=[*SURVIVAL[:, stage], 1 - SURVIVAL[:, stage].sum()])
    return pd.DataFrame(rows, columns=["plant", "year", "stage", "fruits"])


def side_by_side(long):
    """Paired by a plain loop."""
    stage_at = {(row.plant, row.year): row.stage for row in long.itertuples()}
    fates = [stage_at.get((row.plant, row.year + 1)) for row in long.itertuples()]
    return long.assign(fate=fates).dropna(subset="fate")


def by_year(long):
    wide = long.pivot(index="plant", columns="year", values=["stage", "fruits"])
    return wide.set_axis([f"{stem}_{year}" for stem, year in wide.columns], axis=1).reset_index()


def counted(pairs):
    """Survival, and the fruits of each stage, by plain counting."""
    sizes = pairs.groupby("stage").size()
    moves = pd.crosstab(pairs.fate, pairs.stage).reindex(STAGES, columns=STAGES, fill_value=0)
    return (moves / sizes)[STAGES].to_numpy(), pairs.groupby("stage").fruits.mean()[
        STAGES
    ].to_numpy()
