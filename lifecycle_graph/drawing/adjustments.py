"""The author's own bends, sides and label positions."""

import cmath
import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..errors import OptionError
from ..text.lists import quoted
from ..values.types import Node
from .layout.curves import unit
from .layout.routing import turn_self_loop
from .layout.scene import Arc, Scene
from .life_cycle import LifeCycle

_SIDES = {"above": 1j, "below": -1j, "left": -1 + 0j, "right": 1 + 0j}
_LIMITS = {"bend": (-3, 3), "label_at": (0, 1)}


class Adjustment(NamedTuple):
    bend: float | None = None
    label_at: float | None = None
    side: str | None = None


Adjustments = Mapping[tuple[Node, Node], Adjustment]


def adjustments_in(cycle: LifeCycle, stated: Mapping[str, Any] | None) -> Adjustments:
    return {
        ends: _checked(name, values)
        for name, values in (stated or {}).items()
        for ends in cycle.arcs_named(name)
    }


def _checked(name: str, values: Any) -> Adjustment:
    if not isinstance(values, Mapping) or values.keys() - set(Adjustment._fields):
        raise OptionError(
            f"Give the arc {name!r} some of {quoted(Adjustment._fields)}, not {values!r}."
        )
    for key, (low, high) in _LIMITS.items():
        if key in values and not (isinstance(values[key], Real) and low <= values[key] <= high):
            raise OptionError(f"Give the {key} of {name!r} a number from {low} to {high}.")
    if values.get("side", "above") not in _SIDES:
        raise OptionError(f"Give the side of {name!r} as {quoted(_SIDES, last='or')}.")
    return Adjustment(**values)


def adjust(scene: Scene, adjustments: Adjustments, cycle: LifeCycle) -> None:
    for arc in scene.arcs:
        if not (wanted := adjustments.get((arc.tail, arc.head))):
            continue
        if (wanted.bend if arc.is_self_loop else wanted.side) is not None:
            has = "a side, and no bend" if arc.is_self_loop else "a bend, and no side"
            raise OptionError(f"As {cycle.names.arc(arc.tail, arc.head)} is drawn, it has {has}.")
        if wanted.side:
            turn_self_loop(arc, _SIDES[wanted.side])
        if wanted.bend is not None:
            _bend(arc, wanted.bend)
        arc.label_share = wanted.label_at


def _bend(arc: Arc, bend: float) -> None:
    """Its middle lies off the line between the centres by `bend` of that line's length."""
    assert arc.ends
    tail, head = arc.ends
    line = head.centre - tail.centre
    way, turn = unit(line), cmath.rect(1, min(1.9, max(-1.9, 2 * math.atan(2 * bend))))
    start, end = tail.edge(way * turn), head.edge(-way / turn)
    middle = tail.centre + line * (0.5 + 1j * bend)
    first, last = 0.37 * abs(middle - start), 0.37 * abs(middle - end)
    handles = (
        start + first * way * turn,
        middle - first * way,
        middle + last * way,
        end - last * way / turn,
    )
    arc.spline = np.array([start, *handles[:2], middle, *handles[2:], end])
    arc.label_side = way * (1j if bend >= 0 else -1j)
