"""One number with its sampling interval, and tables of them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..document.blocks import Column, sampled
from ..document.document import Table
from ..text.numbers import share
from ..values.types import Array


class Interval(NamedTuple):
    """An estimate, and where other samples like the one behind it would put it.

    Attributes
    ----------
    name : str
        Of the loop, arc, group, lives or parameter.
    value : float
        The estimate: its value in the model itself.
    interval : (float, float)
        Percentiles of the draws.
    draws : numpy.ndarray
        Its value in each usable draw.
    chance_largest : float or None
        For a loop: the share of the draws in which no loop is larger.
    """

    name: str
    value: float
    interval: tuple[float, float]
    draws: Array
    chance_largest: float | None = None

    def __repr__(self) -> str:
        return (
            f"<Interval {self.name}: {self.value:.4g} ({self.interval[0]:.4g} to "
            f"{self.interval[1]:.4g})>"
        )


def interval_columns(key: str, heading: str, show: Callable[[float], str]) -> list[Column]:
    """People see one column, with the ends in brackets. Data formats get three."""
    return [Column(key, heading, show), Column("lower", "", show), Column("upper", "", show)]


def interval_cells(row: Interval) -> list[Any]:
    return [sampled(row.value, row.interval), *row.interval]


def interval_table(
    rows: Sequence[Interval], first: Column, caption: str, show: Callable[[float], str] = share
) -> Table:
    columns = [first, *interval_columns("elasticity", "Elasticity", show)]
    body = [[row.name, *interval_cells(row)] for row in rows]
    if rows and rows[0].chance_largest is not None:
        columns.append(Column("chance_largest", "Chance of being largest", share))
        body = [[*cells, row.chance_largest] for cells, row in zip(body, rows, strict=True)]
    return Table(columns, body, caption)
