"""Tell labels that are numbers from rates, at the edges of a block."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import FileError
from ...stages.labels import keys
from ...text.option_names import option
from ...values.types import Array
from ..cells import Grid, Kind
from .block import SHED, Block, header_row, label_column
from .summaries import without_summaries


def _rising(values: Array) -> bool:
    """Ages or class numbers: whole, and each above the last."""
    whole = np.isfinite(values).all() and (values == values.round()).all()
    return bool(len(values) > 1 and whole and (np.diff(values) > 0).all())


def mark_labelled_squares(grid: Grid) -> None:
    """Where the same labels run across and down from a corner, they show the matrix's extent.

    Labels that are numbers become text, and blanks inside become zeros.
    """
    filled = grid.kinds > Kind.BLANK
    lines = np.flatnonzero(filled.any(axis=1))
    kinds, filled = grid.kinds[lines], filled[lines]
    corners = (kinds[:-2, :-2] <= Kind.TEXT) & filled[:-2, 1:-1] & filled[:-2, 2:]
    for line, column in np.argwhere(corners & filled[1:-1, :-2] & filled[2:, :-2]).tolist():
        row = int(lines[line])
        most = int(np.append(filled[line, column + 1 :], False).argmin())
        most = min(most, int(np.append(filled[line + 1 :, column], False).argmin()))
        if (kinds[line, column + 1 : column + 1 + most] == Kind.NUMBER).all():
            # Labels that are all numbers must rise, which rules out a row of rates early.
            steps = np.diff(grid.values[row, column + 1 : column + 1 + most])
            most = 1 + int(np.append(steps > 0, False).argmin())
        rows = lines[line + 1 : line + 1 + most].tolist()
        if not (kinds[line + 1 : line + 3, column + 1 : column + 1 + most] >= Kind.ZERO).any():
            continue
        across = keys([grid.text(row, column + 1 + step) for step in range(most)])
        down = keys([grid.text(below, column) for below in rows])
        size = _common_start(across, down)
        rows, columns = rows[:size], list(range(column + 1, column + 1 + size))
        numeric = grid.kinds[row, columns] == Kind.NUMBER
        values = grid.values[row, columns][numeric]
        inside = grid.kinds[np.ix_(rows, columns)]
        blank_zeros = kinds[line, column] == Kind.BLANK and (inside == Kind.BLANK).any()
        plausible = _rising(values) or (not blank_zeros and (np.diff(values) > 0).all())
        if (
            size > 1
            and (plausible or not numeric.all())
            and (grid.kinds[row, columns] != Kind.ZERO).all()
        ):
            grid.kinds[row, columns] = grid.kinds[rows, column] = Kind.TEXT
            grid.kinds[np.ix_(rows, columns)] = np.where(inside == Kind.BLANK, Kind.ZERO, inside)


def _common_start(first: Sequence[str], second: Sequence[str]) -> int:
    """The longest start of both lists that holds the same labels, in any order."""
    open_labels: Counter[str] = Counter()
    size = 0
    for length, (one, other) in enumerate(zip(first, second, strict=True), 1):
        for label, step in ((one, 1), (other, -1)):
            open_labels[label] += step
            if not open_labels[label]:
                del open_labels[label]
        size = size if open_labels else length
    return size


def trimmed(grid: Grid, block: Block) -> Block:
    """The block without its totals, and without labels that are numbers."""
    block = without_summaries(grid, block)
    rows, columns = block.rows, block.columns
    if len(rows) < 2 or len(columns) < 2:
        return block
    top, side = (rows[0], columns), (rows, columns[0])
    inner_top, inner_side = (rows[0], columns[1:]), (rows[1:], columns[0])
    header, labels = header_row(grid, block), label_column(grid, block)
    if header is None and labels is None and _counts(grid, inner_top) and _counts(grid, inner_side):
        gaps = (grid.kinds[np.ix_(rows[1:], columns[1:])] == Kind.BLANK).any()
        corner = grid.kinds[rows[0], columns[0]]
        if corner == Kind.TEXT or (corner == Kind.BLANK and not gaps):
            return _shed(_shed(block, 0), 1)
        if (
            block.is_square
            and _rising(grid.values[inner_top])
            and (grid.values[inner_top] == grid.values[inner_side]).all()
        ):
            doubt = (
                "The first row and column may be labels or may be rates. Say which with "
                f"{option('labels', 'both')} or {option('labels', 'none')}."
            )
            return replace(block, doubt=doubt)
    below, right = replace(block, rows=rows[1:]), replace(block, columns=columns[1:])
    if header is None and _counts(grid, top):
        unlabelled = labels is None and label_column(grid, below) is not None
        if unlabelled or below.is_square:
            return _shed(block, 0)
    if labels is None or right.is_square:
        headless = header is None and header_row(grid, right) is not None
        if _counts(grid, side) and (headless or right.is_square):
            return _shed(block, 1)
    return block


def _counts(grid: Grid, cells: tuple[int | list[int], int | list[int]]) -> bool:
    """Whether these read as labels: rising whole numbers, perhaps among words such as "5+"."""
    kinds, values = grid.kinds[cells], grid.values[cells]
    numbers = values[kinds == Kind.NUMBER]
    if not ((kinds == Kind.NUMBER) | (kinds == Kind.TEXT)).all():
        return False
    return _rising(numbers) or (len(numbers) == 1 < len(kinds) and float(numbers[0]).is_integer())


def _shed(block: Block, axis: int) -> Block:
    rows, columns = block.rows[1 - axis :], block.columns[axis:]
    return Block(rows, columns, (*block.details, SHED[axis]))


def stated_block(grid: Grid, labels: str, whole: bool) -> Block:
    """All the cells in use, less the labels that the user says are there."""
    used = (grid.kinds > Kind.BLANK) | whole
    rows, columns = (np.flatnonzero(used.any(axis=axis)).tolist() for axis in (1, 0))
    rows, columns = rows[labels in ("both", "columns") :], columns[labels in ("both", "rows") :]
    if not rows or not columns:
        raise FileError(
            f"Nothing is left beside the labels. Check {option('labels')} and {option('range')}."
        )
    return Block(rows, columns, labels=labels)
