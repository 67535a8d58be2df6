"""Loops as a table."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..document.blocks import Brief, Column, estimate
from ..document.document import Table, table_of
from ..loops.loop import Loop
from ..text.numbers import number, percent, share

DEFAULT_TOP = 15
LOOPS_AS_COLUMNS = 6

LoopColumn = tuple[Column, Callable[[Loop], Any]]


def or_default(top: int | None, default: int = DEFAULT_TOP) -> int:
    return default if top is None else top


def loop_share(loop: Loop) -> float | None:
    return estimate(loop.elasticity, loop.standard_error)


def _characteristic(loop: Loop) -> float | None:
    error = loop.standard_error and loop.standard_error / max(1, abs(loop.duration))
    return estimate(loop.characteristic_elasticity, error)


def loop_name(loop: Loop) -> Brief:
    return Brief(loop.name, loop.short_name)


def loop_table(
    loops: Sequence[Loop],
    caption: str = "",
    beside: Sequence[LoopColumn] = (),
    ranked: bool = True,
    years: float | None = None,
) -> Table:
    """`beside` are more columns, to stand after each loop's elasticity. A cycle is `years` long."""
    ranks = {id(loop): rank for rank, loop in enumerate(loops, 1)}
    columns: list[LoopColumn] = [
        (Column("loop", "Loop"), loop_name),
        (Column("duration", "Duration", str), lambda loop: loop.duration),
        (
            Column("characteristic_elasticity", "Characteristic elasticity", number),
            _characteristic,
        ),
        (Column("elasticity", "Loop elasticity", percent), loop_share),
    ]
    if ranked:
        columns.insert(0, (Column("rank", "#", str), lambda loop: ranks[id(loop)]))
    if any(loop.standard_error is not None for loop in loops):
        columns.append((Column("standard_error", "", number), lambda loop: loop.standard_error))
    columns += beside
    if any(loop.bounds for loop in loops):
        for end, word in enumerate(("least", "greatest")):
            on_each_arc = Column(f"{word}_characteristic_elasticity", "", number)
            in_all = Column(f"{word}_elasticity", word.capitalize(), share)
            columns += [(on_each_arc, partial(_bound, end)), (in_all, partial(_whole_bound, end))]
    if years and years != 1:
        in_years = Column("duration_in_years", "Duration in years", number)
        columns.append((in_years, lambda loop: loop.duration * years))
    return table_of(loops, columns, caption)


def _bound(end: int, loop: Loop) -> float | None:
    return loop.bounds[end] if loop.bounds else None


def _whole_bound(end: int, loop: Loop) -> float | None:
    return loop.bounds[end] * loop.duration if loop.bounds else None


def cut_caption(what: str, shown: int, total: int) -> str:
    return f"{what} of the {shown} largest of {total:,} loops:" if shown < total else f"{what}:"
