"""Ages at reproduction, summed into a few round ranges."""

from collections.abc import Sequence
from itertools import count as counting

from .lives import Life, Lives, elasticities_of

_SHOWN = 0.95
_FOREVER = 10**9


def age_ranges(columns: Sequence[Lives], most: int) -> list[range]:
    """Even, round ranges that hold nearly all of each column's elasticity, and then the rest."""
    if not all(columns):
        return [range(1, _FOREVER)]
    # A range must not reach beyond the ages that are listed, where older ones hold something.
    known = min((len(lives) for lives in columns if lives.unlisted > 1e-9), default=_FOREVER)
    youngest = min(next((r.age or 1 for r in lives if r.elasticity), 1) for lives in columns)
    reach = oldest = max(map(len, columns))
    if oldest - youngest >= most:
        sums = (elasticities_of(lives.rows).cumsum() for lives in columns)
        reach = max(min(int(held.searchsorted(_SHOWN)) + 1, len(held)) for held in sums)
    # One row is kept for the rest, unless there is none.
    room = max(most - 1, 1) + (1 if reach == oldest else 0)
    widths = (digit * 10**power for power in counting() for digit in (1, 2, 5))
    width = next(w for w in widths if (reach - 1) // w - (youngest - 1) // w < room)
    starts = range((youngest - 1) // width * width + 1, reach + 1, width)
    ranges = [range(start, min(start + width, known + 1)) for start in starts if start <= known]
    ranges = ranges or [range(1, known + 1)]
    if ranges[-1].stop <= oldest or known < _FOREVER:
        ranges.append(range(ranges[-1].stop, _FOREVER))
    return ranges


def in_age_ranges(lives: Lives, ranges: Sequence[range]) -> list[Life]:
    """The last range, if it is open, includes the unlisted ages."""
    rows: list[Life] = []
    for ages in ranges:
        part = lives[ages.start - 1 : ages.stop - 1]
        elasticity = sum(row.elasticity for row in part)
        generations = sum(row.generations for row in part)
        cycles = sum(row.generations * (row.duration or 0) for row in part)
        name = f"{ages.start}–{ages.stop - 1}" if len(ages) > 1 else str(ages.start)
        if ages.stop == _FOREVER:
            name = f"over {ages.start - 1}" if ages.start > 1 else "any"
        row = Life(name, elasticity, generations, cycles / generations if generations else None)
        if ages.stop == _FOREVER and lives.unlisted > 1e-9:
            rest = 1 - sum(earlier.generations for earlier in rows)
            row = Life(name, elasticity + lives.unlisted, rest, None)
        rows.append(row)
    return rows
