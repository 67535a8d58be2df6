"""A block as an entry: its numbers, labels and title, and any fault."""

import re
from collections import Counter

import numpy as np

from ...errors import FileError, LifeCycleError, ShapeError
from ...stages.labels import GROUPING, keys, marked_heads, simplified
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.types import Array
from ..cells import Grid, Kind, blanks_among, zeros_detail
from ..entry import Entry
from .block import Block, header_row, label_column
from .direction import is_heading, stated_direction, without_prefixes

_LINES_OF_TITLE = 4
_VITAL_RATE = re.compile(
    r"survival|survivorship|growth|stasis|shrinkage|fecundity|fertility|mortality|[lmpqsfnd]x"
)


def block_entry(grid: Grid, block: Block) -> Entry:
    rows, columns = block.rows, block.columns
    header, side = header_row(grid, block), label_column(grid, block)
    if block.labels:
        above = np.flatnonzero((grid.kinds[: rows[0]] > Kind.BLANK).any(axis=1))
        header = int(above[-1]) if block.labels in ("both", "columns") and len(above) else None
        side = columns[0] - 1 if block.labels in ("both", "rows") else None
    stages = None if header is None else tuple(grid.text(header, column) for column in columns)
    labels = None if side is None else tuple(_row_label(grid, row, side) for row in rows)
    labels = labels or (None if block.labels else _labels_at_right(grid, block, stages))
    kinds, values = grid.kinds[np.ix_(rows, columns)], grid.values[np.ix_(rows, columns)]
    sides = " and ".join(name for name, named in (("columns", stages), ("rows", labels)) if named)
    corner = "" if header is None or side is None else grid.text(header, side)
    doubt = block.doubt or ("" if block.labels else _other_table(stages, labels))
    return Entry(
        {"rates": values},
        _title(grid, block, header, side) or ("" if is_heading(corner) else corner),
        without_prefixes(stages),
        without_prefixes(labels),
        place=grid.range(rows, columns),
        details=(
            *block.details,
            f"labels on the {sides}" if sides else "no labels",
            *zeros_detail(kinds),
        ),
        warnings=() if block.labels else _years(values),
        error=FileError(doubt) if doubt else _fault(grid, block, kinds, values),
        blanks=blanks_among(kinds),
        captioned=True,
        from_in_rows=None if block.labels else stated_direction(grid, block, header, side),
    )


def _years(values: Array) -> tuple[str, ...]:
    first = values[:, 0]
    if len(first) < 2 or not ((first >= 1800) & (first <= 2200) & (first == first.round())).all():
        return ()
    return ("The first column looks like years, but is read as rates. Give the table a header.",)


def _labels_at_right(
    grid: Grid, block: Block, stages: tuple[str, ...] | None
) -> tuple[str, ...] | None:
    """Words there are usually notes, so they count only if they are the columns' labels."""
    words = tuple(grid.text(row, block.columns[-1] + 1) for row in block.rows)
    if marked_heads(words, stages) or marked_heads(stages, words):
        return words
    return words if stages and sorted(keys(words)) == sorted(keys(stages)) else None


def _other_table(stages: tuple[str, ...] | None, rows: tuple[str, ...] | None) -> str:
    for one, other in ((stages, rows), (rows, stages)):
        opposite = set(map(simplified, other or ()))
        rates = [
            s
            for s in one or ()
            if _VITAL_RATE.fullmatch(simplified(s)) and simplified(s) not in opposite
        ]
        keyed = [s for s in one or () if simplified(s) in GROUPING - opposite]
        if not keyed and one and not opposite & set(map(simplified, one)):
            keyed = list(one) if all(re.fullmatch("a[1-9][1-9]", s) for s in one) else []
        if keyed:
            return (
                f"With {quoted(keyed, 4)}, this looks like a table of several matrices, in a "
                "layout that cannot be read. If these are "
                f"stages, say so with {option('labels')}."
            )
        if rates:
            return (
                f"With {quoted(rates)}, this looks like a table of vital rates, not a projection "
                "matrix. Build the matrix from it; a model file can do so with formulas. If there "
                f"is a matrix in it, give its {option('range')} and {option('labels')}."
            )
    return ""


def _row_label(grid: Grid, row: int, column: int) -> str:
    """Spaces may have split "size 1" into a word and a number."""
    split = (
        grid.kinds[row, column] == Kind.NUMBER
        and column
        and grid.kinds[row, column - 1] == Kind.TEXT
    )
    return (
        f"{grid.text(row, column - 1)} {grid.text(row, column)}"
        if split
        else grid.text(row, column)
    )


def _title(grid: Grid, block: Block, header: int | None, side: int | None) -> str:
    top = block.rows[0] if header is None else header
    columns = range(block.columns[0] if side is None else side, block.columns[-1] + 1)
    for row in range(top - 1, max(-1, top - 1 - _LINES_OF_TITLE), -1):
        if (grid.kinds[row, block.columns] >= Kind.ZERO).sum() > max(1, len(block.columns) // 2):
            break
        words = " ".join(text for column in columns if (text := grid.text(row, column)))
        if words and not is_heading(words):
            return words.strip("#$`:=> ")
    return ""


def _fault(grid: Grid, block: Block, kinds: np.ndarray, values: Array) -> LifeCycleError | None:
    for row, column in np.argwhere((kinds == Kind.TEXT) | np.isnan(values)).tolist():
        if problem := grid.problem(block.rows[row], block.columns[column]):
            return FileError(problem)
    lengths = (kinds != Kind.ABSENT).sum(axis=1).tolist()
    if min(lengths) == len(block.columns):
        return None
    usual = max(Counter(lengths).items(), key=lambda item: (item[1], item[0]))[0]
    odd = next((row for row, length in enumerate(lengths) if length != usual), 0)
    return ShapeError(
        f"Row {block.rows[odd] + grid.top + 1} has {count(lengths[odd], 'entry', 'entries')}, but "
        f"others have {usual}. Write 0 where there is no transition; if the file has decimal "
        "commas, separate the numbers with semicolons."
    )
