"""The table, sentences and chart of loops side by side."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...document.blocks import Block
from ...document.document import Table
from ...document.tables import bound_columns, column, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import listing
from ...text.numbers import ERROR_KEY, share
from ...text.option_names import option
from .. import views
from ..decomposition.views import loop_name
from ..growth.flow_result import FlowResult
from ..views import or_default
from .comparison import Comparison
from .side_by_side import (
    difference_column,
    growth_lines,
    loops_caption,
    species_of,
    triangle_chart_of,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@views.table.register(Comparison)
def _table(comparison: Comparison[FlowResult], top: int | None) -> Table:
    rows, aligned = comparison.rows(top), comparison.aligned
    cells = [row.cells for row in rows]
    columns = [column("loop", "Loop", (loop_name(row.loop) for row in rows))]
    for at, name in enumerate(comparison.decompositions):
        columns.append(column(name, name, [row[at] for row in cells], share))
    for at, (name, loops) in enumerate(comparison.decompositions.items()):
        if loops.listed.simulated:
            errors = [row.errors[at] for row in rows]
            columns.append(column(f"standard_error of {name}", "", errors, share))
        if loops.bounded and comparison.results:
            columns += bound_columns([aligned.bounds(row, at) for row in rows], f" in {name}")
    if comparison.bounded:
        columns += bound_columns([row.bounds for row in rows])
    if comparison.results:
        columns.append(difference_column(cells, len(comparison.results)))
    return table_of(columns, loops_caption("Loop elasticities", len(rows), len(aligned)))


@views.blocks.register(Comparison)
def _blocks(comparison: Comparison[FlowResult], top: int | None) -> Iterator[Block]:
    top, results = or_default(top), comparison.results
    lists = [loops.listed for loops in comparison.decompositions.values()]
    if results:
        yield growth_lines(results)
    yield _table(comparison, top)
    if any(listed.simulated for listed in lists):
        yield ERROR_KEY
    ambiguous = [name for name, loops in comparison.decompositions.items() if not loops.unique]
    if results and ambiguous:
        yield f"The split into loops is not unique in {listing(ambiguous)}."
    elif ambiguous:
        yield (
            "The split is not unique, so the methods can differ. 0 means that a method does "
            "without the loop; ← marks a step against an arrow."
        )
    elif not results:
        yield "The split is unique: every method that follows the arrows gives the same values."
    if comparison.bounded and any(listed.against or (listed.values < 0).any() for listed in lists):
        yield (
            "Least and Greatest hold for splits whose loops all follow the arrows and are not "
            "negative. A split with other loops can lie outside them."
        )
    if any(None in row.elasticities for row in comparison.rows(top)):
        yield "– marks a loop that is too small to be listed there."


@views.chart.register(Comparison)
def _chart(
    comparison: Comparison[FlowResult], top: int | None, look: ChartOptions, show: str
) -> "Figure":
    from ...drawing import charts

    if show == "triangle" and comparison.results:
        return triangle_chart_of(comparison.results, look)
    if show != "loops":
        raise OptionError(
            f"Give {option('show')} 'loops' or, for models, 'triangle', not {show!r}. Bars need "
            f"{option('groups')} or {option('lives')}."
        )
    rows = [charts.Dots(r.loop.short_name, r.elasticities, r.bounds) for r in comparison.rows(top)]
    names = list(comparison.decompositions)
    return charts.dot_chart(rows, names, look, species_of(comparison.results))
