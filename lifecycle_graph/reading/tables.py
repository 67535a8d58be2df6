"""Tables of many matrices: an arc to a row, or a whole matrix to a row."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import FileError, LifeCycleError, OptionError
from ..models.names import distinct
from ..wording import listing, quoted
from .brackets import bracket_matrix
from .cells import Grid, Kind, zeros_detail
from .entry import Entry
from .long_tables import long_entries
from .parts import part_named
from .stacks import stacked_entries
from .summaries import is_total

_ROWS_SEARCHED = 30
_CELL_NAME = re.compile(r"([A-Za-z]+)[_.\[(]?(\d+)(?:[_.,](\d+))?[\])]?")
_NUMBERS_IN_BRACKETS = re.compile(r"\[[-+−.,;\s\d\[\]eENAa]+\]")
_NAMING = ("SpeciesAccepted", "SpeciesAuthor")
_MOST_NAME_PARTS = 4
_NO_COLUMN = -1


def table_entries(grid: Grid, column: str | None) -> list[Entry] | None:
    """None if the grid is no such table."""
    filled = (grid.kinds > Kind.BLANK).sum(axis=1)
    lines = np.flatnonzero(filled).tolist()
    for index, top in enumerate(lines[: min(_ROWS_SEARCHED, len(lines) - 1)]):
        if not (words := (grid.kinds[top] == Kind.TEXT).sum()):
            continue
        header = [grid.text(top, c) for c in range(grid.width)]
        # Notes below have a single cell, and joined files repeat their header.
        rows = [
            row
            for row in lines[index + 1 :]
            if filled[row] > (filled[top] > 1) and not _repeats(grid, row, header)
        ]
        if not rows:
            continue
        if (arcs := long_entries(grid, header, rows, column)) is not None:
            return arcs
        unbroken = rows == lines[index + 1 : index + 1 + len(rows)]
        if unbroken and not column and (stack := stacked_entries(grid, top, rows)):
            return stack
        if words < filled[top]:
            continue
        labelled = any(grid.text(rows[0], 0) == name != "" for name in header)
        if not labelled and (cells := _cell_columns(header)):
            dated = [row for row in lines[index + 1 :] if Kind.NUMBER in grid.kinds[row]]
            return _by_cells(grid, header, sorted({*rows, *dated}), cells)
        bracketed = [c for c in range(grid.width) if header[c] and _has_matrix(grid, rows, c)]
        if bracketed and not header[bracketed[0]].startswith("["):
            return _by_brackets(grid, header, rows, bracketed, column)
    return None


def _repeats(grid: Grid, row: int, header: list[str]) -> bool:
    return all(grid.text(row, column) == name for column, name in enumerate(header))


def _has_matrix(grid: Grid, rows: list[int], column: int) -> bool:
    texts = [grid.text(row, column) for row in rows[:3]]
    return any(_NUMBERS_IN_BRACKETS.fullmatch(t) and len(re.split("[ ,;]+", t)) > 2 for t in texts)


def _cell_columns(header: list[str]) -> dict[str, np.ndarray]:
    """By part, the column of each entry, from names such as a11, a12 … or a1_10."""
    by_prefix: dict[str, list[tuple[int, str, str]]] = {}
    for column, name in enumerate(header):
        if match := _CELL_NAME.fullmatch(name):
            by_prefix.setdefault(match[1], []).append((column, match[2], match[3] or ""))
    layouts = ((prefix, _layout(prefix, cells)) for prefix, cells in by_prefix.items())
    found = {prefix: columns for prefix, columns in layouts if columns is not None}
    if len(found) == 1:
        return {"rates": next(iter(found.values()))}
    parts = {part_named(prefix) or "": columns for prefix, columns in found.items()}
    if "" in parts or len(parts) < len(found):
        raise FileError(f"There are entries named {quoted(found)}. Keep one set, or a, u, f and c.")
    return parts


def _layout(prefix: str, cells: list[tuple[int, str, str]]) -> np.ndarray | None:
    """The column of each entry, given each column's one or two numbers."""
    size = math.isqrt(len(cells))
    names = [f"{int(a)},{int(b)}" if b else a for _, a, b in cells]
    if size > 1 and size**2 == len(cells):
        pairs = [(row, column) for row in range(1, size + 1) for column in range(1, size + 1)]
        wanted = [f"{r},{c}" if cells[0][2] else f"{r}{c}" for r, c in pairs]
        columns = np.array([column for column, _, _ in cells]).reshape(size, size)
        # From ten stages on, a111 is both (1, 11) and (11, 1), and only the order tells.
        if names == wanted:
            return columns
        if names == np.array(wanted).reshape(size, size).T.ravel().tolist():
            return columns.T
        if sorted(names) == sorted(wanted) and len(set(names)) == len(names):
            return columns.ravel()[[names.index(name) for name in wanted]].reshape(size, size)
    return _sparse_layout(cells) if part_named(prefix) == "rates" else None


def _sparse_layout(cells: list[tuple[int, str, str]]) -> np.ndarray | None:
    """Columns for just the entries that are not 0, as in a13, a21, a32, a33."""
    if not all(len(a) == 2 or 0 < len(b) <= 3 >= len(a) for _, a, b in cells):
        return None
    places = {(int(a), int(b)) if b else (int(a[0]), int(a[1])): c for c, a, b in cells}
    stages = {index for place in places for index in place}
    if not len(places) == len(cells) >= len(stages) > 1 or max(stages) != len(stages - {0}):
        return None
    columns = np.full((max(stages),) * 2, _NO_COLUMN)
    for (row, column), own in places.items():
        columns[row - 1, column - 1] = own
    return None if 0 in stages else columns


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
    taken = {int(column) for columns in cells.values() for column in columns.flat} - {_NO_COLUMN}
    order = sorted(taken)
    entries: list[Entry] = []
    detail = f"entries {header[order[0]]} to {header[order[-1]]}"
    absent = sum(int((columns == _NO_COLUMN).sum()) for columns in cells.values())
    for row in rows:
        entry = _row_entry(grid, header, row, taken, detail)
        if any(map(is_total, entry.metadata.values())):
            for earlier in entries:
                earlier.details += ("a row of totals is left out",)
            continue
        kinds = grid.kinds[row, order]
        # A row with no number at all is a year without data, not a matrix of zeros.
        values = grid.values[row] + (0.0 if (kinds == Kind.NUMBER).any() else np.nan)
        entry.given = {key: np.append(values, 0.0)[columns] for key, columns in cells.items()}
        entry.details += zeros_detail(kinds)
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
        detail += f" (not {listing(unused, last='or')}: --column chooses)"
    entries = []
    for row in rows:
        entry = _row_entry(grid, header, row, {*bracketed, *joined}, detail)
        try:
            entry.given = _bracket_matrices(grid, row, parts)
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
        "which has the projection matrices with --column."
    )


def _bracket_matrices(grid: Grid, row: int, parts: dict[str, int]) -> dict[str, Any]:
    given = {}
    for key, column in parts.items():
        text = grid.text(row, column)
        if text.startswith("[") and text.endswith("]"):
            given[key] = bracket_matrix(text, flat=True)
        elif grid.kinds[row, column] == Kind.TEXT:
            raise FileError(
                f"Cell {grid.name(row, column)} is not a matrix in brackets. Complete it."
            )
        else:
            given[key] = np.full((1, 1), np.nan)
    return given
