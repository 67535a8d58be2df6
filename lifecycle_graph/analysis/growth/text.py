"""All that an analysis prints."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...document.blocks import Block, Heading, Lines, estimate, shown
from ...document.document import Table
from ...document.tables import Filled, column, estimates, table_of
from ...drawing.options import ChartOptions
from ...errors import NoLoopsError
from ...loops.loop import Loop
from ...text.lists import listing
from ...text.numbers import number, percent, share
from .. import views
from ..decomposition.views import Beside, loop_blocks, ranked_table
from ..views import or_default
from .analysis import Analysis
from .flow_result import FlowResult
from .notes import model_notes
from .overview import overview
from .phase import Phase, error_of
from .phase_views import rate_tables, sums_with_errors, vector_columns
from .sentences import headline, origin_lines, shows_traits
from .stochastic_analysis import RANKS_COMPARED, StochasticAnalysis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PHASES_SUMMED = 24
_ARC_QUANTITIES = {
    "elasticity": "E^S",
    "elasticity_to_mean": "E^Sμ",
    "elasticity_to_variance": "E^Sσ",
}


@views.table.register(FlowResult)
def _table(result: FlowResult, top: int | None) -> Table:
    return ranked_table(result.loops, top, "", beside_loops(result))


@views.chart.register(FlowResult)
def _chart(result: FlowResult, top: int | None, look: ChartOptions) -> "Figure":
    return views.chart(result.loops, top, look)


@views.blocks.register(FlowResult)
def _blocks(result: FlowResult, top: int | None, matrices: bool = False) -> list[Block]:
    return [*summary(result), *findings(result, or_default(top), matrices)]


def summary(result: FlowResult) -> Iterator[Block]:
    if result.title:
        yield Heading(result.title, 1)
    yield Lines(origin_lines(result))
    yield Lines(list(headline(result)))


def findings(result: FlowResult, top: int, matrices: bool) -> Iterator[Block]:
    # The types of case of a disease have no order, so nothing goes forward or stays.
    has_sums = result.solution.kinds or not result.solution.model.next_generation
    if has_sums and (len(result.phases) <= _MOST_PHASES_SUMMED or matrices):
        yield _summed(result.phases)
    if matrices:
        yield from matrix_blocks(result)
        yield result.conservation.table()
    try:
        loops = result.loops
    except NoLoopsError as error:
        yield from (*model_notes(result), str(error))
        return
    yield from loop_blocks(loops, top, beside_loops(result))
    if top:
        yield from overview(result, top)
    if top and matrices and isinstance(result, StochasticAnalysis):
        yield arc_table(result, top)
    yield from parameter_tables(result)
    yield from result.notes


def _summed(phases: Sequence[Phase]) -> Block:
    sums = list(map(sums_with_errors, phases))
    keys = [key for key in sums[0] if key != "clonal" or any(row[key] for row in sums)]
    if len(phases) == 1:
        parts = (f"{key} {shown(sums[0][key], percent)}" for key in keys)
        return f"Summed elasticity: {listing(parts)}."
    columns = [column("phase", "Phase", (phase.name for phase in phases))]
    columns += [column(key, key.capitalize(), [row[key] for row in sums], share) for key in keys]
    return table_of(columns, "Summed elasticity in each phase:")


def matrix_blocks(result: FlowResult) -> Iterator[Block]:
    for phase in result.phases:
        if result.names.periodic:
            yield Heading(phase.name)
        yield phase.table()
        if isinstance(result, Analysis):
            yield from rate_tables(phase)
            columns = vector_columns(phase)
            if not phase.index and shows_traits(result) and result.life_expectancy is not None:
                times = result.life_expectancy.tolist()
                columns.append(column("life_expectancy", "Life expectancy", times, number))
            yield table_of(columns)


def parameter_tables(result: FlowResult) -> list[Table]:
    """One, if the model has parameters."""
    if not isinstance(result, Analysis) or not (parameters := result.parameters):
        return []
    errors = result.parameter_sensitivity_errors
    sensitivities = (estimate(p.sensitivity, errors.get(name)) for name, p in parameters.items())
    elasticities = (estimate(p.elasticity, p.standard_error) for p in parameters.values())
    columns = [
        column("parameter", "Parameter", parameters),
        column("value", "Value", (p.value for p in parameters.values()), number),
        column("sensitivity", "Sensitivity", sensitivities, number),
        column("elasticity", "Elasticity", elasticities, number),
    ]
    return [table_of(columns, "Vital rates (these elasticities need not sum to 1):")]


def beside_loops(result: FlowResult) -> Beside | None:
    """In random years, each loop's share in the mean matrix, and any that it overtakes."""
    if not isinstance(result, StochasticAnalysis):
        return None
    shares = result.mean.loops.shares()
    absent = 0.0 if result.mean.loops.complete else None
    ranks = {loop.path: rank for rank, loop in enumerate(result.loops[:RANKS_COMPARED], 1)}

    def overtaken(loop: Loop) -> str:
        falling = (falls for rises, falls in result.reversals if rises.path == loop.path)
        return ", ".join(f"#{ranks[other.path]}" for other in falling)

    def columns(loops: Sequence[Loop]) -> tuple[list[Filled], list[Filled]]:
        cells = (None if loop.against else shares.get(loop.path, absent) for loop in loops)
        reversals = column(
            "overtakes", "Overtakes" if result.reversals else "", map(overtaken, loops)
        )
        return [column("mean_matrix_elasticity", "Mean matrix", cells, share)], [reversals]

    return columns


def arc_table(result: StochasticAnalysis, top: int) -> Table:
    flow = result.solution.flow
    order = np.argsort(-flow.per_arc(result.solution.elasticity), kind="stable")[:top]
    columns = [column("arc", "Arc", map(flow.arc_name, order))]
    for quantity, heading in _ARC_QUANTITIES.items():
        values = flow.per_arc([getattr(phase, quantity) for phase in result.phases])
        errors = flow.per_arc([error_of(phase, quantity) for phase in result.phases])
        columns.append(column(quantity, heading, estimates(values[order], errors[order]), share))
    in_mean = flow.per_arc(result.mean.solution.elasticity)[order].tolist()
    columns.append(column("mean_matrix_elasticity", "Mean matrix", in_mean, share))
    arcs = len(flow.values)
    which = f"The {top} largest of {arcs:,} arcs" if top < arcs else "Arcs"
    return table_of(
        columns,
        f"{which}, with E^S split into the effects of the mean (E^Sμ) and the variation (E^Sσ):",
    )
