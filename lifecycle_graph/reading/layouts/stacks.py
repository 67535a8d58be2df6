"""Several matrices that share one header or one column of labels, with no gap between them."""

import re
from dataclasses import replace

import numpy as np

from ...errors import FileError, ShapeError
from ...stages.labels import GROUPING, simplified
from ...stages.names import distinct
from ...text.lists import quoted
from ..cells import Grid, Kind, blanks_among, zeros_detail
from ..entry import Entry, left_out
from .block import Block
from .direction import stated_direction
from .headed import Headed
from .summaries import is_summary

_EDGE = 12  # Row labels are sought among this many first and last columns.
_MEASURED = re.compile("n|count|total|marked|alive|deaths|births|survival|fecundity|mean|s[de]")
_SIDES = {"stage", "age", "class", "size", "to", "row"}


def stacked_entries(table: Headed) -> list[Entry] | None:
    grid, top, rows = table.grid, table.top, table.rows
    if not table.may_be_stack:
        return None
    header = [simplified(grid.text(top, column)) for column in range(grid.width)]
    edges = [c for c in range(grid.width) if not _EDGE <= c < grid.width - _EDGE]
    for side in edges if len(rows) > 1 else ():
        first, names = (
            simplified(grid.text(rows[0], side)),
            [*header[:side], "", *header[side + 1 :]],
        )
        if grid.kinds[top, side] > Kind.TEXT or not any(first and first in n for n in names):
            continue
        labels = [simplified(grid.text(row, side)) for row in rows]
        shared = set(labels) & set(names) - {""}
        columns = [column for column, name in enumerate(names) if name in shared]
        worded = grid.kinds[top, columns] == Kind.TEXT
        # Numbers can match by chance, so they need to fill the header, under a named corner.
        headed = worded.all() or (header[side] and len(columns) == sum(map(bool, names[side:])))
        repeats = all(labels.count(label) > 1 for label in shared) and first in shared
        # A header that comes again under another corner starts a block of its own.
        if repeats and any(
            all(simplified(grid.text(r, c)) == header[c] for c in columns)
            for r in rows
            if worded.all()
        ):
            return None
        if headed and repeats and len(shared) == len(columns) > 1:
            pairs = zip(rows, labels, strict=True)
            kept = [
                row
                for row, label in pairs
                if label in shared or not is_summary(label or grid.text(row, 0))
            ]
            return _tall(grid, top, kept, side, columns)
        if wide := _wide(grid, top, rows, side, header, labels):
            return wide
    return None


def keyed_entries(table: Headed) -> list[Entry] | None:
    """A stack whose rows do not repeat the header's names, so only a year or site divides it."""
    grid, top, rows = table.grid, table.top, table.rows
    if not table.may_be_stack:
        return None
    header = [simplified(grid.text(top, column)) for column in range(grid.width)]
    keys = [column for column, name in enumerate(header) if name in GROUPING]
    side = next((column for column, name in enumerate(header) if name in _SIDES), None)
    start = max([*keys, side or 0]) + 1
    columns = [column for column in range(start, grid.width) if header[column]]
    if not keys or len(columns) < 2 or (grid.kinds[rows[0], columns] == Kind.TEXT).any():
        return None
    groups = _by_keys(grid, rows, keys, len(columns))
    if not groups or len(groups) < 2:
        return None
    values = np.nan_to_num(grid.values[np.ix_(rows, columns)])
    are_counts = (values == values.round()).all() and (values > 1).sum() > (values == 1).sum()
    if are_counts or any(_MEASURED.fullmatch(header[column]) for column in columns):
        names = quoted(grid.text(top, column) for column in columns)
        what = f"a table of {'counts' if are_counts else 'values'} in {names}, which are no stages"
        return [left_out(what, grid.range(rows, columns))]
    return _tall(grid, top, rows, side, columns)


def _tall(
    grid: Grid, top: int, rows: list[int], side: int | None, columns: list[int]
) -> list[Entry]:
    """Such as year, stage, and a column for each stage."""
    keys = [
        c
        for c in range(grid.width)
        if c != side
        and c not in columns
        and (c < columns[0] or simplified(grid.text(top, c)) in GROUPING)
    ]
    names = distinct([grid.text(top, c) for c in range(grid.width)])
    groups = _by_keys(grid, rows, keys, len(columns)) or _in_turn(grid, rows, side, len(columns))
    entries = []
    for group in groups:
        values = {c: {grid.text(row, c) for row in group} - {""} for c in keys}
        metadata = {names[c]: texts.pop() for c, texts in values.items() if len(texts) == 1}
        entry = _entry(grid, top, group, side, columns, " ".join(metadata.values()))
        entry.metadata = metadata
        if len(group) != len(columns):
            entry.error = ShapeError(
                f"These rows are {quoted(entry.rows or ())}, but there are {len(columns)} stages. "
                "Give each matrix a row for every stage."
            )
        entries.append(entry)
    unused = [
        c for c in range(grid.width) if c not in (side, *keys, *columns) and grid.text(top, c)
    ]
    entries += [left_out("not a stage", f"the column '{names[c]}'") for c in unused]
    direction = stated_direction(grid, Block(rows, columns), top, side)
    return [replace(entry, from_in_rows=direction) for entry in entries]


def _by_keys(grid: Grid, rows: list[int], keys: list[int], size: int) -> list[list[int]] | None:
    """The rows of a table that may have been sorted by stage, where the other columns tell."""
    telling = [c for c in keys if len({grid.text(row, c) for row in rows}) <= len(rows) / size]
    groups: dict[tuple[str, ...], list[int]] = {}
    for row in rows:
        groups.setdefault(tuple(grid.text(row, c) for c in telling), []).append(row)
    return list(groups.values()) if all(len(group) == size for group in groups.values()) else None


def _in_turn(grid: Grid, rows: list[int], side: int | None, size: int) -> list[list[int]]:
    """A matrix ends when it is full, or when a label comes again."""
    groups: list[list[int]] = []
    for row in rows:
        current = groups[-1] if groups else []
        repeated = side is not None and grid.text(row, side) in (
            grid.text(r, side) for r in current
        )
        if not current or repeated or len(current) == size:
            groups.append([row])
        else:
            current.append(row)
    return groups


def _wide(
    grid: Grid, top: int, rows: list[int], side: int, header: list[str], labels: list[str]
) -> list[Entry] | None:
    """Such as R's write.csv of a list, whose columns are X2001.seed, X2001.plant, X2002.seed…"""
    size, filled = len(rows), [c for c in range(side + 1, grid.width) if header[c]]
    if len(filled) < 2 * size or len(filled) % size or filled[-1] - side != len(filled):
        return None
    entries = []
    for start in range(0, len(filled), size):
        columns = filled[start : start + size]
        pairs = list(zip(columns, labels, strict=True))
        extras = {header[c].replace(label, "", 1) for c, label in pairs}
        if len(extras) > 1 or not all(label in header[c] for c, label in pairs):
            return None
        stage = re.escape(grid.text(rows[0], side))
        name = re.sub(rf"(?i)^X(?=\d)|[\W_]*{stage}[\W_]*", "", grid.text(top, columns[0]))
        above = " ".join(filter(None, (grid.text(top - 1, column) for column in columns)))
        entry = _entry(grid, top, rows, side, columns, above or name)
        entry.stages = entry.rows
        entries.append(entry)
    return entries


def _entry(
    grid: Grid, top: int, rows: list[int], side: int | None, columns: list[int], name: str
) -> Entry:
    kinds = grid.kinds[np.ix_(rows, columns)]
    problem = next(filter(None, (grid.problem(r, c) for r in rows for c in columns)), "")
    if (kinds == Kind.ABSENT).any():
        problem = "A row ends before its last entry. Write 0 where there is no transition."
    return Entry(
        {"rates": grid.values[np.ix_(rows, columns)]},
        name,
        tuple(grid.text(top, column) for column in columns),
        None if side is None else tuple(grid.text(row, side) for row in rows),
        place=grid.range(rows, columns),
        details=("under a shared header", *zeros_detail(kinds)),
        blanks=blanks_among(kinds),
        tabled=True,
        error=FileError(problem) if problem else None,
    )
