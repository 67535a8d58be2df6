"""A rectangle of numbers in a grid, and where its labels are."""

from dataclasses import dataclass

from ..cells import Grid, Kind

SHED = ("the numbers above are labels", "the numbers at the left are labels")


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


def header_row(grid: Grid, block: Block) -> int | None:
    """The row above, if it has a label over every column, and none over empty space."""
    row = block.rows[0] - 1
    while row >= 0 and not (grid.kinds[row, block.columns] > Kind.BLANK).any():
        row -= 1
    if row < 0 or not (grid.kinds[row, block.columns] > Kind.BLANK).all():
        return None
    if not (grid.kinds[row, block.columns] == Kind.TEXT).any() and SHED[0] not in block.details:
        return None
    beyond = block.columns[-1] + 1
    runs_on = beyond < grid.width and grid.kinds[row, beyond] > Kind.BLANK
    return None if runs_on and (grid.kinds[block.rows, beyond] <= Kind.BLANK).all() else row


def label_column(grid: Grid, block: Block) -> int | None:
    column = block.columns[0] - 1
    if column > 0 and (grid.kinds[block.rows, column] <= Kind.BLANK).all():
        column -= 1
    if column < 0 or not (grid.kinds[block.rows, column] > Kind.BLANK).all():
        return None
    worded = (grid.kinds[block.rows, column] == Kind.TEXT).any()
    return column if worded or SHED[1] in block.details else None
