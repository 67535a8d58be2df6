"""Runs of years that leave nobody alive. Only the pattern of zeros matters."""

import numpy as np

from ..models import StochasticModel
from ..models.environment import Years
from ..text.lists import listing
from ..values.types import Mask

_MOST_PRODUCTS = 20_000
_YEARS_NAMED = 5


def death(patterns: Mask, years: Years, repeating: bool) -> int | None:
    """The step, from 0, that leaves nobody alive whatever the start."""
    alive = np.ones(patterns.shape[1], dtype=bool)
    for step in range((len(alive) if repeating else 1) * len(years)):
        alive = patterns[years[step % len(years)]] @ alive
        if not alive.any():
            return step
    return None


def fatal_years(model: StochasticModel, patterns: Mask) -> list[int] | None:
    """A shortest run of years that can be drawn and kills everybody, within a bounded search."""
    possible = np.flatnonzero(model.probabilities > 0).tolist()
    queue: list[tuple[Mask, list[int]]] = [(np.ones(len(model.stages), dtype=bool), [])]
    seen = set()
    for done, (alive, years) in enumerate(queue):
        if done * len(possible) > _MOST_PRODUCTS:
            break
        for year in possible:
            if years and model.environment is not None and not model.environment[year, years[-1]]:
                continue
            left = patterns[year][:, alive].any(axis=1)
            if not left.any():
                return [*years, year]
            if (state := (left.tobytes(), model.environment is not None and year)) not in seen:
                seen.add(state)
                queue.append((left, [*years, year]))
    return None


def ending(model: StochasticModel, years: list[int]) -> str:
    """Such as "'dry', 'dry' then 'fire'"."""
    names = (f"'{model.year_names[year]}'" for year in years[-_YEARS_NAMED:])
    return listing(names, last="then")
