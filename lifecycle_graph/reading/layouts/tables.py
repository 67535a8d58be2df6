"""Tables with a header. A new layout is a function of a `Headed`, and a line in `LAYOUTS`."""

from collections.abc import Callable, Iterator

import numpy as np

from ..cells import Grid, Kind
from ..entry import Entry, left_out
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
                return entries + _unused(table, entries)
    return None


def _unused(table: Headed, entries: list[Entry]) -> list[Entry]:
    """Numbers above the header, on lines of their own below it, or in columns with no name."""
    grid = table.grid
    numbers = grid.kinds == Kind.NUMBER
    above = np.flatnonzero(numbers[: table.top].any(axis=1)).tolist()
    columns = np.flatnonzero(numbers[above].any(axis=0)).tolist()
    found = (
        [left_out("above the table", grid.range(above, columns), (len(above), len(columns)))]
        if above
        else []
    )
    for row in sorted(set(table.below) - set(table.rows)):
        if numbers[row].any() and not any(
            entry.place == f"row {row + grid.top + 1}" for entry in entries
        ):
            found.append(left_out("a number", f"row {row + grid.top + 1}"))
    for column, name in enumerate(table.header):
        if column and not name and numbers[table.rows, column].any():
            found.append(left_out("a column with no name", grid.range(table.rows, [column])))
    return found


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
