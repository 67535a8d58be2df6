"""The one way to build a table, and to keep its largest rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from ..stages.names import distinct
from ..text.numbers import error_text, number, reaches_last_digit, share
from ..values.types import Array
from .blocks import Column, error_in, estimate, sampled
from .document import Table

Item = TypeVar("Item")


class Filled(NamedTuple):
    """A column with its cells."""

    column: Column
    cells: list[Any]


def column(
    key: str, heading: str, cells: Iterable[Any], show: Callable[[Any], str] | None = None
) -> Filled:
    """Without a heading, it is for data formats alone. Without `show`, it holds text."""
    return Filled(Column(key, heading, show), list(cells))


def bound_columns(bounds: Sequence[tuple[float, float] | None], whose: str = "") -> list[Filled]:
    pairs = [ends or (None, None) for ends in bounds]
    return [
        column(f"least{whose}", f"Least{whose}", (least for least, _ in pairs), share),
        column(f"greatest{whose}", f"Greatest{whose}", (most for _, most in pairs), share),
    ]


def interval_columns(
    key: str,
    heading: str,
    rows: Sequence[tuple[float, tuple[float, float] | None]],
    show: Callable[[float], str],
) -> list[Filled]:
    """People see one column, with each value's ends in brackets. Data formats get three."""
    pairs = [ends or (None, None) for _, ends in rows]
    return [
        column(key, heading, (sampled(*row) for row in rows), show),
        column("lower", "", (lower for lower, _ in pairs), show),
        column("upper", "", (upper for _, upper in pairs), show),
    ]


def table_of(columns: Sequence[Filled], caption: str = "") -> Table:
    rows = zip(*(filled.cells for filled in columns), strict=True)
    if (errors := _largest_errors(columns)) and caption:
        caption = f"{caption.removesuffix(':')}, with simulation errors of up to ± {errors}:"
    return Table([filled.column for filled in columns], list(map(list, rows)), caption)


def _largest_errors(columns: Sequence[Filled]) -> str:
    """Of the cells that do not show theirs. Where a table has percentages, those speak for it."""
    hidden = [
        (show(0.5).endswith("%"), cell.error, show)
        for (_, heading, show), cells in columns
        for cell in cells
        if heading
        and show
        and error_in(cell) > 1e-13
        and not reaches_last_digit(cell, cell.error, show)
    ]
    return error_text(*max(hidden, key=lambda found: found[:2])[1:]) if hidden else ""


def stacked(tables: Mapping[str, Table]) -> Table:
    """Like tables of several models, one below the other."""
    first = next(iter(tables.values()))
    rows = [[name, *row] for name, table in tables.items() for row in table.rows]
    return Table([Column("model", "Model"), *first.columns], rows, first.caption)


def largest_and_rest(
    items: Iterable[Item], size: Callable[[Item], float], top: int | None
) -> tuple[list[Item], list[Item]]:
    """The `top` largest, or all for None, and the others. Both keep their order."""
    listed = list(items)
    kept = set(sorted(range(len(listed)), key=lambda at: -size(listed[at]))[:top])
    return (
        [item for at, item in enumerate(listed) if at in kept],
        [item for at, item in enumerate(listed) if at not in kept],
    )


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

    filled = [column("to", "to \\ from", distinct(rows))]
    for at, name in enumerate(distinct(columns)):
        cells = estimates(values[:, at], None if errors is None else errors[:, at])
        filled.append(column(name, name or " ", cells, entry))
    return table_of(filled, caption)


def estimates(values: Array, errors: Array | None) -> list[Any]:
    """Cells that show their simulation errors, if they have any."""
    cells: list[Any] = values.tolist()
    return cells if errors is None else list(map(estimate, cells, errors.tolist()))
