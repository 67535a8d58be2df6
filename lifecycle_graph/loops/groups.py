"""Summed loop elasticity: exact for the listed loops, estimated for the rest."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._types import Array
from ..errors import OptionError
from ..flow.flow import Flow
from ..spelling import option
from ..wording import listing
from .bounds import group_bounds
from .cycles import simple_cycles
from .lineage import BATCHES, sampled_loops
from .loop import Loop, make_loop
from .loop_list import LoopList
from .options import DEFAULTS
from .rules import LOOP_KINDS, Shares, by_kind, by_label, passing
from .steps import Against, Path, steps_of

_Rule = Callable[[Sequence[Path], Against], Shares]
_UNSEEN = "unlisted, too rare to estimate"


class Group(NamedTuple):
    name: Hashable
    elasticity: float
    standard_error: float
    """From estimating the unlisted loops; 0 if there are none."""
    bounds: tuple[float, float] | None
    """The least and greatest summed loop elasticity of any valid split, if asked for."""


def grouped(
    loops: LoopList,
    by: str | Callable[[Loop], Hashable] | None,
    through: Any,
    avoiding: Any,
    bounds: bool,
    steps: int,
    seed: int,
) -> tuple[str, list[Group]]:
    """What the loops are grouped by, and the groups."""
    title, rule = _rule(loops, by, through, avoiding)
    shares = rule(loops.paths, loops.against) if loops else {}
    sums = {name: float(share @ loops.elasticities) for name, share in shares.items()}
    errors: dict[Hashable, float] = {}
    if not loops.complete:
        for name, value, error in _estimates(loops, rule, steps, seed):
            sums[name] = sums.get(name, 0.0) + value
            errors[name] = math.hypot(errors.get(name, 0.0), error)
    ranges = _ranges(loops, rule) if bounds else {}
    names = list(dict.fromkeys([*sums, *ranges]))
    if title == "duration":
        names.sort(key=lambda name: name if isinstance(name, int) else math.inf)
    elif title == "kind":
        used = (n for n in (*LOOP_KINDS, _UNSEEN) if sums.get(n) or ranges.get(n, (0, 0))[1])
        names = list(used)
    return title, [Group(n, sums.get(n, 0.0), errors.get(n, 0.0), ranges.get(n)) for n in names]


def _rule(loops: LoopList, by: Any, through: Any, avoiding: Any) -> tuple[str, _Rule]:
    flow = loops.flow
    passed, avoided = ([p] if isinstance(p, str | int) else list(p) for p in (through, avoiding))
    if passed or avoided:
        if by is not None:
            raise OptionError("Group either by a rule, or by stages passed and avoided: not both.")
        pairs = (("through", passed), ("avoiding", avoided))
        name = ", ".join(f"{word} {listing(map(str, places))}" for word, places in pairs if places)

        def two_groups(paths: Sequence[Path], against: Against) -> Shares:
            inside = passing(flow, steps_of(flow, paths, against), passed, avoided)
            return {name: inside.astype(float), "other loops": (~inside).astype(float)}

        return "route", two_groups
    if by == "kind":
        return by, lambda paths, against: by_kind(flow, steps_of(flow, paths, against))
    if by in (None, "duration"):
        return "duration", lambda paths, against: by_label(
            [(len(path) - 2 * len(against.get(path, ()))) // flow.period for path in paths]
        )
    if not callable(by):
        raise OptionError(f"Group by 'duration', 'kind' or a function of the loop, not {by!r}.")
    values = dict(zip(loops.paths, loops.values.tolist(), strict=True))
    return "rule", lambda paths, against: by_label(
        [by(make_loop(flow, p, values.get(p, math.nan), against.get(p, ()))) for p in paths]
    )


def _estimates(
    loops: LoopList, rule: _Rule, steps: int, seed: int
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
            for name, share in rule([(n,) for n in piece.tails[stasis].tolist()], {}).items():
                yield name, float(share @ left[stasis]), 0.0
        if (total := float(left[~stasis].sum())) > 1e-12:
            yield from _divided(piece, total, listed, rule, steps, seed)


def _divided(
    flow: Flow, total: float, listed: set[Path], rule: _Rule, steps: int, seed: int
) -> Iterator[tuple[Hashable, float, float]]:
    seen = [
        (batch, path, times * len(path))
        for batch, counts in enumerate(sampled_loops(flow, steps, seed))
        for path, times in counts.items()
        if path not in listed
    ]
    if len(seen) < 10:
        yield _UNSEEN, total, 0.0
        return
    batches, paths, lengths = zip(*seen, strict=True)
    time, index = np.array(lengths, dtype=float), np.array(batches)
    all_time = np.bincount(index, time, BATCHES)
    for name, share in rule(paths, {}).items():
        in_group: Array = np.bincount(index, time * share, BATCHES).astype(float)
        ratio = in_group.sum() / all_time.sum()
        error = (in_group - ratio * all_time).std(ddof=1) * math.sqrt(BATCHES) / all_time.sum()
        yield name, total * float(ratio), total * float(error)


def _ranges(loops: LoopList, rule: _Rule) -> dict[Hashable, tuple[float, float]]:
    flow = loops.balanced
    cycles = simple_cycles(flow, len(loops) if loops.holds_every_cycle else DEFAULTS.max_cycles)
    if cycles is None:
        raise OptionError(
            "A group has bounds only when all loops are listed, and this graph has too many. "
            f"Raise {option('max_cycles')}, or ask for the bounds of single loops."
        )
    paths, steps = cycles
    return {
        name: group_bounds(flow, steps, share * steps.lengths / flow.period)
        for name, share in rule(paths, {}).items()
    }
