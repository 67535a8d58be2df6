"""What must be said beside groups of loops, wherever they are shown."""

from collections.abc import Iterable, Mapping

import numpy as np

from ...document.blocks import Advice
from ...flow.flow import Flow
from ...loops.rules import shrinking
from ...text.lists import listing, quoted
from ...text.numbers import share
from ...text.option_names import option
from ...values.types import Array

_MOST_ARCS = 4


def shrinkage_arcs(flow: Flow, sizes: Array) -> list[tuple[str, float]]:
    """Those that count as shrinkage, the largest first, given the size of each arc's survival."""
    arcs = np.flatnonzero(shrinking(flow) & (sizes > 0)).tolist()
    named = ((flow.arc_name(arc), sizes.item(arc)) for arc in arcs)
    return sorted(named, key=lambda pair: (-round(pair[1], 12), pair[0]))


def type_notes(flow: Flow, arcs: list[tuple[str, float]], with_shares: bool = True) -> list[str]:
    marks, notes = flow.names.marks, []
    if marks.by_age:
        order = " < ".join(dict.fromkeys(marks.sizes.values()))
        notes.append(
            f"The file gives the stages no order, so mean age decides which is larger: {order}."
        )
    if arcs:
        named = (f"{name} ({share(size)})" if with_shares else name for name, size in arcs)
        unmarked = [] if marks.dormant else [f"dormancy with {option('dormant')}"]
        unmarked += [] if marks.patches else [f"dispersal with {option('patch')}"]
        advice = f"Mark any {listing(unmarked, last='or')}." if unmarked else ""
        notes.append(Advice(f"Counted as shrinkage: {listing(named, _MOST_ARCS)}.", advice))
    return notes


def overlap_notes(overlapping: Iterable[object], what: str = "loop") -> list[str]:
    """Given the groups that have lost something to an earlier one."""
    if not (names := quoted(overlapping)):
        return []
    return [
        f"The groups overlap. A {what} goes to the first group that it passes, so {names} would "
        "hold more in another order."
    ]


def overlapping(taken: Mapping[str, float], through: Mapping[str, float]) -> list[str]:
    return [name for name, whole in through.items() if whole - taken[name] > 1e-9]
