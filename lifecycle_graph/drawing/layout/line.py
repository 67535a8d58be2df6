"""The textbook layout: stages in a line, returns on one side, jumps and self-loops on the other."""

import math
from collections.abc import Sequence

import numpy as np

from .curves import Points, loop_legs, loop_radius, self_loop, straight, unit
from .scene import Arc, Scene, Stage

ACROSS, DOWN = 1 + 0j, -1j
"""The ways in which a line can run."""

_TALLEST_ALIKE, _SPARE_GAP = 23.0, 26.0


def _part(size: complex, way: complex) -> float:
    return size.real if way.real else size.imag


def line_scene(
    stages: list[Stage], arcs: list[Arc], way: complex, room: complex, like: Sequence[Arc] = ()
) -> Scene:
    """`room` is the width and height to aim for. Lines with the same `like` have the same gaps.

    A periodic model's panels come here too, so arcs are matched to stages whatever the phase.
    """
    place = {stage.node[1]: index for index, stage in enumerate(stages)}

    def span(arc: Arc) -> int:
        return place[arc.head[1]] - place[arc.tail[1]]

    for arc in arcs:
        arc.ends = stages[place[arc.tail[1]]], stages[place[arc.head[1]]]
    up, every = way * 1j, like or arcs
    _make_room(stages, [(place[a.tail[1]], span(a), a) for a in every], way)
    _spread(stages, [(span(arc), arc) for arc in every], way, _part(room, way))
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
    levels = {side: sorted({abs(span(arc)) for arc in some}) for side, some in sides.items()}
    label = max((_part(arc.label_size, up) for arc in arcs), default=0.0)
    loop_label = max((_part(arc.label_size, up) for arc in looped.values()), default=0.0)
    # Where room is short the arches close up, and their labels move onto them.
    step, many = label * (1 if way.real else 0.6) + 11, sum(map(len, levels.values()))
    free = _part(room, up) - depth - lowest - 1.5 * label - 8 - 7 * sum(map(bool, levels.values()))
    needed = many * step + (loop_label if levels[-up] else 0)
    squeeze = min(1.0, max(0.3, free / max(needed, 1)))
    if way.real and many > 5:
        squeeze = min(squeeze, 0.8)
    step = max(step * squeeze, 8.0)
    for side, start in ((up, depth + 7), (-up, lowest + loop_label * squeeze + 7 * (not looped))):
        heights = {size: start + step * (level + 0.85) for level, size in enumerate(levels[side])}
        ports = _ports(sides[side], side, way, looped if side != up else {})
        for arc in sides[side]:
            assert arc.ends
            ends = [ports[arc, stage] for stage in arc.ends]
            arc.spline, arc.label_side = _arch(ends, way, side * heights[abs(span(arc))]), side
    return Scene(stages, arcs)


def _needs(arc: Arc, arrives: bool) -> float:
    return (0.62 * arc.arrow if arrives else arc.width) + 2.2


def _make_room(stages: list[Stage], arcs: list[tuple[int, int, Arc]], way: complex) -> None:
    """Stages grow to hold the ends of their arches, and boxes become alike across the line."""
    needs = np.zeros((len(stages), 2, 2))
    for start, span, arc in arcs:
        if span == 0:
            needs[start, 1] += loop_radius(arc.width)
        elif span != 1:
            needs[start, int(span > 0), int(span > 0)] += _needs(arc, False)
            needs[start + span, int(span > 0), int(span < 0)] += _needs(arc, True)
    most = needs.max(axis=(1, 2))
    across = max(_part(stage.half, way * 1j) for stage in stages)
    smallest = min(stage.half.real for stage in stages)
    for stage, need in zip(stages, most.tolist(), strict=True):
        if stage.is_circle:
            stage.half *= max(1.0, min(0.62 * most.max(), 19) / smallest)
        elif way.real:
            stage.half = complex(
                max(stage.half.real, min(0.8 * need, 26)),
                max(stage.half.imag, min(across, _TALLEST_ALIKE) * stage.is_even),
            )
        else:
            stage.half = complex(
                across if stage.is_even else stage.half.real,
                max(stage.half.imag, min(0.8 * need, 22)),
            )


def _spread(stages: list[Stage], arcs: list[tuple[int, Arc]], way: complex, room: float) -> None:
    lengths = np.array([2 * _part(stage.half, way) for stage in stages])
    onward = [arc for span, arc in arcs if span == 1]
    if way.real:
        gap = max([26.0, *(arc.label_size.real + 0.5 * arc.arrow for arc in onward)])
    else:
        gap = max([24.0, *(arc.label_size.imag + arc.arrow + 4 for arc in onward)])
    stays = (_part(arc.label_size, way) + 5 for span, arc in arcs if span == 0)
    gap = max(gap, max(stays, default=0) - float(np.median(lengths)))
    spare = (room - 12 - lengths.sum()) / max(len(stages) - 1, 1) - gap
    crowding = sum(span not in (0, 1) for span, _ in arcs)
    gap += min(max(spare, 0), _SPARE_GAP * (0.7 if way.real else 0.2) + min(crowding, 16) * 1.2)
    middles = lengths.cumsum() - lengths / 2 + gap * np.arange(len(stages))
    for stage, middle in zip(stages, middles.tolist(), strict=True):
        stage.centre = way * middle


def _ports(
    arcs: list[Arc], side: complex, way: complex, looped: dict[Stage, Arc]
) -> dict[tuple[Arc, Stage], tuple[complex, complex]]:
    """Each end's point and heading. Longer arches start nearer the middle, so none cross there."""
    fans: dict[tuple[Stage, float], list[tuple[float, Arc, bool]]] = {}
    for arc in arcs:
        assert arc.ends
        for stage, other in (arc.ends, arc.ends[::-1]):
            reach = ((other.centre - stage.centre) / way).real
            fan = fans.setdefault((stage, math.copysign(1, reach)), [])
            fan.append((-abs(reach), arc, stage is arc.ends[1]))
    ports = {}
    for (stage, sign), fan in fans.items():
        fan.sort(key=lambda end: end[0])
        needs = np.array([_needs(arc, arrives) for _, arc, arrives in fan])
        flat = stage.along(side) - stage.corner
        last = flat + stage.corner * (1.22 if stage.is_circle else 1.3)
        first = 0.0 if (stage, -sign) in fans else -0.55 * last
        if stage in looped:
            first = min(loop_radius(looped[stage].width) + 3, last - 2 * len(fan))
        needs *= min(1.3, (last - first) / needs.sum())
        middle = (0.75 if stage in looped else 0.5) * last
        start = min(max(first, middle - needs.sum() / 2), last - needs.sum())
        clockwise = sign * (side / way).imag
        for (_, arc, _), offset in zip(fan, start + needs.cumsum() - needs / 2, strict=True):
            point, normal = stage.port(side, clockwise * offset)
            lean = 0.62 if stage in looped and offset < 26 else 0.25
            ports[arc, stage] = point, unit(0.55 * normal + side + lean * sign * way)
    return ports


def _arch(ends: list[tuple[complex, complex]], way: complex, height: complex) -> Points:
    apex = way * ((ends[0][0] + ends[1][0]) / way).real / 2 + height
    halves = []
    for start, heading in ends:
        run, rise = ((apex - start) / way).real, ((apex - start) / way).imag
        reach = 0.78 * rise / (heading / way).imag
        sideways = max(abs((heading / way).real), 1e-9)
        reach = min(reach, 0.42 * abs(run) / sideways)
        halves.append(
            [
                start,
                start + reach * heading,
                apex - way * run * (0.75 - 0.3 * min(1, abs(rise / run))),
            ]
        )
    return np.array([*halves[0], apex, *halves[1][::-1]])
