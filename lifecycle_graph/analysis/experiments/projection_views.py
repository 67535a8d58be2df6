"""The table and chart of a projection."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...document.blocks import Block
from ...document.document import Table
from ...document.tables import column, largest_and_rest, table_of
from ...drawing.options import ChartOptions
from ...text.numbers import number
from .. import views
from ..views import or_default
from .projection import Projection

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_STAGES_SHOWN = 12


def _table_of_steps(projection: Projection, steps: Sequence[int], by_stage: bool) -> Table:
    totals, length = projection.totals.tolist(), projection.model.step_in_years
    columns = [column("step", "Step", steps, str)]
    if length and length != 1:
        columns.append(column("time_in_years", "Years", (s * length for s in steps), number))
    if projection.years:
        met = ["", *projection.years]
        columns.append(column("year", "After", (met[step] for step in steps)))
    if by_stage:
        numbers = projection.numbers[list(steps)].T.tolist()
        for stage, cells in zip(projection.model.names.labels[0], numbers, strict=True):
            columns.append(column(stage, stage, cells, number))
    growth = (totals[s] / totals[s - 1] if s and totals[s - 1] else None for s in steps)
    columns.append(column("total", "Total", (totals[step] for step in steps), number))
    columns.append(column("growth", "Growth", growth, number))
    return table_of(columns, "Numbers at the start, and after each step:")


@views.table.register(Projection)
def _table(projection: Projection, top: int | None) -> Table:
    return _table_of_steps(projection, range(len(projection.numbers))[:top], by_stage=True)


@views.blocks.register(Projection)
def _blocks(projection: Projection, top: int | None) -> Iterator[Block]:
    model, last, most = projection.model, len(projection.numbers) - 1, or_default(top, 21)
    # Rows at even intervals would hide any cycle of that length, so the middle is left out.
    ending = min(5, (most + 2) // 4)
    steps = sorted(
        {*range(min(most - ending, last + 1)), *range(max(last + 1 - ending, 0), last + 1)}
    )
    yield _table_of_steps(projection, steps, len(model.stages) <= _MOST_STAGES_SHOWN)
    if len(steps) <= last:
        yield f"These are {len(steps)} of {last + 1:,} rows: the first, and then the last."
    if model.has_seasons:
        yield f"A step is a whole cycle, from the start of {model.names.phases[0]}."
    if projection.seed is not None:
        yield f"This is one run of random years (seed {projection.seed}); others will differ."


@views.chart.register(Projection)
def _chart(projection: Projection, top: int | None, look: ChartOptions) -> "Figure":
    """The total and the largest stages."""
    from ...drawing import charts

    model, numbers, totals = projection.model, projection.numbers, projection.totals
    shares = (numbers / np.maximum(totals, 1e-300)[:, None]).mean(axis=0)
    stages, _ = largest_and_rest(range(len(shares)), shares.item, or_default(top, 7))
    series = {model.names.labels[0][stage]: numbers[:, stage].tolist() for stage in stages}
    times = (np.arange(len(numbers)) * (model.step_in_years or 1)).tolist()
    label = "Generations" if model.next_generation else "Years" if model.step else "Steps"
    return charts.numbers_chart(times, series, totals.tolist(), label, look)
