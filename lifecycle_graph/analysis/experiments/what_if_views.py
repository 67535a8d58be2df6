"""The table and chart of finite changes."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ...document.blocks import Block, Lines, estimate, shown
from ...document.document import Table
from ...document.tables import column, table_of
from ...drawing.options import ChartOptions
from ...text.numbers import ERROR_KEY, number, percent
from .. import views
from ..comparison.side_by_side import (
    LOOPS_AS_COLUMNS,
    loop_key,
    loop_series,
    loops_as_columns,
    loops_caption,
)
from ..growth.sentences import growth_per_step
from ..views import or_default
from .what_if import WhatIf

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@views.table.register(WhatIf)
def _table(changes: WhatIf, top: int | None) -> Table:
    rows, precise = changes.rows(top), partial(number, digits=5)
    simulated = changes.baseline.growth_rate_error
    errors = [result.growth_rate_error if result else 0.0 for result in changes.results]
    # A prediction inherits the errors of the baseline's λs and of its slope.
    drifts = (
        math.hypot(simulated, changes.sensitivity_error * (value - changes.value))
        for value in changes.values
    )
    rates = map(estimate, changes.growth_rates, errors)
    predictions = map(estimate, changes.predictions, drifts)
    columns = [
        column("value", "Value", changes.values, number),
        column("growth_rate", "Simulated λs" if simulated else "Exact λ", rates, precise),
        column("linear_prediction", "Linear prediction", predictions, precise),
        *loops_as_columns(rows, first=1),
    ]
    if simulated:
        columns.append(column("growth_rate_error", "", errors, number))
    return table_of(columns, loops_caption("λ, and the shares", len(rows), len(changes.aligned)))


@views.blocks.register(WhatIf)
def _blocks(changes: WhatIf, top: int | None) -> Iterator[Block]:
    rows = changes.rows(top := or_default(top, LOOPS_AS_COLUMNS))
    growth = growth_per_step(changes.baseline)
    yield f"{changes.target} is now {number(changes.value)}, and {growth}."
    yield _table(changes, top)
    yield Lines(
        [
            name if row.elasticities[0] is None else f"{name} (now {shown(row.cells[0], percent)})"
            for name, row in zip(loop_key(rows), rows, strict=True)
        ]
    )
    if changes.baseline.growth_rate_error:
        yield ERROR_KEY
    if None in changes.results:
        yield "– marks a value that leaves no loop, or makes separate parts tie for λ."


@views.chart.register(WhatIf)
def _chart(changes: WhatIf, top: int | None, look: ChartOptions) -> "Figure":
    """λ beside its linear prediction, and below it the loops' shares."""
    from ...drawing import charts

    now = changes.value, changes.baseline.growth_rate
    shares = loop_series(changes.rows(or_default(top, LOOPS_AS_COLUMNS)), 1)
    return charts.response_chart(
        changes.target, changes.values, changes.growth_rates, changes.predictions, now, shares, look
    )
