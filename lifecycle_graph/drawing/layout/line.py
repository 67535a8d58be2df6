"""The textbook layout: stages in a line, returns on one side, jumps and self-loops on the other."""

from collections.abc import Sequence

import numpy as np

from .arches import Side, levels, raise_arches, room_needed
from .curves import loop_legs, loop_radius, self_loop, straight
from .scene import Arc, Scene, Stage

ACROSS, DOWN = 1 + 0j, -1j
"""The ways in which a line can run."""

_TALLEST_ALIKE, _SPARE_GAP = 23.0, 26.0


def _part(size: complex, way: complex) -> float:
    return size.real if way.real else size.imag


def line_scene(
    stages: list[Stage],
    arcs: list[Arc],
    way: complex,
    room: complex,
    like: Sequence[Arc] = (),
    tight: bool = False,
) -> Scene:
    """`room` is the width and height to aim for. Lines with the same `like` have the same gaps.

    If `tight`, the stages close up, and only those that many arches meet grow.
    A periodic model's panels come here too, so arcs are matched to stages whatever the phase.
    """
    place = {stage.node[1]: index for index, stage in enumerate(stages)}

    def span(arc: Arc) -> int:
        return place[arc.head[1]] - place[arc.tail[1]]

    for arc in arcs:
        arc.ends = stages[place[arc.tail[1]]], stages[place[arc.head[1]]]
    up, every = way * 1j, like or arcs
    _make_room(stages, [(place[a.tail[1]], span(a), a) for a in every], way, tight)
    _spread(stages, [(span(arc), arc) for arc in every], way, _part(room, way), tight)
    depth = max(_part(stage.half, up) for stage in stages)
    lowest, looped = depth, {}
    for arc in arcs:
        assert arc.ends
        tail, head = arc.ends
        if tail is head:
            leaves, arrives = (tail.port(-up, sign * loop_legs(arc.width))[0] for sign in (-1, 1))
            arc.spline, arc.label_side = self_loop(leaves, arrives, arc.width, arc.arrow), -up
            lowest = max(lowest, -(arc.spline / way).imag.min() + arc.width / 2)
            looped[tail] = arc
        elif span(arc) == 1:
            arc.spline, arc.label_side = straight(tail.edge(way), head.edge(-way)), up
    sides = {up: [a for a in arcs if span(a) < 0], -up: [a for a in arcs if span(a) > 1]}
    deep = {side: 1 + max(levels(some, way).values(), default=-1) for side, some in sides.items()}
    label = max((_part(arc.label_size, up) for arc in arcs), default=0.0)
    loop_label = max((_part(arc.label_size, up) for arc in looped.values()), default=0.0)
    # Where room is short the arches close up, and their labels move onto them.
    step, many = label * (1 if way.real else 0.6) + 11, sum(deep.values())
    free = _part(room, up) - depth - lowest - 1.5 * label - 8 - 7 * sum(map(bool, deep.values()))
    needed = many * step + (loop_label if deep[-up] else 0)
    squeeze = min(1.0, max(0.3, free / max(needed, 1)))
    step = max(step * squeeze, 8.0)
    spare = min(max(free - needed * squeeze, 0), 0.45 * abs(stages[-1].centre - stages[0].centre))
    for side, start in ((up, depth + 7), (-up, lowest + loop_label * squeeze + 7 * (not looped))):
        highest = start + step * (deep[side] - 0.15) + spare * deep[side] / max(many, 1)
        bounds = Side(way, side, start + 0.85 * step, step, highest)
        raise_arches(sides[side], bounds, looped if side != up else {})
    return Scene(stages, arcs)


def _make_room(
    stages: list[Stage], arcs: list[tuple[int, int, Arc]], way: complex, tight: bool
) -> None:
    """Stages grow to hold the ends of their arches, and boxes become alike across the line."""
    needs = np.zeros((len(stages), 2, 2))
    for start, span, arc in arcs:
        if span == 0:
            needs[start, 1] += loop_radius(arc.width)
        elif span != 1:
            needs[start, int(span > 0), int(span > 0)] += room_needed(arc, False)
            needs[start + span, int(span > 0), int(span < 0)] += room_needed(arc, True)
    most = needs.max(axis=(1, 2))
    across = max(_part(stage.half, way * 1j) for stage in stages)
    smallest = min(stage.half.real for stage in stages)
    for stage, need in zip(stages, most.tolist(), strict=True):
        if stage.is_circle:
            stage.half *= max(1.0, min(0.62 * (need if tight else most.max()), 22) / smallest)
        elif way.real:
            stage.half = complex(
                max(stage.half.real, min(0.8 * need, 32)),
                max(stage.half.imag, min(across, _TALLEST_ALIKE) * stage.is_even),
            )
        else:
            stage.half = complex(
                across if stage.is_even else stage.half.real,
                max(stage.half.imag, min(0.8 * need, 30)),
            )


def _spread(
    stages: list[Stage], arcs: list[tuple[int, Arc]], way: complex, room: float, tight: bool
) -> None:
    lengths = np.array([2 * _part(stage.half, way) for stage in stages])
    onward = [arc for span, arc in arcs if span == 1]
    if tight:
        # Labels then overhang the stages.
        gap = max([15.0, *(arc.arrow + 7 for arc in onward)])
    elif way.real:
        gap = max([26.0, *(arc.label_size.real + 0.5 * arc.arrow for arc in onward)])
    else:
        gap = max([24.0, *(arc.label_size.imag + arc.arrow + 4 for arc in onward)])
    stays = (_part(arc.label_size, way) + 5 for span, arc in arcs if span == 0)
    gap = max(gap, 0 if tight else max(stays, default=0) - float(np.median(lengths)))
    spare = (room - 12 - lengths.sum()) / max(len(stages) - 1, 1) - gap
    crowding = sum(span not in (0, 1) for span, _ in arcs)
    gap += min(max(spare, 0), _SPARE_GAP * (0.7 if way.real else 0.2) + min(crowding, 16) * 1.2)
    middles = lengths.cumsum() - lengths / 2 + gap * np.arange(len(stages))
    for stage, middle in zip(stages, middles.tolist(), strict=True):
        stage.centre = way * middle
