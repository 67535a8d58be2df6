"""A difference in λ, split exactly by integrating along the straight line between two models."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...elasticity.stacks import solve_stack
from ...errors import ModelError
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...models import BaseModel
from ...models.draws import Parts, evaluated
from ...numerics.quadrature import integrated
from ...values.types import Array, Indices
from ..intervals.sampling import CELLS_AT_ONCE

EXACT, FOR_DRAWS = 1e-13, 1e-4

_NUDGE = 1e-4


class SplitDifference(NamedTuple):
    """A row for each pair of models."""

    differences: Array
    arcs: Array
    loops: Array
    groups: list[dict[Hashable, Array]]


def weighted_sum(
    splits: Sequence[SplitDifference], weights: Sequence[float] | Array
) -> SplitDifference:
    """Their weighted sum. A split with one row counts in every row of the others."""

    def summed(parts: Iterable[Array]) -> Array:
        return np.asarray(sum(w * part for w, part in zip(weights, parts, strict=True)))

    groups = [
        {name: summed(own[name] for own in grouping) for name in grouping[0]}
        for grouping in zip(*(split.groups for split in splits), strict=True)
    ]
    return SplitDifference(
        summed(split.differences for split in splits),
        summed(split.arcs for split in splits),
        summed(split.loops for split in splits),
        groups,
    )


def split_difference(
    start: Sequence[Parts],
    end: Sequence[Parts],
    loops: SharedLoops,
    rules: Sequence[Rule],
    tolerance: float,
    of_logs: bool = False,
) -> SplitDifference:
    """An arc contributes ∫ λ e d dt, with d the slope of its log rate. A loop has its c for e.

    For the difference in log λ, the factor λ is left out.
    """
    flow = loops.flow
    ends = [solve_stack([parts["rates"] for parts in side]).growth_rates for side in (start, end)]
    ends = list(np.log(ends)) if of_logs else ends
    first, last = (
        {k: flow.per_arc([parts[k] for parts in side]) for k in start[0]} for side in (start, end)
    )
    names: list[list[Hashable]] = []

    def slopes(pairs: Indices, t: Array, rest: Array) -> tuple[Array, Array]:
        def between(a: Array, b: Array, shift: Array | float = 0.0) -> Array:
            weights = (w.reshape(-1, *[1] * (a.ndim - 1)) for w in (rest - shift, t + shift))
            return np.asarray(next(weights) * a[pairs] + next(weights) * b[pairs])

        solved = solve_stack(
            [between(a["rates"], b["rates"]) for a, b in zip(start, end, strict=True)]
        )
        rates, change = (
            between(first["rates"], last["rates"]),
            (last["rates"] - first["rates"])[pairs],
        )
        by_arc, growth = (
            flow.per_arc(solved.slopes),
            1.0 if of_logs else solved.growth_rates[:, None],
        )
        values = growth * loops.values(by_arc * rates)
        by_loop = values * loops.steps.sums(np.divide(change, rates, 0 * rates, where=rates > 0))
        columns = [growth * by_arc * change, by_loop]
        # Where an arc mixes kinds, a loop's share in a group changes along the line too.
        step = _NUDGE * np.minimum(t, rest).clip(min=1e-300)
        names.clear()
        for rule in rules:
            now, before, after = (
                loops.shares(
                    rule, {k: between(first[k], last[k], shift) for k in first if k != "rates"}
                )
                for shift in (0.0, -step, step)
            )
            names.append(list(now))
            for name, share in now.items():
                drift = (1.0 * after[name] - before[name]) / (2 * step[:, None])
                columns.append((share * by_loop + drift * values).sum(axis=1, keepdims=True))
        if of_logs:
            # The tolerance is relative to these values, so they are kept away from 0.
            return np.log(solved.growth_rates) + 1 - np.minimum(*ends)[pairs], np.hstack(columns)
        return solved.growth_rates, np.hstack(columns)

    arcs, many = len(flow.values), len(first["rates"])
    totals = integrated(slopes, many, arcs, tolerance, CELLS_AT_ONCE // loops.cells)
    cuts = list(accumulate([arcs, len(loops.paths), *map(len, names)]))
    by_arc, by_loop, *groups = np.split(totals, cuts[:-1], axis=1)
    named = [dict(zip(keys, sums.T, strict=True)) for keys, sums in zip(names, groups, strict=True)]
    return SplitDifference(ends[1] - ends[0], by_arc, by_loop, named)


def classical(start: BaseModel, end: BaseModel) -> list[Array] | None:
    """Each difference times its sensitivity at the midpoint; None if parts tie there."""
    pairs = [(a.rates, b.rates) for a, b in zip(start.matrices, end.matrices, strict=True)]
    solved = solve_stack([(a + b)[None] / 2 for a, b in pairs])
    if solved.tied[0]:
        return None
    sensitivities = (solved.growth_rates[0] * slopes[0] for slopes in solved.slopes)
    return [(b - a) * slopes + 0.0 for (a, b), slopes in zip(pairs, sensitivities, strict=True)]


def ties_throughout(start: BaseModel, end: BaseModel) -> bool:
    t = np.linspace(0.013, 0.987, 40)[:, None, None]
    pairs = zip(start.matrices, end.matrices, strict=True)
    return bool(solve_stack([(1 - t) * a.rates + t * b.rates for a, b in pairs]).tied.sum() > 1)


def by_parameter(start: BaseModel, end: BaseModel) -> tuple[dict[str, float], float]:
    """The contribution of each shared parameter, and that of all other differences.

    The parameters move along a line, while the first model's formulas give way to the second's.
    """
    names = [name for name in start.parameters if name in end.parameters]
    if not names:
        return {}, 0.0

    def slopes(_: Indices, t: Array, rest: Array) -> tuple[Array, Array]:
        shared = [
            {n: r * start.parameters[n] + s * end.parameters[n] for n in names}
            for s, r in zip(t.tolist(), rest.tolist(), strict=True)
        ]
        sets = [[{**model.parameters, **values} for values in shared] for model in (start, end)]
        before, after = (
            [evaluated(matrix, values, False)["rates"] for matrix in model.matrices]
            for model, values in zip((start, end), sets, strict=True)
        )
        if not all((stack >= 0).all() for stack in before + after):
            raise ModelError(
                "some rates between the two sets of parameters are negative or undefined"
            )
        solved = solve_stack(
            [
                rest[:, None, None] * a + t[:, None, None] * b
                for a, b in zip(before, after, strict=True)
            ]
        )
        columns = np.zeros((len(t), len(names) + 1))
        for phase, by_entry in enumerate(solved.slopes):
            columns[:, -1] += np.einsum("dij,dij->d", after[phase] - before[phase], by_entry)
            for column, name in enumerate(names):
                if not (change := end.parameters[name] - start.parameters[name]):
                    continue
                for model, values, weight in zip((start, end), sets, (rest, t), strict=True):
                    # At the very ends only λ is used, and a slope may not exist there.
                    inner = np.flatnonzero(t * rest > 0)
                    stack = np.array(
                        [model.matrices[phase].derivative(values[at], name) for at in inner]
                    )
                    moved = np.einsum("dij,dij->d", stack, by_entry[inner])
                    columns[inner, column] += change * weight[inner] * moved
        return solved.growth_rates, columns * solved.growth_rates[:, None]

    *shares, others = integrated(slopes, 1, len(names) + 1, 1e-11, 1000)[0].tolist()
    return dict(zip(names, shares, strict=True)), others
