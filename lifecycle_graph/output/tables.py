"""The tables of each kind of result."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .._types import Array
from ..analysis.compare import Comparison, Row
from ..analysis.deterministic import Analysis
from ..analysis.phase import Phase
from ..analysis.result import Result
from ..analysis.stochastic import StochasticAnalysis
from ..analysis.sweep import Sweep
from ..analysis.what_if import WhatIf
from ..flow.conservation import Conservation
from ..loops.groups import Groups
from ..loops.loop import Loop
from ..models.names import distinct
from ..wording import number, percent
from .document import Brief, Column, Table

_small = partial(number, digits=2)
_precise = partial(number, digits=5)


def _share(value: float) -> str:
    """A share that is exactly nothing reads better as 0 than as rounding noise."""
    return percent(value) if value else "0"


def _error(value: float) -> str:
    return "±" + number(round(100 * value, 9), 2) + "%"


def _named(loop: Loop) -> Brief:
    return Brief(loop.name, loop.short_name)


def _table(
    columns: Sequence[tuple[Column, Callable[[Any], Any]]], items: Sequence[Any], caption: str = ""
) -> Table:
    rows = [[cell(item) for _, cell in columns] for item in items]
    return Table([column for column, _ in columns], rows, caption)


def loop_table(
    loops: Sequence[Loop], caption: str = "", mean: Analysis | None = None, ranked: bool = True
) -> Table:
    """With `mean`, each loop's share in the mean matrix stands beside it."""
    loops = list(loops)
    ranks = {id(loop): rank for rank, loop in enumerate(loops, 1)}
    columns: list[tuple[Column, Callable[[Loop], Any]]] = [
        (Column("loop", "Loop"), _named),
        (Column("duration", "Duration", str), lambda loop: loop.duration),
        (
            Column("characteristic_elasticity", "Characteristic elasticity", number),
            lambda loop: loop.characteristic_elasticity,
        ),
        (Column("elasticity", "Loop elasticity", percent), lambda loop: loop.elasticity),
    ]
    if ranked:
        columns.insert(0, (Column("rank", "#", str), lambda loop: ranks[id(loop)]))
    if any(loop.standard_error is not None for loop in loops):
        columns.append((Column("standard_error", "s.e.", _error), lambda loop: loop.standard_error))
    if mean:
        shares = mean.loops.shares()
        absent = 0.0 if mean.loops.complete else None
        columns.append(
            (
                Column("mean_matrix_elasticity", "Mean matrix", _share),
                lambda loop: None if loop.against else shares.get(loop.path, absent),
            )
        )
    if any(loop.bounds for loop in loops):
        for end, word in enumerate(("least", "greatest")):
            key = Column(f"{word}_characteristic_elasticity", "", number)
            columns.append((key, partial(_bound, end, False)))
            key = Column(f"{word}_elasticity", word.capitalize(), _share)
            columns.append((key, partial(_bound, end, True)))
    return _table(columns, loops, caption)


def _bound(end: int, whole_loop: bool, loop: Loop) -> float | None:
    return loop.bounds[end] * (loop.duration if whole_loop else 1) if loop.bounds else None


def matrix_table(
    values: Array,
    columns: Sequence[str],
    rows: Sequence[str],
    caption: str = "",
    show: Callable[[float], str] = number,
) -> Table:
    heads = [
        Column(name, name or " ", lambda v: show(v) if v else "·") for name in distinct(columns)
    ]
    body = [[name, *row] for name, row in zip(distinct(rows), values.tolist(), strict=True)]
    return Table([Column("to", "to \\ from"), *heads], body, caption)


def phase_matrix(phase: Phase, name: str = "elasticity", caption: str = "") -> Table:
    show = percent if name.startswith("elasticity") else number
    return matrix_table(getattr(phase, name), phase.stages, phase.next_stages, caption, show)


def vector_table(phase: Phase, caption: str = "") -> Table:
    columns = [
        Column("stage", "Stage"),
        Column("stable_distribution", "Stable distribution", _share),
        Column("reproductive_value", "Reproductive value", number),
    ]
    vectors = phase.stable_distribution.tolist(), phase.reproductive_value.tolist()
    return Table(columns, list(zip(distinct(phase.stages), *vectors, strict=True)), caption)


def sums_table(result: Result) -> Table:
    sums = [phase.sums for phase in result.phases]
    keys = [key for key in sums[0] if key != "clonal" or any(own[key] for own in sums)]
    columns = [Column("phase", "Phase"), *(Column(key, key.capitalize(), _share) for key in keys)]
    rows = [[p.name, *map(own.get, keys)] for p, own in zip(result.phases, sums, strict=True)]
    return Table(columns, rows, "Summed elasticity in each phase:")


def balance_table(conservation: Conservation, failures_only: bool = False) -> Table:
    columns = [
        (Column("stage", "Stage"), lambda node: node.name),
        (Column("in", "In", _share), lambda node: node.incoming),
        (Column("out", "Out", _share), lambda node: node.outgoing),
        (Column("imbalance", "In − out", _small), lambda node: node.imbalance),
        (Column("allowed", "Allowed", _small), lambda node: node.allowed),
        (Column("holds", "Balanced", lambda holds: "yes" if holds else "NO"), lambda n: n.holds),
    ]
    return _table(columns, conservation.failures if failures_only else conservation.nodes)


def parameter_table(result: Analysis) -> Table:
    columns = [
        Column("parameter", "Parameter"),
        Column("value", "Value", number),
        Column("sensitivity", "Sensitivity", number),
        Column("elasticity", "Elasticity", number),
        Column("standard_error", "s.e." if isinstance(result, StochasticAnalysis) else "", _small),
    ]
    rows = [[name, *parameter] for name, parameter in result.parameters.items()]
    return Table(columns, rows, "Vital rates (these elasticities need not sum to 1):")


def stochastic_arc_table(result: StochasticAnalysis, top: int | None = None) -> Table:
    phase, flow = result.phases[0], result._flow
    matrices = {
        Column("elasticity", "E^S", _share): phase.elasticity,
        Column("standard_error", "s.e.", _error): phase.elasticity_error,
        Column("elasticity_to_mean", "E^Sμ", _share): phase.elasticity_to_mean,
        Column("elasticity_to_variance", "E^Sσ", _share): phase.elasticity_to_variance,
        Column("mean_matrix_elasticity", "Mean matrix", _share): result.mean.phases[0].elasticity,
    }
    values = [flow.per_arc([matrix]).tolist() for matrix in matrices.values()]
    order = sorted(range(len(flow.arcs)), key=lambda arc: -values[0][arc])
    rows = [[flow.arc_name(arc), *(own[arc] for own in values)] for arc in order[:top]]
    which = f"The {len(rows)} largest of {len(order):,} arcs" if len(rows) < len(order) else "Arcs"
    caption = (
        f"{which}, with E^S split into the effects of the mean (E^Sμ) and the variation (E^Sσ):"
    )
    return Table([Column("arc", "Arc"), *matrices], rows, caption)


def group_table(groups: Groups) -> Table:
    columns: list[tuple[Column, Callable[[Any], Any]]] = [
        (
            Column("group", {"rule": "Group", "route": "Loops"}.get(groups.by, groups.by.title())),
            lambda g: g.name,
        ),
        (Column("elasticity", "Loop elasticity", _share), lambda group: group.elasticity),
    ]
    if not groups.exact:
        columns.append((Column("standard_error", "s.e.", _error), lambda g: g.standard_error))
    if any(group.bounds for group in groups.values()):
        columns.append((Column("least", "Least", _share), lambda g: g.bounds and g.bounds[0]))
        columns.append((Column("greatest", "Greatest", _share), lambda g: g.bounds and g.bounds[1]))
    how = "exact" if groups.exact else "estimated: unlisted loops come from a simulated lineage"
    return _table(columns, list(groups.values()), f"All loops, summed by {groups.by} ({how}):")


def comparison_table(comparison: Comparison, top: int | None = None) -> Table:
    rows = comparison.rows(top)
    names = list(comparison.decompositions)
    columns = [Column("loop", "Loop"), *(Column(name, name, _share) for name in names)]
    body = [[_named(row.loop), *row.elasticities] for row in rows]
    if comparison._bounded:
        columns += [Column("least", "Least", _share), Column("greatest", "Greatest", _share)]
        body = [
            [*cells, *(row.bounds or (None, None))] for cells, row in zip(body, rows, strict=True)
        ]
    return Table(
        columns, body, _cut_caption("Loop elasticities", len(rows), len(comparison._aligned))
    )


def _cut_caption(what: str, shown: int, total: int) -> str:
    return f"{what} of the {shown} largest of {total:,} loops:" if shown < total else f"{what}:"


def _loop_columns(rows: Sequence[Row]) -> list[Column]:
    return [Column(row.loop.name, f"Loop {rank}", _share) for rank, row in enumerate(rows, 1)]


def loop_key(rows: Sequence[Row]) -> list[str]:
    return [f"Loop {rank}: {row.loop.short_name}" for rank, row in enumerate(rows, 1)]


def sweep_table(sweep: Sweep, top: int | None = None) -> Table:
    rows = sweep.rows(top)
    columns = [
        Column("theta", "θ", number),
        Column("log_growth_rate", "log λs", lambda value: f"{value:.4f}"),
        Column("log_growth_rate_error", "s.e.", lambda value: number(round(value, 12), 1)),
        *_loop_columns(rows),
        *(Column(f"standard_error of {row.loop.name}", "", _error) for row in rows),
    ]
    body = [
        [theta, result.log_growth_rate, result.log_growth_rate_error]
        + [row.elasticities[index] for row in rows]
        + [row.errors[index] for row in rows]
        for index, (theta, result) in enumerate(zip(sweep.thetas, sweep.results, strict=True))
    ]
    return Table(columns, body, _cut_caption("Loop elasticities", len(rows), len(sweep._aligned)))


def what_if_table(outcome: WhatIf, top: int | None = None) -> Table:
    rows = outcome.rows(top)
    columns = [
        Column("value", "Value", number),
        Column("growth_rate", "Exact λ", _precise),
        Column("linear_prediction", "Linear prediction", _precise),
        *_loop_columns(rows),
    ]
    numbers = zip(outcome.values, outcome.growth_rates, outcome.predictions, strict=True)
    body = [[*own, *(row.elasticities[i] for row in rows)] for i, own in enumerate(numbers, 1)]
    return Table(columns, body, _cut_caption("λ, and the shares", len(rows), len(outcome._aligned)))
