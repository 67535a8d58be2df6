"""What tables and charts of several results share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ...document.blocks import Lines, error_in, estimate
from ...document.tables import Filled, column
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...models.matching import steps_in_years
from ...text.numbers import rate_text, share, signed_share
from ...text.option_names import option
from ..growth.analysis import Analysis
from ..growth.flow_result import FlowResult
from ..growth.sentences import growth_per_step, unmerged
from .aligned import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LOOPS_AS_COLUMNS = 6


def growth_lines(results: Mapping[str, FlowResult]) -> Lines:
    """Where the steps differ, each growth rate is also given for a year."""
    steps, _ = steps_in_years({name: result.solution.model for name, result in results.items()})
    lines = []
    for name, result in results.items():
        line, whole = f"{name}: {growth_per_step(result)}", unmerged(result)
        if len(set(steps.values())) > 1 and steps[name] != 1 and isinstance(whole, Analysis):
            yearly = math.exp(min(whole.log_growth_rate / steps[name], 700))
            line += f", which is {rate_text(yearly)} a year"
        lines.append(line)
    return Lines(lines)


def loops_caption(what: str, kept: int, total: int) -> str:
    return f"{what} of the {kept} largest of {total:,} loops:" if kept < total else f"{what}:"


def difference_column(rows: Iterable[Sequence[float | None]], models: int) -> Filled:
    """Of two models, the second minus the first; of more, the largest minus the smallest."""
    if models == 2:
        return column("difference", "Difference", map(_difference, rows), signed_share)
    return column("range", "Range", map(_difference, rows), share)


def _difference(cells: Sequence[float | None]) -> float | None:
    known = [cell for cell in cells if cell is not None]
    if len(known) < len(cells):
        return None
    first, second = known if len(known) == 2 else (min(known), max(known))
    # Runs with one seed share their years, so only the sum of the errors is sure to cover this.
    error = error_in(first) + error_in(second)
    return estimate(second - first if abs(second - first) > 1e-13 else 0.0, error)


def loops_as_columns(rows: Sequence[Row], first: int = 0) -> list[Filled]:
    """A column for each loop, which `loop_key` explains."""
    return [
        column(row.loop.name, f"Loop {rank}", row.cells[first:], share)
        for rank, row in enumerate(rows, 1)
    ]


def loop_key(rows: Sequence[Row]) -> list[str]:
    return [f"Loop {rank}: {row.loop.short_name}" for rank, row in enumerate(rows, 1)]


def loop_series(rows: Sequence[Row], first: int = 0) -> dict[str, Sequence[float | None]]:
    """For a chart with a line for each loop."""
    return {
        f"{rank}. {row.loop.short_name}": row.elasticities[first:]
        for rank, row in enumerate(rows, 1)
    }


def species_of(results: Mapping[str, FlowResult]) -> list[str]:
    return list({name for result in results.values() for name in result.solution.model.species})


def triangle_chart_of(results: Mapping[str, FlowResult], look: ChartOptions) -> "Figure":
    """Growth (with clonal growth), stasis (with shrinkage) and fecundity, for each model."""
    from ...drawing import charts

    corners = {}
    for name, result in results.items():
        if not result.solution.kinds:
            raise OptionError(
                f"The triangle needs models that are split, and '{name}' is not. Give its "
                f"reproduction with {option('fecundity')}."
            )
        growth = fecundity = 0.0
        for phase in result.phases:
            forward = result.names.directions(phase.index) > 0
            growth += float(phase.kinds["survival"][forward].sum()) + phase.sums["clonal"]
            fecundity += phase.sums["fecundity"]
        growth, fecundity = growth / len(result.phases), fecundity / len(result.phases)
        corners[name] = growth, 1 - growth - fecundity, fecundity
    return charts.triangle_chart(corners, look, species_of(results))
