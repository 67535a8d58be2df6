"""The cost of variation, split by integrating from the mean matrix (θ = 0) to the real years.

With s(k) the part of the sensitivity of log λs that falls in years of kind k, an arc costs
∫ Σₖ s(k) ∘ (mean - X(k)) dθ. A loop takes its share of each of its arcs' costs.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.phase_sums import PhaseSums
from ...elasticity.stochastic import Simulation
from ...flow.flow import FLOOR, Flow
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...numerics.standard_error import standard_error
from ...values.types import Array, Progress

_POINTS = (4, 10, 24)
"""Each rule is tried in turn, until the costs add up to what the run itself lost."""
_NUDGE = 1e-4


class Costs(NamedTuple):
    """A row for each batch of the run. Their mean is the estimate."""

    arcs: Array
    loops: Array
    groups: list[dict[Hashable, Array]]
    adds_up: bool


def split_cost(
    solution: AveragedElasticities,
    seed: int,
    loops: SharedLoops,
    rules: Sequence[Rule],
    progress: Progress | None,
) -> Costs:
    model, run = solution.model, solution.run
    steps = None if model.sequence is not None else run.steps
    part = solution.chosen.stages[0] if solution.rivals else None
    lost = solution.of_mean.log_growth_rate - solution.log_growth_rate
    for points in _POINTS:
        nodes, weights = np.polynomial.legendre.leggauss(points)
        # With θ = 1 - u², the slopes stay finite where a rate reaches 0 at θ = 1.
        u, total, as_drawn = (nodes + 1) / 2, np.zeros(1), 0.0
        for done, (theta, weight) in enumerate(zip(1 - u**2, weights * u, strict=True), 1):
            calmer = model.with_variability(theta)
            at_theta = AveragedElasticities(calmer, Simulation(calmer, steps, seed, part, None))
            slopes, drawn, names = _slopes(theta, at_theta, solution, loops, rules)
            total, as_drawn = total + weight * slopes, as_drawn + weight * drawn
            if progress:
                progress("Adding the variation step by step", done, points)
        cuts = np.cumsum([len(loops.flow.values), len(loops.paths), *map(len, names)])
        arcs, by_loop, *groups = np.split(total, cuts[:-1], axis=1)
        allowed = 1e-3 * abs(arcs.mean(axis=0)).sum() + 1e-12
        if points > _POINTS[0]:
            allowed += float(standard_error(run.batch_logs)) / 4
        if adds_up := bool(abs(as_drawn - lost) <= allowed):
            break
    named = [dict(zip(own, sums.T, strict=True)) for own, sums in zip(names, groups, strict=True)]
    return Costs(arcs, by_loop, named, adds_up)


def per_year(run: Simulation, phase: PhaseSums) -> Array:
    """The mean sensitivity of log λs in a year of each kind."""
    drawn = run.drawn[:, None, None]
    return np.asarray(phase.by_environment / np.where(drawn > 0, drawn, 1))


def _shortfalls(chances: Array, rates: Array) -> Array:
    """mean - X(k), and exactly 0 for an entry that does not vary."""
    varies = np.ptp(rates[chances > 0], axis=0) > 0
    return np.where(varies, np.average(rates, 0, chances) - rates, 0.0)


def _slopes(
    theta: float,
    at_theta: AveragedElasticities,
    whole: AveragedElasticities,
    loops: SharedLoops,
    rules: Sequence[Rule],
) -> tuple[Array, float, list[list[Hashable]]]:
    """The slopes of all costs in each batch; the arcs' sum as the years fell; the groups' names."""
    run, chances, flow = at_theta.run, whole.model.probabilities, loops.flow
    shortfalls = [_shortfalls(chances, phase.rates) for phase in whole.run.phases]
    yearly = [per_year(run, phase) for phase in run.phases]
    by_year = flow.per_arc([s * short for s, short in zip(yearly, shortfalls, strict=True)])
    # At θ, an entry is θ times as far from its mean as in the real years.
    means = (at_theta.rates(phase) for phase in range(flow.period))
    pairs = zip(run.phases, means, strict=True)
    drawn = flow.per_arc([mean * p.batch_sensitivity - p.batch_elasticity for p, mean in pairs])
    drawn *= by_year.any(axis=0) / theta
    # Luck in how often each kind of year came is known, and would swamp a small cost.
    arcs = drawn - (run.batch_drawn - chances) @ by_year
    arcs += chances @ by_year - arcs.mean(axis=0)
    elasticity = flow.per_arc(at_theta.flow.elasticity)
    values = loops.values(elasticity[None])[0]
    by_loop = values * loops.steps.sums(
        np.divide(arcs, elasticity, 0 * arcs, where=elasticity > FLOOR)
    )
    columns, names = [arcs, by_loop], []
    kinds, moving = _kinds(at_theta, whole, yearly, flow) if rules else ({}, {})
    for rule in rules:
        # Where an arc mixes kinds, each kind pays its own part, so a loop's shares drift.
        now, before, after = (
            loops.shares(rule, {kind: kinds[kind] + step * moving[kind] for kind in kinds})
            for step in (0, -_NUDGE * (1 - theta), _NUDGE * (1 - theta))
        )
        names.append(list(now))
        for name, share in now.items():
            drift = (1.0 * after[name] - before[name]) / (2 * _NUDGE * (1 - theta))
            columns.append((by_loop @ share + values @ drift)[:, None])
    return np.hstack(columns), float((run.drawn @ by_year).sum()), names


def _kinds(
    at_theta: AveragedElasticities, whole: AveragedElasticities, yearly: Sequence[Array], flow: Flow
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Each kind's part of every arc's elasticity, and of the slope of its cost."""
    chances, parts, moving = whole.model.probabilities, {}, {}
    for kind, matrices in at_theta.kinds.items():
        parts[kind] = flow.per_arc(matrices)
        shortfalls = (_shortfalls(chances, phase.parts[kind]) for phase in whole.run.phases)
        moving[kind] = chances @ flow.per_arc(list(map(np.multiply, yearly, shortfalls)))
    return parts, moving
