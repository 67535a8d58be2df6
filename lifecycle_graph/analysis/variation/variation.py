"""The cost of variation of one result, with its doubts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.doubts import doubts
from ...elasticity.extinction import ending, fatal_years
from ...errors import ExtinctionError, warn
from ...loops.loop import make_loop
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...numerics.standard_error import standard_error
from ...text.numbers import percent
from ...text.option_names import option
from ...values.types import Array, Progress
from ..decomposition.decomposition import Decomposition
from ..decomposition.views import loop_name
from ..intervals.sampling import leading
from ..parts import largest_first
from ..pathways.group_notes import group_notes
from .integral import Costs, per_year, split_cost
from .result import Cost, Variation

_UNSETTLED = "The cost of variation has not settled"
_ROUGH, _NEGLIGIBLE = 0.05, 1e-10


def checked_cost(
    solution: AveragedElasticities,
    seed: int,
    loops: SharedLoops,
    rules: Sequence[Rule],
    progress: Progress | None,
) -> tuple[Costs, str]:
    """Also a sentence, if the cost has not settled."""
    model, run = solution.model, solution.run
    if model.sequence is None and (fatal := fatal_years(model, run.matrices > 0)):
        raise ExtinctionError(
            f"A run of years ending with {ending(model, fatal)} would leave nobody alive, so in "
            "the long run the cost of variation is infinite. Check those matrices for missing "
            "survival."
        )
    costs = split_cost(solution, seed, loops, rules, progress)
    error, size = standard_error(costs.arcs.sum(axis=1)), abs(costs.arcs.mean(axis=0)).sum()
    more = f"Run more steps ({option('steps')})."
    if not costs.adds_up:
        return (
            costs,
            f"{_UNSETTLED}: its parts do not add up to it, as if another part of the life cycle "
            f"took over on the way. {more}",
        )
    if error > max(_ROUGH * size, _NEGLIGIBLE):
        return (
            costs,
            f"{_UNSETTLED}: its simulation error is {percent(float(error / size))} of it. {more}",
        )
    if size > _NEGLIGIBLE and (reason := next(doubts(model, run), "")):
        return costs, f"{_UNSETTLED}. {reason}"
    return costs, ""


def variation_of(
    solution: AveragedElasticities,
    seed: int,
    own: Decomposition,
    groupings: Sequence[Any],
    limit: int,
    progress: Progress | None,
) -> Variation:
    """`own` are the result's loops. If they are too many, the largest of those are followed."""
    mean = solution.of_mean
    loops = SharedLoops(
        solution.names,
        solution.arcs,
        limit,
        lambda: leading(own.listed) if not own.listed.against else [],
    )
    rules, flow = list(map(loops.rule, groupings)), loops.flow
    costs, doubt = checked_cost(solution, seed, loops, rules, progress)
    warn(*filter(None, [doubt]))

    def rows(names: Sequence[Any], batches: Array, paths: Sequence[Any] = ()) -> list[Cost]:
        values, errors = (batches.mean(axis=0) + 0.0).tolist(), standard_error(batches).tolist()
        return list(map(Cost, names, values, errors, paths or [()] * len(names)))

    (total,) = rows(["all"], costs.arcs.sum(axis=1)[:, None])
    cycles = [make_loop(flow, path, 0.0) for path in loops.paths]
    ends = [(flow.nodes[tail], flow.nodes[head]) for tail, head in flow.arcs]
    in_phase = np.eye(flow.period)[[tail[0] for tail, _ in ends]]
    notes = [*filter(None, [doubt]), *group_notes([mean.model], loops, groupings)]
    if not loops.complete or len(cycles) > flow.nullity:
        notes.append("The arcs' costs are unique. The loops' are those of the canonical split.")
    return Variation(
        model=solution.model,
        cost=total.cost,
        cost_error=total.standard_error,
        settled=not doubt,
        arcs=largest_first(
            rows(list(map(flow.arc_name, range(len(ends)))), costs.arcs, ends), "cost"
        ),
        phases=tuple(rows(flow.names.phases, costs.arcs @ in_phase)),
        loops=largest_first(
            rows(list(map(loop_name, cycles)), costs.loops, [x.path for x in cycles]), "cost"
        ),
        groupings={
            rule.title: tuple(rows(list(sums), np.column_stack(list(sums.values()))))
            for rule, sums in zip(rules, costs.groups, strict=True)
        },
        unlisted=0.0 if loops.complete else total.cost - float(costs.loops.mean(axis=0).sum()),
        years=_by_kind_of_year(solution),
        exposures=solution.exposures,
        notes=tuple(notes),
    )


def _by_kind_of_year(solution: AveragedElasticities) -> dict[str, list[Array]]:
    model, run = solution.model, solution.run
    chances = model.probabilities[:, None, None]
    by_phase = [chances * per_year(run, phase) * phase.rates for phase in run.phases]
    return {name: [stack[at] for stack in by_phase] for at, name in enumerate(model.year_names)}
