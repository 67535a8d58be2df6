"""What lies at the edges of a block of numbers: labels, totals and a title."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._types import Array
from ..errors import FileError, LifeCycleError, ShapeError
from ..wording import count
from .cells import Grid, Kind
from .entry import Entry
from .labels import keys

_TOTAL = re.compile(
    r"(?i)(col(umn)?|row|grand)?[ ._]?(totals?|sums?|summe|somme|suma|gesamt|totale?|totaal|σ)\W*"
)
_FROM_FIRST = re.compile(r"(?i)from\s*[\\/|→>-]*\s*to")
_LINES_OF_TITLE = 4
_SHED = ("the numbers above are labels", "the numbers at the left are labels")


@dataclass(frozen=True)
class Block:
    rows: list[int]
    columns: list[int]
    details: tuple[str, ...] = ()
    doubt: str = ""
    """Why the block can be read in two ways."""
    labels: str | None = None
    """Which sides have labels, if the user said."""

    @property
    def is_square(self) -> bool:
        return len(self.rows) == len(self.columns)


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
        rows = lines[line + 1 : line + 1 + most].tolist()
        if not (kinds[line + 1 : line + 3, column + 1 : column + 1 + most] >= Kind.ZERO).any():
            continue
        across = keys([grid.text(row, column + 1 + step) for step in range(most)])
        down = keys([grid.text(own, column) for own in rows])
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


def _header_row(grid: Grid, block: Block) -> int | None:
    """The row above, if it has a label over every column, and none over empty space."""
    row = block.rows[0] - 1
    while row >= 0 and not (grid.kinds[row, block.columns] > Kind.BLANK).any():
        row -= 1
    if row < 0 or not (grid.kinds[row, block.columns] > Kind.BLANK).all():
        return None
    if not (grid.kinds[row, block.columns] == Kind.TEXT).any() and _SHED[0] not in block.details:
        return None
    beyond = block.columns[-1] + 1
    runs_on = beyond < grid.width and grid.kinds[row, beyond] > Kind.BLANK
    return None if runs_on and (grid.kinds[block.rows, beyond] <= Kind.BLANK).all() else row


def _label_column(grid: Grid, block: Block) -> int | None:
    column = block.columns[0] - 1
    if column > 0 and (grid.kinds[block.rows, column] <= Kind.BLANK).all():
        column -= 1
    if column < 0 or not (grid.kinds[block.rows, column] > Kind.BLANK).all():
        return None
    worded = (grid.kinds[block.rows, column] == Kind.TEXT).any()
    return column if worded or _SHED[1] in block.details else None


def trimmed(grid: Grid, block: Block) -> Block:
    """The block without its totals, and without labels that are numbers."""
    block = _without_totals(grid, block)
    rows, columns = block.rows, block.columns
    if len(rows) < 2 or len(columns) < 2:
        return block
    top, side = (rows[0], columns), (rows, columns[0])
    inner_top, inner_side = (rows[0], columns[1:]), (rows[1:], columns[0])
    header, labels = _header_row(grid, block), _label_column(grid, block)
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
                "--labels both or --labels none."
            )
            return replace(block, doubt=doubt)
    below, right = replace(block, rows=rows[1:]), replace(block, columns=columns[1:])
    if header is None and _counts(grid, top):
        unlabelled = labels is None and _label_column(grid, below) is not None
        if unlabelled or below.is_square:
            return _shed(block, 0)
    if labels is None or right.is_square:
        headless = header is None and _header_row(grid, right) is not None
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
    return Block(rows, columns, (*block.details, _SHED[axis]))


def _without_totals(grid: Grid, block: Block) -> Block:
    rows, columns = block.rows, block.columns
    if len(rows) < 2 or len(columns) < 2:
        return block
    near = range(max(0, columns[0] - 2), columns[0] + 1), range(max(0, rows[0] - 2), rows[0] + 1)
    total_row = any(_TOTAL.fullmatch(grid.text(rows[-1], column)) for column in near[0])
    total_column = any(_TOTAL.fullmatch(grid.text(row, columns[-1])) for row in near[1])
    values = grid.values[np.ix_(rows, columns)]
    if not (total_row or total_column) and np.isfinite(values).all():
        end = -1 if block.is_square else None
        sums = _sums_above(values[:, :end]), _sums_above(values.T[:, :end])
        if block.is_square:
            total_row = total_column = all(sums) and len(rows) > 2
        else:
            total_row = sums[0] and len(rows) == len(columns) + 1
            total_column = sums[1] and len(columns) == len(rows) + 1
    dropped = [
        f"a {w} of totals is left out"
        for w, own in (("row", total_row), ("column", total_column))
        if own
    ]
    return Block(
        rows[: len(rows) - total_row], columns[: len(columns) - total_column], tuple(dropped)
    )


def _sums_above(values: Array) -> bool:
    with np.errstate(all="ignore"):
        sums = values[:-1].sum(axis=0)
        return bool(sums.all() and (abs(sums - values[-1]) <= 1e-3 * sums).all())


def stated_block(grid: Grid, labels: str, whole: bool) -> Block:
    """All the cells in use, less the labels that the user says are there."""
    used = (grid.kinds > Kind.BLANK) | whole
    rows, columns = (np.flatnonzero(used.any(axis=axis)).tolist() for axis in (1, 0))
    rows, columns = rows[labels in ("both", "columns") :], columns[labels in ("both", "rows") :]
    if not rows or not columns:
        raise FileError("Nothing is left beside the labels. Check --labels and --range.")
    return Block(rows, columns, labels=labels)


def describe(grid: Grid, block: Block) -> Entry:
    rows, columns = block.rows, block.columns
    header, side = _header_row(grid, block), _label_column(grid, block)
    if block.labels:
        above = np.flatnonzero((grid.kinds[: rows[0]] > Kind.BLANK).any(axis=1))
        header = int(above[-1]) if block.labels in ("both", "columns") and len(above) else None
        side = columns[0] - 1 if block.labels in ("both", "rows") else None
    kinds, values = grid.kinds[np.ix_(rows, columns)], grid.values[np.ix_(rows, columns)]
    sides = [name for name, own in (("columns", header), ("rows", side)) if own is not None]
    details = [*block.details, f"labels on the {' and '.join(sides)}" if sides else "no labels"]
    if zeros := int(((kinds == Kind.BLANK) | (kinds == Kind.ZERO)).sum()):
        details.append(f"{count(zeros, 'blank or dash', 'blanks or dashes')} read as 0")
    corner = "" if header is None or side is None else grid.text(header, side)
    return Entry(
        {"rates": values},
        _title(grid, block, header, side) or ("" if _FROM_FIRST.match(corner) else corner),
        None if header is None else tuple(grid.text(header, column) for column in columns),
        None if side is None else tuple(_row_label(grid, row, side) for row in rows),
        place=f"{grid.name(rows[0], columns[0])}:{grid.name(rows[-1], columns[-1])}",
        details=tuple(details),
        error=FileError(block.doubt) if block.doubt else _fault(grid, block, kinds, values),
        captioned=True,
        from_in_rows=bool(_FROM_FIRST.match(corner)),
    )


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
    lines: list[str] = []
    for row in range(top - 1, max(-1, top - 1 - _LINES_OF_TITLE), -1):
        if (grid.kinds[row, block.columns] >= Kind.ZERO).sum() > max(1, len(block.columns) // 2):
            break
        if words := [text for column in columns if (text := grid.text(row, column))]:
            lines.append(" ".join(words).strip("#$`: "))
        elif lines:
            break
    return lines[0] if lines else ""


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
