"""Rules that sort loops into groups. Each gives, by group, every loop's share in it."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .._types import Array, Mask
from ..errors import OptionError
from ..flow.flow import Flow
from .steps import Steps

LOOP_KINDS = ("no reproduction", "sexual", "clonal", "sexual and clonal")

Shares = dict[Hashable, Array]


def by_label(labels: Sequence[Hashable]) -> Shares:
    codes = {label: code for code, label in enumerate(dict.fromkeys(labels))}
    coded = np.array([codes[label] for label in labels])
    return {label: coded == code for label, code in codes.items()}


def by_kind(flow: Flow, steps: Steps) -> Shares:
    """A loop with mixed arcs splits by the products of their proportions."""
    if not flow.kinds:
        raise OptionError(
            "Loops have kinds only when the model is split. Give survival and fecundity (and "
            "clonal) matrices, or group by duration."
        )
    if steps.signs is not None:
        raise OptionError("A loop that runs against an arrow has no kind. Use another method.")
    survival, fecundity, clonal = flow.proportions.values()

    def along(proportions: Array) -> Array:
        return np.multiply.reduceat(proportions[steps.arcs], steps.starts)

    neither = along(survival)
    sexual, vegetative = along(survival + fecundity) - neither, along(survival + clonal) - neither
    parts = neither, sexual, vegetative, 1 - neither - sexual - vegetative
    return {
        kind: np.where(part > 1e-14, part, 0) for kind, part in zip(LOOP_KINDS, parts, strict=True)
    }


def passing(flow: Flow, steps: Steps, through: Sequence[Any], avoiding: Sequence[Any]) -> Mask:
    """Which loops pass every place in `through` and none in `avoiding`."""
    chosen = np.ones(len(steps.lengths), dtype=bool)
    for places, wanted in ((through, True), (avoiding, False)):
        for place in places:
            chosen &= np.logical_or.reduceat(_visits(flow, steps, place), steps.starts) == wanted
    return chosen


def _visits(flow: Flow, steps: Steps, place: Any) -> Mask:
    names = flow.names
    if not isinstance(place, list) and (
        names.matches(place) or not isinstance(place, str | tuple) or len(names.split(place)) == 1
    ):
        return np.isin(steps.nodes, [flow.index(node) for node in names.find(place)])
    meant = {(flow.index(tail), flow.index(head)) for tail, head in names.arcs(place)}
    return np.isin(steps.arcs, [i for i, arc in enumerate(flow.arcs) if arc in meant])
