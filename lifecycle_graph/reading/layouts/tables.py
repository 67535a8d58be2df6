"""Tables with a header. A new layout is a function of a `Headed`, and a line in `LAYOUTS`."""

from collections.abc import Callable, Iterator

import numpy as np

from ..cells import Grid, Kind
from ..entry import Entry
from .headed import Headed
from .long_tables import long_entries
from .matrix_rows import bracket_entries, cell_entries
from .stacks import keyed_entries, stacked_entries

LAYOUTS: tuple[Callable[[Headed], list[Entry] | None], ...] = (
    cell_entries,
    stacked_entries,
    long_entries,
    keyed_entries,
    bracket_entries,
)
"""Tried in turn. Each gives None unless the table is of its kind."""

_ROWS_SEARCHED = 30


def table_entries(grid: Grid, column: str | None) -> list[Entry] | None:
    """None if the grid is no such table."""
    for table in _candidates(grid, column):
        for layout in LAYOUTS:
            if (entries := layout(table)) is not None:
                return entries
    return None


def _candidates(grid: Grid, column: str | None) -> Iterator[Headed]:
    """Each early row of words as the header of the rows below it."""
    filled = (grid.kinds > Kind.BLANK).sum(axis=1)
    lines = np.flatnonzero(filled).tolist()
    for index, top in enumerate(lines[: min(_ROWS_SEARCHED, len(lines) - 1)]):
        if not (grid.kinds[top] == Kind.TEXT).any():
            continue
        header, below = [grid.text(top, c) for c in range(grid.width)], lines[index + 1 :]
        # Notes below have a single cell, and joined files repeat their header.
        rows = [r for r in below if filled[r] > (filled[top] > 1) and not _repeats(grid, r, header)]
        if rows:
            yield Headed(grid, top, header, rows, below, column)


def _repeats(grid: Grid, row: int, header: list[str]) -> bool:
    return all(grid.text(row, column) == name for column, name in enumerate(header))
