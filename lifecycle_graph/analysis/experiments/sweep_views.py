"""The table and chart of a sweep."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...document.blocks import Block, Lines, estimate
from ...document.document import Table
from ...document.tables import column, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import quoted
from ...text.numbers import ERROR_KEY, number
from .. import views
from ..comparison.side_by_side import (
    LOOPS_AS_COLUMNS,
    loop_key,
    loop_series,
    loops_as_columns,
    loops_caption,
)
from ..views import or_default
from .sweep import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ARC_QUANTITIES = {
    "elasticity": "Stochastic elasticity $E^S$",
    "elasticity_to_mean": r"Elasticity to the mean $E^{S\mu}$",
    "elasticity_to_variance": r"Elasticity to the variance $E^{S\sigma}$",
}


@views.table.register(Sweep)
def _table(sweep: Sweep, top: int | None) -> Table:
    rows = sweep.rows(top)
    errors = [result.log_growth_rate_error for result in sweep.results]
    logs = map(estimate, (result.log_growth_rate for result in sweep.results), errors)
    columns = [
        column("theta", "θ", sweep.thetas, number),
        column("log_growth_rate", "log λs", logs, "{:.4f}".format),
        column("log_growth_rate_error", "", errors, number),
        *loops_as_columns(rows),
        *(column(f"standard_error of {row.loop.name}", "", row.errors, number) for row in rows),
    ]
    return table_of(columns, loops_caption("Loop elasticities", len(rows), len(sweep.aligned)))


@views.blocks.register(Sweep)
def _blocks(sweep: Sweep, top: int | None) -> Iterator[Block]:
    top, first = or_default(top, LOOPS_AS_COLUMNS), sweep.results[0]
    yield "Variability runs from none (θ = 0, the mean matrix) to that of the model (θ = 1)."
    if first.model.step:
        yield f"λs is per {first.model.step}."
    yield _table(sweep, top)
    yield Lines(loop_key(sweep.rows(top)))
    if first.seed is not None:
        yield ERROR_KEY


@views.chart.register(Sweep)
def _chart(
    sweep: Sweep, top: int | None, look: ChartOptions, show: str, axes: "Axes | None"
) -> "Figure":
    from ...drawing import charts

    if show == "loops":
        series, label = loop_series(sweep.rows(top)), "Loop elasticity"
    elif show in _ARC_QUANTITIES:
        series, label = _arc_series(sweep, show, top), _ARC_QUANTITIES[show]
    else:
        raise OptionError(f"Show {quoted(['loops', *_ARC_QUANTITIES], last='or')}, not {show!r}.")
    return charts.line_chart(sweep.thetas, series, "Variability θ", label, look, axes)


def _arc_series(sweep: Sweep, quantity: str, top: int | None) -> dict[str, Sequence[float | None]]:
    flow = sweep.results[0].solution.flow
    values = np.column_stack(
        [flow.per_arc([getattr(p, quantity) for p in result.phases]) for result in sweep.results]
    )
    arcs = np.argsort(-abs(values).max(axis=1), kind="stable")[:top].tolist()
    return {flow.arc_name(arc): values[arc].tolist() for arc in arcs}
