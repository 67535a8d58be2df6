"""A row of a grid taken as a header, with the rows below it."""

from typing import NamedTuple

from ..cells import Grid, Kind


class Headed(NamedTuple):
    grid: Grid
    top: int
    header: list[str]
    rows: list[int]
    """Those below that are neither notes nor a repeat of the header."""
    below: list[int]
    """All those below that hold anything."""
    column: str | None
    """The column of rates, if the user named one."""

    @property
    def all_words(self) -> bool:
        return not (self.grid.kinds[self.top] > Kind.TEXT).any()

    @property
    def may_be_stack(self) -> bool:
        return not self.column and self.rows == self.below[: len(self.rows)]
