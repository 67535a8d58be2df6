"""The tables, JSON and charts of a phase, and of the balance at each stage."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...document.blocks import estimate
from ...document.document import Table
from ...document.json import finite_list
from ...document.tables import Filled, column, estimates, largest_and_rest, matrix_table, table_of
from ...drawing.options import ChartOptions
from ...stages.names import distinct
from ...text.numbers import number, percent, share
from .. import views
from ..views import or_default
from .conservation import Balance, Conservation
from .phase import Phase, error_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@views.table.register(Phase)
def elasticity_table(phase: Phase, top: int | None = None) -> Table:
    caption, errors = "Elasticities (column = from, row = to):", error_of(phase, "elasticity")
    table = matrix_table(
        phase.elasticity, phase.stages, phase.next_stages, caption, percent, errors
    )
    return replace(table, rows=table.rows[:top])


def rate_tables(phase: Phase) -> list[Table]:
    sides, errors = (phase.stages, phase.next_stages), error_of(phase, "sensitivity")
    caption = "Mean rates:" if phase.solution.model.has_random_years else "Rates:"
    return [
        matrix_table(phase.rates, *sides, caption),
        matrix_table(phase.sensitivity, *sides, "Sensitivities:", errors=errors),
    ]


def vector_columns(phase: Phase) -> list[Filled]:
    right = estimates(phase.stable_distribution, error_of(phase, "stable_distribution"))
    left = estimates(phase.reproductive_value, error_of(phase, "reproductive_value"))
    return [
        column("stage", "Stage", distinct(phase.stages)),
        column("stable_distribution", "Stable distribution", right, share),
        column("reproductive_value", "Reproductive value", left, number),
    ]


def sums_with_errors(phase: Phase) -> dict[str, float | None]:
    errors = error_of(phase, "sums") or {}
    return {key: estimate(value, errors.get(key)) for key, value in phase.sums.items()}


def phase_json(phase: Phase, arrays: Sequence[str]) -> dict[str, Any]:
    content = {"name": phase.name, "stages": list(phase.stages)}
    content |= {name: finite_list(getattr(phase, name)) for name in arrays}
    errors = error_of(phase, "sums")
    return {**content, "sums": dict(phase.sums), **({"sums_error": dict(errors)} if errors else {})}


@views.chart.register(Phase)
def _largest_arcs(phase: Phase, top: int | None, look: ChartOptions) -> "Figure":
    from ...drawing import charts

    tails, heads = distinct(phase.stages), distinct(phase.next_stages)
    bars = [
        charts.Bar(f"{tails[tail]} → {heads[head]}", phase.elasticity.item(head, tail))
        for head, tail in np.argwhere(phase.elasticity).tolist()
    ]
    bars, rest = largest_and_rest(bars, lambda bar: bar.value, or_default(top))
    if rest:
        bars.append(charts.Bar("all other arcs", sum(bar.value for bar in rest)))
    return charts.bar_chart(bars, phase.name, look, "Elasticity")


def balance_table(nodes: Sequence[Balance]) -> Table:
    small = partial(number, digits=2)
    return table_of(
        [
            column("stage", "Stage", (node.name for node in nodes)),
            column("in", "In", (estimate(node.incoming, node.error) for node in nodes), share),
            column("out", "Out", (estimate(node.outgoing, node.error) for node in nodes), share),
            column("imbalance", "In − out", (node.imbalance for node in nodes), small),
            column("allowed", "Allowed", (node.allowed for node in nodes), small),
            column("holds", "Balanced", (n.holds for n in nodes), lambda ok: "yes" if ok else "NO"),
        ]
    )


@views.table.register(Conservation)
def _balances(conservation: Conservation, top: int | None) -> Table:
    return balance_table(conservation.nodes[:top])


@views.json.register(Conservation)
def _balance_json(conservation: Conservation, top: int | None) -> dict[str, Any]:
    return {
        "holds": conservation.holds,
        "max_imbalance": conservation.max_imbalance,
        "nodes": [
            {
                "node": list(node.node),
                "in": node.incoming,
                "out": node.outgoing,
                "holds": node.holds,
            }
            for node in conservation.nodes[:top]
        ],
        "together": list(conservation.together),
    }


@views.chart.register(Conservation)
def _in_and_out(conservation: Conservation, top: int | None, look: ChartOptions) -> "Figure":
    from ...drawing import charts

    nodes, _ = largest_and_rest(conservation.nodes, lambda node: node.incoming, or_default(top))
    rows = [charts.Dots(node.name, (node.incoming, node.outgoing)) for node in nodes]
    return charts.dot_chart(rows, ["in", "out"], look, label="Elasticity")
