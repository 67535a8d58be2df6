"""Rows and columns beside a matrix that are no part of it: totals, w, v, deaths, abundances."""

import re

import numpy as np

from ...stages.labels import simplified
from ...text.lists import quoted
from ...values.types import Array
from ..cells import Grid
from .block import Block, header_row, label_column

_TOTAL = re.compile(
    r"(?i)(col(umn)?|row|grand)?[ ._]?(totals?|sums?|summe|somme|suma|gesamt|totale?|totaal|σ)\W*"
)
_EXTRA = re.compile(
    r"(stable|reproductivevalue|repvalue|initial|abundance|samplesize|mortality|survival|eigen).*"
    r"|ssd|sad|rv|[lpq]x|[wvn]|n[0t]|counts?|lambda|λ|dead|deaths?|died"
)


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def is_summary(label: str) -> bool:
    return is_total(label) or bool(_EXTRA.fullmatch(simplified(label)))


def without_summaries(grid: Grid, block: Block) -> Block:
    if len(block.rows) < 2 or len(block.columns) < 2:
        return block
    return _without_extras(grid, block) or _without_totals(grid, block)


def _labels(grid: Grid, block: Block) -> tuple[list[str], list[str]]:
    side, header = label_column(grid, block), header_row(grid, block)
    return (
        ["" if side is None else grid.text(row, side) for row in block.rows],
        ["" if header is None else grid.text(header, column) for column in block.columns],
    )


def _without_extras(grid: Grid, block: Block) -> Block | None:
    """A name that is on both sides is a stage; and what is left must be square."""
    down, across = _labels(grid, block)
    extras = [
        [
            is_summary(label) and not is_total(label) and simplified(label) not in known
            for label in side
        ]
        for side, known in (
            (down, set(map(simplified, across))),
            (across, set(map(simplified, down))),
        )
    ]
    if not any(map(any, extras)):
        return None
    rows, columns = list(range(len(down))), list(range(len(across)))
    dropped = []
    for kept, labels, extra in zip((rows, columns), (down, across), extras, strict=True):
        while kept and (extra[kept[-1]] or is_total(labels[kept[-1]])):
            dropped.append(labels[kept.pop()])
    if not dropped or len(rows) != len(columns) or len(rows) < 2:
        return None
    detail = f"{quoted(dropped)} left out"
    return Block(block.rows[: len(rows)], block.columns[: len(columns)], (detail,))


def _without_totals(grid: Grid, block: Block) -> Block:
    rows, columns = block.rows, block.columns
    near = range(max(0, columns[0] - 2), columns[0] + 1), range(max(0, rows[0] - 2), rows[0] + 1)
    total_row = any(is_total(grid.text(rows[-1], column)) for column in near[0])
    total_column = any(is_total(grid.text(row, columns[-1])) for row in near[1])
    values = grid.values[np.ix_(rows, columns)]
    down, across = (simplified(labels[-1]) for labels in _labels(grid, block))
    is_stage = down == across and down not in ("", "all")
    if not (total_row or total_column or is_stage) and np.isfinite(values).all():
        end = -1 if block.is_square else None
        sums = _sums_above(values[:, :end]), _sums_above(values.T[:, :end])
        if block.is_square:
            total_row = total_column = all(sums) and len(rows) > 2
        else:
            total_row = sums[0] and len(rows) == len(columns) + 1
            total_column = sums[1] and len(columns) == len(rows) + 1
    lines = [line for line, is_total in (("row", total_row), ("column", total_column)) if is_total]
    return Block(
        rows[: len(rows) - total_row],
        columns[: len(columns) - total_column],
        tuple(f"a {line} of totals is left out" for line in lines),
    )


def _sums_above(values: Array) -> bool:
    with np.errstate(all="ignore"):
        sums = values[:-1].sum(axis=0)
        return bool(sums.all() and (abs(sums - values[-1]) <= 1e-3 * sums).all())
