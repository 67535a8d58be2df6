"""A table with a column for each census, such as H16 and H17, stacked into a row for each."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import FileError
from ..selection import same
from .records import Coded, Records, joined_columns

INDIVIDUAL = "row of the file"
BARE = "stage"
"""The stem of columns that are named by their year alone."""

_YEAR_LAST = re.compile(r"(?P<stem>|[^\W\d].*?)[ _.(-]*(?P<year>\d{1,4})\)?")
_CALENDAR = range(1800, 2200)
_YEAR_FIRST = re.compile(r"X?(?P<year>\d{4})[ _.-]*(?P<stem>\D.*)?")

Stems = dict[str, dict[int, int]]
"""For each stem, its column in each year."""


def stems_in(header: Sequence[str]) -> Stems:
    """Years of two digits get four, if other columns have them so."""
    matches = [_YEAR_FIRST.fullmatch(name) or _YEAR_LAST.fullmatch(name) for name in header]
    years = {int(match["year"]) for match in matches if match}
    whole = {year % 100: year for year in years if year > 1000}
    wraps = any(year < 30 for year in years) and any(70 < year < 100 for year in years)
    stems: Stems = {}
    for column, match in enumerate(matches):
        if not match or not (match["stem"] or int(match["year"]) in _CALENDAR):
            continue
        year, stem = int(match["year"]), match["stem"] or BARE
        if len(match["year"]) == 2:
            year = whole.get(year, year + (1900 if year > 70 else 2000) if wraps else year)
        stem = next((known for known in stems if same(known, stem)), stem)
        # A repeat is refused only if it is used.
        stems.setdefault(stem, {})[year] = -1 if year in stems.get(stem, ()) else column
    return stems


def stacked(records: Records, stem: str) -> Records:
    """Other columns with the years of `stem` are stacked too, and the rest are repeated."""
    stems, size = stems_in(records.header), len(records)
    years = sorted(stems[stem])
    fitting = {name: own for name, own in stems.items() if own.keys() & set(years)}
    used = {column for own in fitting.values() for column in own.values()}
    # A column that has the name of a stem would hide it.
    plain = [c for c, name in enumerate(records.header) if c not in used and name not in fitting]
    time = "census" if any(same(name, "year") for name in records.header) else "year"
    header = [INDIVIDUAL, time, *fitting, *(records.header[column] for column in plain)]

    def yearly(name: str, own: Mapping[int, int]) -> Coded:
        if -1 in own.values():
            raise FileError(f"Two columns give '{name}' for one year. Remove or rename one.")
        missing = Coded(["NA"], np.zeros(size, dtype=np.intp))
        return joined_columns([records.coded(own[y]) if y in own else missing for y in years])

    def column(position: int) -> Coded:
        if position == 0:
            return Coded(list(map(str, records.lines)), np.tile(np.arange(size), len(years)))
        if position == 1:
            return Coded(list(map(str, years)), np.arange(len(years)).repeat(size))
        if (name := header[position]) in fitting:
            return yearly(name, fitting[name])
        texts, codes = records.coded(plain[position - 2 - len(fitting)])
        return Coded(texts, np.tile(codes, len(years)))

    levels = {
        n: records.levels.get(records.header[min(c.values())], ()) for n, c in fitting.items()
    }
    lines = np.tile(records.lines, len(years))
    return Records(header, lines, column, records.options, {**records.levels, **levels})
