"""A whole matrix to a row: an entry in each column, or all of it in one cell."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import FileError, LifeCycleError, OptionError
from ...stages.names import distinct
from ...text.lists import listing, quoted
from ...text.option_names import option
from ..brackets import bracket_matrix
from ..cells import Grid, Kind, blanks_among, zeros_detail
from ..entry import Entry
from ..parts import part_named
from .entry_columns import NO_COLUMN, entry_columns
from .headed import Headed
from .summaries import is_total

_NUMBERS_IN_BRACKETS = re.compile(r"\[[-+−.,;\s\d\[\]eENAa]+\]")
_NAMING = ("SpeciesAccepted", "SpeciesAuthor")
_MOST_NAME_PARTS = 4


def cell_entries(table: Headed) -> list[Entry] | None:
    grid, header = table.grid, table.header
    labelled = any(grid.text(table.rows[0], 0) == name != "" for name in header)
    if labelled or not table.all_words or not (cells := entry_columns(header)):
        return None
    dated = [row for row in table.below if Kind.NUMBER in grid.kinds[row]]
    return _by_cells(grid, header, sorted({*table.rows, *dated}), cells)


def bracket_entries(table: Headed) -> list[Entry] | None:
    grid, _, header, rows, _, column = table
    if not table.all_words:
        return None
    bracketed = [c for c in range(grid.width) if header[c] and _has_matrix(grid, rows, c)]
    if not bracketed or header[bracketed[0]].startswith("["):
        return None
    return _by_brackets(grid, header, rows, bracketed, column)


def _has_matrix(grid: Grid, rows: list[int], column: int) -> bool:
    texts = [grid.text(row, column) for row in rows[:3]]
    return any(_NUMBERS_IN_BRACKETS.fullmatch(t) and len(re.split("[ ,;]+", t)) > 2 for t in texts)


def _row_entry(grid: Grid, header: list[str], row: int, taken: set[int], detail: str) -> Entry:
    names = distinct(header)
    columns = [c for c in range(grid.width) if c not in taken and header[c]]
    metadata: dict[str, Any] = {names[c]: grid.text(row, c) for c in columns}
    parts = [metadata[key] for key in _NAMING if key in metadata][:1] or list(metadata.values())
    name = " ".join(parts[:_MOST_NAME_PARTS])
    place = f"row {row + grid.top + 1}"
    return Entry({}, name, metadata=metadata, place=place, details=(detail,), tabled=True)


def _by_cells(
    grid: Grid, header: list[str], rows: list[int], cells: dict[str, np.ndarray]
) -> list[Entry]:
    taken = {int(column) for columns in cells.values() for column in columns.flat} - {NO_COLUMN}
    order = sorted(taken)
    entries: list[Entry] = []
    detail = f"entries {header[order[0]]} to {header[order[-1]]}"
    absent = sum(int((columns == NO_COLUMN).sum()) for columns in cells.values())
    for row in rows:
        entry = _row_entry(grid, header, row, taken, detail)
        if any(map(is_total, entry.metadata.values())):
            for earlier in entries:
                earlier.details += ("a row of totals is left out",)
            continue
        kinds = grid.kinds[row, order]
        # A row with no number at all is a year without data, not a matrix of zeros.
        values = grid.values[row] + (0.0 if (kinds == Kind.NUMBER).any() else np.nan)
        entry.arrays = {key: np.append(values, 0.0)[columns] for key, columns in cells.items()}
        entry.heading = re.sub(r"[\W\d_]", "", header[order[0]]) if len(cells) == 1 else ""
        entry.details += zeros_detail(kinds)
        entry.blanks = blanks_among(kinds)
        if absent:
            entry.warnings = (
                f"The table has no column for {absent} of a matrix's entries. They are read as 0.",
            )
        if problem := next(filter(None, (grid.problem(row, column) for column in order)), None):
            entry.error = FileError(problem)
        elif (kinds == Kind.ABSENT).any():
            entry.error = FileError("The row ends before its last entry. Complete it.")
        entries.append(entry)
    return entries


def _by_brackets(
    grid: Grid, header: list[str], rows: list[int], bracketed: list[int], wanted: str | None
) -> list[Entry]:
    parts = _bracket_parts(header, bracketed, wanted)
    joined = [c for c in range(grid.width) if any("||" in grid.text(row, c) for row in rows[:20])]
    naming = next((c for c in joined if "author" in header[c].casefold()), next(iter(joined), None))
    detail = f"column {listing(header[c] for c in parts.values())}"
    if unused := [header[c] for c in bracketed if c not in parts.values()]:
        detail += f" (not {listing(unused, last='or')}: {option('column')} chooses)"
    entries = []
    for row in rows:
        entry = _row_entry(grid, header, row, {*bracketed, *joined}, detail)
        try:
            entry.arrays = _bracket_matrices(grid, row, parts)
        except LifeCycleError as error:
            entry.error = error
        if naming is not None:
            names = re.sub(r"^\[(.*)\]$", r"\1", grid.text(row, naming)).split("||")
            entry.stages = entry.rows = tuple(name.strip() for name in names)
        entries.append(entry)
    return entries


def _bracket_parts(
    header: Sequence[str], bracketed: list[int], wanted: str | None
) -> dict[str, int]:
    if wanted is not None:
        if wanted not in (names := [header[c] for c in bracketed]):
            raise OptionError(f"No column of matrices is called {wanted!r}. Use {quoted(names)}.")
        return {"rates": header.index(wanted)}
    parts = {key: c for c in bracketed if (key := part_named(header[c]))}
    if {"survival", "fecundity"} <= parts.keys():
        return parts
    if "rates" in parts or len(bracketed) == 1:
        return {"rates": parts.get("rates", bracketed[0])}
    raise OptionError(
        f"The columns {quoted(header[c] for c in bracketed)} all hold numbers in brackets. Say "
        f"which has the projection matrices with {option('column')}."
    )


def _bracket_matrices(grid: Grid, row: int, parts: dict[str, int]) -> dict[str, Any]:
    arrays = {}
    for key, column in parts.items():
        text = grid.text(row, column)
        if text.startswith("[") and text.endswith("]"):
            arrays[key] = bracket_matrix(text, flat=True)
        elif grid.kinds[row, column] == Kind.TEXT:
            raise FileError(
                f"Cell {grid.name(row, column)} is not a matrix in brackets. Complete it."
            )
        else:
            arrays[key] = np.full((1, 1), np.nan)
    return arrays
