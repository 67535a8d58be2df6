"""Summed loop elasticity: exact for the listed loops, estimated for the rest."""

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from ..errors import OptionError
from ..flow.flow import Flow
from ..numerics.standard_error import standard_error
from ..text.option_names import option
from ..values.types import Array
from .bounds import group_bounds
from .cycles import simple_cycles
from .lineage import BATCHES, sampled_loops
from .loop_list import LoopList
from .options import DEFAULTS
from .rules import Rule, Shares
from .steps import Path

UNSEEN = "unlisted, too rare to estimate"


class Group(NamedTuple):
    name: Hashable
    elasticity: float
    standard_error: float
    """The simulation error, from a stochastic run or from estimating the unlisted loops."""
    bounds: tuple[float, float] | None
    """The least and greatest summed loop elasticity of any split with no negative loop."""


def grouped(loops: LoopList, rule: Rule, bounds: bool, steps: int, seed: int) -> list[Group]:
    shares = rule.shares(loops.paths, loops.against) if loops else {}
    sums = {name: float(share @ loops.elasticities) for name, share in shares.items()}
    errors: dict[Hashable, float] = {}
    rest: dict[Hashable, float] = {}
    for name, value, error in () if loops.complete else _estimates(loops, rule, steps, seed):
        sums[name], rest[name] = sums.get(name, 0.0) + value, rest.get(name, 0.0) + value
        errors[name] = math.hypot(errors.get(name, 0.0), error)
    for name, error in _run_errors(loops, rule, shares, rest).items():
        errors[name] = math.hypot(errors.get(name, 0.0), error)
    ranges = _ranges(loops, rule) if bounds else {}
    names = list(dict.fromkeys([*rule.names, *sums, *ranges]))
    if rule.title == "duration":
        names.sort(key=lambda name: name if isinstance(name, int) else math.inf)
    elif rule.title == "kind":
        names = [name for name in names if sums.get(name) or ranges.get(name, (0, 0))[1]]
    return [Group(n, sums.get(n, 0.0), errors.get(n, 0.0), ranges.get(n)) for n in names]


def _run_errors(
    loops: LoopList, rule: Rule, shares: Shares, unlisted: dict[Hashable, float]
) -> dict[Hashable, float]:
    """The loops of a group rise and fall together, so their batches are summed first."""
    if loops.batches is None or loops.deviations is None or not loops:
        return {}
    moved = loops.deviations * loops.steps.durations(loops.flow.period)
    sums = {name: moved @ share for name, share in shares.items()}
    for name, value in unlisted.items():
        # What the listed loops gain in a batch, the unlisted ones lose.
        sums[name] = sums.get(name, 0) - moved.sum(axis=1) * value / max(loops.unlisted, 1e-300)
    if rule.weighs_kinds:
        values, kinds = loops.batches
        for batch, total in enumerate(values):
            mix = {
                kind: np.divide(
                    part[batch], total, loops.flow.proportions[kind].copy(), where=total > 0
                )
                for kind, part in kinds.items()
            }
            for name, share in rule.shares(loops.paths, loops.against, mix).items():
                sums[name][batch] += share @ loops.elasticities
    return {name: float(standard_error(batches)) for name, batches in sums.items()}


def _estimates(
    loops: LoopList, rule: Rule, steps: int, seed: int
) -> Iterator[tuple[Hashable, float, float]]:
    """The unlisted share is known exactly; the lineage only says how it divides."""
    if steps < 100 * BATCHES:
        raise OptionError(f"Give the lineage at least {100 * BATCHES:,} steps.")
    listed = set(loops.paths)
    rest = loops.flow.per_arc(loops.balanced.elasticity) - loops.rebuilt
    for piece in loops.balanced.pieces:
        left = rest[loops.flow.find_arcs(piece.tails, piece.heads)].clip(min=0) / piece.period
        stasis = piece.tails == piece.heads
        if stasis.any():
            for name, share in rule.shares(
                [(n,) for n in piece.tails[stasis].tolist()], {}
            ).items():
                yield name, float(share @ left[stasis]), 0.0
        if (total := float(left[~stasis].sum())) > 1e-12:
            yield from _divided(piece, total, listed, rule, steps, seed)


def _divided(
    flow: Flow, total: float, listed: set[Path], rule: Rule, steps: int, seed: int
) -> Iterator[tuple[Hashable, float, float]]:
    seen = [
        (batch, path, times * len(path))
        for batch, counts in enumerate(sampled_loops(flow, steps, seed))
        for path, times in counts.items()
        if path not in listed
    ]
    if len(seen) < 10:
        yield UNSEEN, total, 0.0
        return
    batches, paths, lengths = zip(*seen, strict=True)
    time, index = np.array(lengths, dtype=float), np.array(batches)
    all_time = np.bincount(index, time, BATCHES)
    for name, share in rule.shares(paths, {}).items():
        in_group: Array = np.bincount(index, time * share, BATCHES).astype(float)
        ratio = in_group.sum() / all_time.sum()
        error = (in_group - ratio * all_time).std(ddof=1) * math.sqrt(BATCHES) / all_time.sum()
        yield name, total * float(ratio), total * float(error)


def _ranges(loops: LoopList, rule: Rule) -> dict[Hashable, tuple[float, float]]:
    flow = loops.balanced
    cycles = simple_cycles(flow, len(loops) if loops.holds_every_cycle else DEFAULTS["max_cycles"])
    if cycles is None:
        raise OptionError(
            "A group has bounds only when all loops are listed, and this graph has too many. "
            f"Raise {option('max_cycles')}, or ask for the bounds of single loops."
        )
    paths, steps = cycles
    return {
        name: group_bounds(flow, steps, share * steps.lengths / flow.period)
        for name, share in rule.shares(paths, {}).items()
    }
