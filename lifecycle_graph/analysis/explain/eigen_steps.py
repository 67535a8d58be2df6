"""The steps of the worked solution that lead from the rates to the elasticities."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...document.blocks import Block
from ...document.document import Table
from ...document.tables import column, table_of
from ...text.lists import count, listing
from ...text.numbers import ERROR_KEY, number
from ..growth.analysis import Analysis
from ..growth.phase_views import vector_columns
from ..growth.sentences import growth_per_step, log_growth_text
from ..growth.stochastic_analysis import StochasticAnalysis
from ..growth.text import arc_table

MOST_ROWS = 12
_MOST_ARCS = 30
_MOST_PHASES = 4


def _shortened(table: Table, most: int, noun: str) -> Iterator[Block]:
    yield replace(table, rows=table.rows[:most])
    if len(table.rows) > most:
        yield f"({count(len(table.rows) - most, 'more ' + noun)} not shown.)"


def growth_step(result: Analysis) -> Iterator[Block]:
    yield _how_it_grows(result)
    for phase in result.phases[:_MOST_PHASES]:
        caption = f"At the start of {phase.name}:" if phase.name else ""
        yield from _shortened(table_of(vector_columns(phase), caption), MOST_ROWS, "stage")
    if more := result.phases[_MOST_PHASES:]:
        yield f"{count(len(more), 'more phase')} follow in the same way."


def _how_it_grows(result: Analysis) -> str:
    if isinstance(result, StochasticAnalysis):
        return (
            f"Project the population through {result.steps:,} years. The mean log of its yearly "
            f"growth is {log_growth_text(result)}, so {growth_per_step(result)}. The stage "
            "distribution w and the reproductive values v change every year; here are their "
            f"averages. {ERROR_KEY}"
        )
    matrix = "the matrix"
    if result.names.periodic:
        matrix = f"the product of the phases ({listing(result.names.phases, 6, 'then')})"
    return (
        f"{'R₀' if result.model.next_generation else 'The growth rate'} is the dominant "
        f"eigenvalue of {matrix}: {growth_per_step(result)}. Its right eigenvector w is the stable "
        "stage distribution. Its left eigenvector v gives the reproductive values: what one "
        "individual of each stage adds to future numbers."
    )


def elasticity_step(result: Analysis) -> Iterator[Block]:
    if isinstance(result, StochasticAnalysis):
        yield (
            "Each year, an arc from j to i carries the share v[i] × rate × w[j] of the sum of that "
            "product over all arcs. Its stochastic elasticity E^S is that share's mean."
        )
        yield arc_table(result, _MOST_ARCS)
        return
    flow = result.solution.flow
    order = np.argsort(-flow.values, kind="stable")
    rates = flow.per_arc([phase.rates for phase in result.phases])[order].tolist()
    slopes = flow.per_arc([phase.sensitivity for phase in result.phases])[order].tolist()
    names, values = list(map(flow.arc_name, order)), flow.values[order].tolist()
    yield (
        "The sensitivity of an arc from j to i, the change in λ per unit change in its rate, is "
        "proportional to v[i] × w[j]. Its elasticity is the proportional change: rate × "
        f"sensitivity / λ. For {names[0]} that is {number(rates[0])} × {number(slopes[0])} / "
        f"{number(result.growth_rate, 5)} = {number(values[0])}. The "
        f"elasticities{' of each phase' if flow.period > 1 else ''} sum to 1."
    )
    columns = [
        column("arc", "Arc", names),
        column("rate", "Rate", rates, number),
        column("sensitivity", "Sensitivity", slopes, number),
        column("elasticity", "Elasticity", values, number),
    ]
    yield from _shortened(table_of(columns, "Largest first:"), _MOST_ARCS, "arc")
