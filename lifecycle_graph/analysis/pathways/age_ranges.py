"""Ages at reproduction, summed into a few round ranges that several models can share."""

from collections.abc import Sequence
from itertools import count as counting
from typing import NamedTuple

import numpy as np

from ...values.types import Array
from .lives import Life, Lives, elasticities_of

_SHOWN = 0.95
_FOREVER = 10**9


class AgeRanges(NamedTuple):
    """The ranges count in the longest step of the models that share them."""

    ranges: list[range]
    unit: float | None
    """That step in years, if any of the models has one."""

    @property
    def heading(self) -> str:
        return f"Age at reproduction ({'years' if self.unit else 'steps'})"

    @property
    def names(self) -> list[str]:
        return list(map(self._name, self.ranges))

    def _name(self, ages: range) -> str:
        unit = self.unit or 1
        after, until = (ages.start - 1) * unit, (ages.stop - 1) * unit
        if ages.stop == _FOREVER:
            return f"over {after:.4g}" if after else "any"
        if unit % 1:
            return f"over {after:.4g}, to {until:.4g}" if len(ages) > 1 else f"{until:.4g}"
        return f"{after + 1:.0f}–{until:.0f}" if until > after + 1 else f"{until:.0f}"

    def slices(self, lives: Lives) -> list[slice]:
        """The rows of one model's ages that fall in each range."""
        scale = _steps_in(self.unit, lives)
        ends = ((ages.start - 1, ages.stop - 1) for ages in self.ranges)
        return [slice(*(int(age * scale + 1e-9) for age in pair)) for pair in ends]

    @property
    def open_ended(self) -> bool:
        return self.ranges[-1].stop == _FOREVER


def _step_of(lives: Lives) -> float | None:
    return lives.model.step_in_years if lives.model else None


def _steps_in(unit: float | None, lives: Lives) -> float:
    return (unit or 1) / (_step_of(lives) or 1)


def common_unit(columns: Sequence[Lives]) -> float | None:
    steps = list(map(_step_of, columns))
    return max(step or 1 for step in steps) if any(steps) else None


def in_units(lives: Lives, unit: float | None) -> Array:
    """The elasticity of each age, in a step that is at least as long as the model's own."""
    ages = np.ceil(np.arange(1, len(lives) + 1) / _steps_in(unit, lives) - 1e-9).astype(int)
    return np.bincount(ages - 1, elasticities_of(lives.rows)).astype(float)


def age_ranges(columns: Sequence[Lives], most: int) -> AgeRanges:
    """Even, round ranges that hold nearly all of each column's elasticity, and then the rest."""
    unit = common_unit(columns)
    if not all(columns):
        return AgeRanges([range(1, _FOREVER)], unit)
    shares = [in_units(lives, unit) for lives in columns]
    # A range must not reach beyond the ages that are listed, where older ones hold something.
    cut = (int(len(lives) / _steps_in(unit, lives)) for lives in columns if lives.unlisted > 1e-9)
    known = min(cut, default=_FOREVER)
    youngest = min(int((own > 0).argmax()) + 1 for own in shares)
    reach = oldest = max(map(len, shares))
    if oldest - youngest >= most:
        reach = max(min(int(own.cumsum().searchsorted(_SHOWN)) + 1, len(own)) for own in shares)
    # One row is kept for the rest, unless there is none.
    room = max(most - 1, 1) + (1 if reach == oldest else 0)
    widths = (digit * 10**power for power in counting() for digit in (1, 2, 5))
    width = next(w for w in widths if (reach - 1) // w - (youngest - 1) // w < room)
    starts = range((youngest - 1) // width * width + 1, reach + 1, width)
    ranges = [range(start, min(start + width, known + 1)) for start in starts if start <= known]
    ranges = ranges or [range(1, known + 1)]
    if ranges[-1].stop <= oldest or known < _FOREVER:
        ranges.append(range(ranges[-1].stop, _FOREVER))
    return AgeRanges(ranges, unit)


def in_age_ranges(lives: Lives, ranges: AgeRanges) -> list[Life]:
    """The last range, if it is open, includes the unlisted ages."""
    rows: list[Life] = []
    for name, ages in zip(ranges.names, ranges.slices(lives), strict=True):
        part = lives[ages]
        generations = sum(row.generations for row in part)
        cycles = sum(row.generations * (row.duration or 0) for row in part)
        duration = cycles / generations if generations else None
        rows.append(Life(name, sum(row.elasticity for row in part), generations, duration))
    if ranges.open_ended and lives.unlisted > 1e-9:
        rest = 1 - sum(earlier.generations for earlier in rows[:-1])
        rows[-1] = Life(rows[-1].name, rows[-1].elasticity + lives.unlisted, rest, None)
    return rows
