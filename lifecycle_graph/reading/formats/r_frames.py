"""R's data frames, read as the table that write.csv would make, with what their factors say."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import LifeCycleError, OptionError
from ..entry import Entry, left_out
from ..field.tables import field_entries
from ..layouts.sheets import sheet_entries
from ..limits import refuse_vast
from ..options import ReadOptions, read_options
from .r_values import RValue


def frame_entries(frame: RValue, options: ReadOptions) -> list[Entry]:
    columns = [(name, column.cells()) for name, column in frame.members()]
    numeric = sum(
        column.kind != "text" and "levels" not in column.attributes for column in frame.value
    )
    if (names := frame.attribute("row.names")).kind == "text":
        columns.insert(0, ("", names.cells()))
    height = max((len(cells) for _, cells in columns), default=0)
    refuse_vast(height, len(columns))
    if any(len(cells) != height for _, cells in columns):
        return [left_out("a table with columns that hold lists or tables")]
    rows: list[Sequence[Any]] = [[name for name, _ in columns]]
    rows += zip(*([_cell(cell) for cell in cells] for _, cells in columns), strict=True)
    factors = {name: c.attribute("levels").labels() or () for name, c in frame.members()}
    if (field := field_entries(rows, options, factors, first_row=0)) is not None:
        return field
    what = f"a table of {height:,} rows and {len(frame.value):,} columns"
    try:
        found = sheet_entries(rows, read_options({"column": options["column"]}))
    except OptionError as error:
        return [left_out(str(error).rstrip("."))]
    except LifeCycleError as error:
        return [left_out(f"{what}: {str(error).rstrip('.')}", extent=(height, numeric))]
    if not any(entry.tabled for entry in found):
        square = [entry for entry in found if _fills(entry, height)]
        if len(square) != 1 or any(min(e.shape) > 1 for e in found if e is not square[0]):
            return [left_out(what, extent=(height, numeric))]
        found = [entry for entry in found if entry is square[0] or entry.reason]
    for entry in found:
        entry.name, entry.place = (
            (entry.name, f" {entry.place}") if entry.tabled or entry.reason else ("", "")
        )
    return in_factor_order(found, frame)


def _fills(entry: Entry, height: int) -> bool:
    """Whether a block is the whole frame, but for its totals and the like."""
    trimmed = any("left out" in detail for detail in entry.details)
    rows, columns = entry.shape
    return not entry.reason and rows == columns and (rows == height or trimmed)


def _cell(cell: Any) -> Any:
    return "NA" if cell is None else int(cell) if isinstance(cell, bool) else cell


def _alphabetical(levels: tuple[str, ...]) -> bool:
    """Such an order is R's default, and nobody's choice."""
    return list(levels) in (sorted(levels), sorted(levels, key=str.casefold))


def in_factor_order(entries: list[Entry], frame: RValue) -> list[Entry]:
    """Stages and seasons, in the order of the frame's factors."""
    factors = {
        name: levels for name, c in frame.members() if (levels := c.attribute("levels").labels())
    }
    for entry in entries:
        stages = entry.stages or ()
        if not entry.sparse or entry.error:
            continue
        levels = next((names for names in factors.values() if set(stages) <= set(names)), None)
        if levels and not (_alphabetical(levels) and any(s[-1:].isdigit() for s in stages)):
            order = sorted(range(len(stages)), key=[levels.index(s) for s in stages].__getitem__)
            entry.arrays = {key: m[np.ix_(order, order)] for key, m in entry.arrays.items()}
            entry.stages = entry.rows = tuple(stages[index] for index in order)
            entry.unordered &= _alphabetical(levels)
    for name, levels in factors.items():
        used = [entry for entry in entries if not entry.reason]
        if not _alphabetical(levels) and all(e.metadata.get(name) in levels for e in used):
            # Seasons follow their factor, within the years as they come.
            rest = [
                tuple(v for k, v in e.metadata.items() if k != name and not isinstance(v, float))
                for e in used
            ]
            first = {key: at for at, key in reversed(list(enumerate(rest)))}
            ranks = [
                (first[key], levels.index(e.metadata[name]))
                for key, e in zip(rest, used, strict=True)
            ]
            order = sorted(range(len(used)), key=ranks.__getitem__)
            entries = [*(used[index] for index in order), *(e for e in entries if e.reason)]
    return entries
