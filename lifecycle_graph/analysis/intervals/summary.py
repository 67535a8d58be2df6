"""From the values of every draw to the estimates with their intervals."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...loops.loop import Loop, make_loop
from ...loops.loop_list import ranking
from ...loops.shared import SharedLoops
from ...models.draws import Draws
from ...text.lists import count
from ...text.numbers import share
from ...values.immutable import ReadOnlyDict
from ...values.types import Array
from ..decomposition.views import loop_name
from ..growth.analysis import Analysis
from ..growth.sentences import symbol
from ..pathways.pathways import Pathways
from .drawn_values import NEGATIVE, DrawnValues
from .options import SamplingOptions
from .result import Interval, Intervals
from .sampling import ends_of


def interval_rows(names: Sequence[Any], values: Any, draws: Array, level: float) -> list[Interval]:
    ends = ends_of(draws, level).tolist() if len(names) else []
    rows = zip(names, values, ends, draws.T, strict=True)
    return [
        Interval(name, float(value), (low, high), own) for name, value, (low, high), own in rows
    ]


def summarised(
    estimate: Analysis,
    pathways: Pathways,
    values: DrawnValues,
    draws: Draws,
    many: int,
    options: SamplingOptions,
) -> Intervals:
    kept, flow, level = values.kept, values.loops.flow, options["level"]

    def rows(key: str, estimates: Mapping[Any, float]) -> dict[Any, Interval]:
        if key not in kept:
            return {}
        found = interval_rows(list(estimates), estimates.values(), kept[key], level)
        return {row.name: row for row in found}

    groups = []
    for index, sums in enumerate(pathways.groups):
        names = values.group_names[index]
        shares = {name: sums[name].elasticity if name in sums else 0.0 for name in names}
        groups.append((sums.by, tuple(rows(f"groups {index}", shares).values())))
    by_arc = flow.per_arc(estimate.solution.elasticity)
    arcs = interval_rows(list(map(flow.arc_name, range(len(by_arc)))), by_arc, kept["arcs"], level)
    lower, upper = map(flow.per_phase, np.transpose([arc.interval for arc in arcs]))
    cycles, loops = _loops(values.loops, by_arc, kept["loops"], level)
    parameters = estimate.parameters if "elasticities" in kept else {}
    (growth,) = rows("growth_rate", {symbol(estimate): estimate.growth_rate}).values()
    return Intervals(
        estimate=estimate,
        growth_rate=estimate.growth_rate,
        level=level,
        draws=many,
        drawn_from=draws.how,
        seed=None if "given" in draws.how else int(options["seed"]),
        unusable=ReadOnlyDict(+values.unusable),
        growth=growth,
        generation_time_interval=_generation_times(kept.get("births"), level),
        arcs=tuple(arcs[at] for at in ranking(by_arc)),
        lower=lower,
        upper=upper,
        loops=loops,
        cycles=cycles,
        complete=values.loops.complete,
        groupings=tuple(groups),
        lives=rows("lives", {life.name: life.elasticity for life in pathways.lives or ()}),
        estimated_lives=pathways.lives,
        parameters=rows("elasticities", {name: p.elasticity for name, p in parameters.items()}),
        sensitivities=rows("sensitivities", {n: p.sensitivity for n, p in parameters.items()}),
        notes=(
            *draws.notes,
            *_notes(estimate, values, loops),
            *(note for part in pathways.parts for note in part.notes),
        ),
    )


def _generation_times(births: Array | None, level: float) -> tuple[float, float] | None:
    if births is None:
        return None
    fewest, most = ends_of(births, level).tolist()
    return 1 / most if most else np.inf, 1 / fewest if fewest else np.inf


def _loops(
    shared: SharedLoops, by_arc: Array, draws: Array, level: float
) -> tuple[tuple[Loop, ...], tuple[Interval, ...]]:
    """The largest estimate first."""
    values = shared.values(by_arc[None])[0]
    cycles = list(map(partial(make_loop, shared.flow), shared.paths, values.tolist()))
    # Loops that tie in a draw share its first place.
    leads = draws >= draws.max(axis=1, initial=0)[:, None] * (1 - 1e-9)
    chances = (1 / leads.sum(axis=1).clip(min=1) @ leads / len(draws)).tolist()
    rows = interval_rows(list(map(loop_name, cycles)), values * shared.durations, draws, level)
    order = ranking(values * shared.durations)
    return (
        tuple(cycles[at] for at in order),
        tuple(rows[at]._replace(chance_largest=chances[at]) for at in order),
    )


def _notes(estimate: Analysis, values: DrawnValues, loops: Sequence[Interval]) -> Iterator[str]:
    if set(+values.unusable) - {NEGATIVE}:
        yield f"Draws left out: {values.reasons}. Those with no negative rate still count for λ."
    elif values.reasons:
        yield f"Draws left out: {values.reasons}."
    if "lives" in values.kept and (barren := int(np.isnan(values.kept["lives"][:, :1]).sum())):
        yield (
            f"Left out of the lives: {count(barren, 'draw')} whose λ is set by stages that do not "
            "breed."
        )
    if not values.loops.complete:
        yield (
            f"There are too many loops to follow. The chances are among the {len(loops)} largest, "
            f"which hold {share(sum(row.value for row in loops))}."
        )
    if not estimate.loops.unique:
        yield (
            "The split into loops is not unique. These intervals are those of the canonical "
            "split, and do not include its bounds."
        )
