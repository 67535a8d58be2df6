"""A matrix as a table."""

from collections.abc import Callable, Sequence

from ..stages.names import distinct
from ..text.numbers import number
from ..values.types import Array
from .blocks import Column, estimate
from .document import Table


def matrix_table(
    values: Array,
    columns: Sequence[str],
    rows: Sequence[str],
    caption: str = "",
    show: Callable[[float], str] = number,
    errors: Array | None = None,
) -> Table:
    """Column = from and row = to, with a dot for each zero."""

    def entry(value: float) -> str:
        return show(value) if value else "·"

    headings = [Column(name, name or " ", entry) for name in distinct(columns)]
    cells = values.tolist()
    if errors is not None:
        cells = [list(map(estimate, *pair)) for pair in zip(cells, errors.tolist(), strict=True)]
    body = [[name, *row] for name, row in zip(distinct(rows), cells, strict=True)]
    return Table([Column("to", "to \\ from"), *headings], body, caption)
