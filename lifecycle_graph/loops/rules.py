"""Rules that sort loops into groups. Each gives, by group, every loop's share in it."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import OptionError
from ..flow.flow import Flow
from ..flow.places import OTHER, places_in
from ..text.lists import listing
from ..text.option_names import option
from ..values.types import Array, Mask
from .loop import Loop, make_loop
from .steps import Against, Path, Steps, steps_of

LOOP_KINDS = ("no reproduction", "sexual", "clonal", "sexual and clonal")

LOOP_TYPES = ("stasis", "shrinkage and regrowth", "reproduction", "reproduction with shrinkage")

DORMANT_TYPES = ("dormancy", "reproduction with dormancy")

BETWEEN_PATCHES = "between patches"

Shares = dict[Hashable, Array]


class Rule(NamedTuple):
    """A way to sort the loops of one flow."""

    title: str
    flow: Flow
    sort: Callable[[Sequence[Path], Steps, Mapping[str, Array]], Shares]
    """Given some loops, their steps, and each kind's proportion of each arc."""
    names: Sequence[Hashable] = ()
    """The groups in their order, if they are known beforehand."""
    weighs_kinds: bool = False

    def shares(
        self, paths: Sequence[Path], against: Against, mix: Mapping[str, Array] | None = None
    ) -> Shares:
        mix = mix or (self.flow.proportions if self.weighs_kinds else {})
        return self.sort(paths, steps_of(self.flow, paths, against), mix)


def rule_for(
    flow: Flow,
    by: Any,
    through: Any = (),
    avoiding: Any = (),
    value_of: Callable[[Path], float] = lambda _: math.nan,
) -> Rule:
    """`value_of` gives a loop's characteristic elasticity, for a user's own function."""
    passed, avoided = ([p] if isinstance(p, str | int) else list(p) for p in (through, avoiding))
    if passed or avoided:
        if by is not None:
            raise OptionError("Group either by a rule, or by stages passed and avoided: not both.")
        return _two_groups(flow, passed, avoided)
    if callable(by):
        return Rule("rule", flow, partial(_by_function, flow, by, value_of))
    if isinstance(by, Mapping):
        masks = places_in(flow).of_groups(by)
        return Rule("named", flow, lambda _, steps, mix: _by_place(steps, masks), [*masks, OTHER])
    if by == "type":
        names = LOOP_TYPES + DORMANT_TYPES if flow.names.marks.dormant else LOOP_TYPES
        return Rule(
            by, flow, partial(_by_type, shrinking(flow), _dormant(flow), names), names, True
        )
    if by == "patch":
        return _by_patch(flow)
    if by == "kind":
        return Rule(by, flow, lambda _, steps, mix: by_kind(steps, mix), LOOP_KINDS, True)
    if by in (None, "duration"):
        return Rule("duration", flow, partial(_by_duration, flow.period))
    raise OptionError(
        "Group by 'type', 'kind', 'duration', 'patch', a dict of places or a function of the "
        "loop, not "
        f"{by!r}."
    )


def _by_duration(period: int, paths: Sequence[Path], steps: Steps, _: object) -> Shares:
    return by_label(steps.durations(period).astype(int).tolist())


def _by_function(
    flow: Flow,
    by: Callable[[Loop], Hashable],
    value_of: Callable[[Path], float],
    paths: Sequence[Path],
    steps: Steps,
    _: object,
) -> Shares:
    signs = np.ones(len(steps.arcs)) if steps.signs is None else steps.signs
    against = (np.flatnonzero(part < 0).tolist() for part in np.split(signs, steps.starts[1:]))
    pairs = zip(paths, against, strict=True)
    return by_label([by(make_loop(flow, path, value_of(path), back)) for path, back in pairs])


def _two_groups(flow: Flow, passed: list[Any], avoided: list[Any]) -> Rule:
    pairs = (("through", passed), ("avoiding", avoided))
    name = ", ".join(f"{word} {listing(map(str, places))}" for word, places in pairs if places)

    def sort(paths: Sequence[Path], steps: Steps, _: object) -> Shares:
        inside = passing(flow, steps, passed, avoided)
        return {name: inside.astype(float), "other loops": (~inside).astype(float)}

    return Rule("route", flow, sort)


def by_label(labels: Sequence[Hashable]) -> Shares:
    codes = {label: code for code, label in enumerate(dict.fromkeys(labels))}
    coded = np.array([codes[label] for label in labels])
    return {label: coded == code for label, code in codes.items()}


def by_kind(steps: Steps, proportions: Mapping[str, Array]) -> Shares:
    """A loop with mixed arcs splits by the products of their proportions."""
    survival, fecundity, clonal = _split(steps, proportions, "kind")
    along = steps.products
    neither = along(survival)
    sexual, vegetative = along(survival + fecundity) - neither, along(survival + clonal) - neither
    parts = neither, sexual, vegetative, 1 - neither - sexual - vegetative
    return {
        kind: np.where(part > 1e-14, part, 0) for kind, part in zip(LOOP_KINDS, parts, strict=True)
    }


def _dormant(flow: Flow) -> Mask:
    """The arcs into or out of a dormant stage."""
    nodes = np.concatenate(list(map(flow.names.dormant, range(flow.period))))
    return np.asarray(nodes[flow.tails] | nodes[flow.heads])


def shrinking(flow: Flow) -> Mask:
    """The arcs from an active stage to a smaller active one."""
    signs = flow.per_arc([flow.names.directions(h).astype(float) for h in range(flow.period)])
    return (signs < 0) & ~_dormant(flow)


def _by_type(
    backward: Mask,
    dormant: Mask,
    names: Sequence[str],
    _: object,
    steps: Steps,
    proportions: Mapping[str, Array],
) -> Shares:
    """Shrinkage is survival into a smaller stage. A loop through a dormant one is never that."""
    survival = _split(steps, proportions, "type")[0]
    along, sleeps = steps.products, steps.any(dormant)
    stasis, childless = along(survival * ~backward), along(survival)
    unshrunk = along(1 - survival * backward)
    awake = stasis, childless - stasis, unshrunk - stasis, 1 - childless - unshrunk + stasis
    parts = [part * ~sleeps for part in awake] + [childless * sleeps, (1 - childless) * sleeps]
    return {name: np.where(p > 1e-14, p, 0) for name, p in zip(names, parts, strict=False)}


def _by_patch(flow: Flow) -> Rule:
    if not (patches := list(flow.names.marks.patches)):
        raise OptionError(
            f"These stages are not in patches. Mark them with {option('patch')}, or join a matrix "
            f"for each with {option('patches', True)}."
        )
    nodes = np.concatenate(list(map(flow.names.patches, range(flow.period))))
    places = {BETWEEN_PATCHES: nodes[flow.tails] != nodes[flow.heads]}
    places |= {patch: nodes[flow.tails] == at for at, patch in enumerate(patches)}
    names = [*patches, BETWEEN_PATCHES]

    def sort(paths: Sequence[Path], steps: Steps, _: object) -> Shares:
        shares = _by_place(steps, places)
        return {name: shares[name] for name in names}

    return Rule("patch", flow, sort, names)


def all_through(flow: Flow, groups: Mapping[str, Any]) -> Rule:
    """Every loop through each of some groups, whether or not it passes another."""
    masks = places_in(flow).of_groups(groups)

    def sort(paths: Sequence[Path], steps: Steps, _: object) -> Shares:
        return {name: steps.any(arcs).astype(float) for name, arcs in masks.items()}

    return Rule("named", flow, sort, list(masks))


def _by_place(steps: Steps, masks: Mapping[str, Mask]) -> Shares:
    """The first group that fits takes a loop."""
    free = np.ones(len(steps.lengths), dtype=bool)
    shares: Shares = {}
    for name, arcs in masks.items():
        taken = free & steps.any(arcs)
        shares[name], free = taken.astype(float), free & ~taken
    return {**shares, OTHER: free.astype(float)}


def _split(steps: Steps, proportions: Mapping[str, Array], noun: str) -> list[Array]:
    if not proportions:
        raise OptionError(
            f"Loops have {noun}s only when the model is split. Give its reproduction with "
            f"{option('fecundity')}, or group by duration or by the stages that loops pass."
        )
    if steps.signs is not None:
        raise OptionError(f"A loop that runs against an arrow has no {noun}. Use another method.")
    return list(proportions.values())


def passing(flow: Flow, steps: Steps, through: Sequence[Any], avoiding: Sequence[Any]) -> Mask:
    """Which loops pass every place in `through` and none in `avoiding`."""
    chosen = np.ones(len(steps.lengths), dtype=bool)
    for places, wanted in ((through, True), (avoiding, False)):
        for place in places:
            chosen &= steps.any(places_in(flow).arcs_at(place)) == wanted
    return chosen
