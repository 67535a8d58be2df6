"""The arches on one side of a line of stages: nested, and each as low as keeps it apart."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .curves import Points, evenly, loop_radius, unit
from .legibility import FUSED, STEP, touching
from .scene import Arc, Stage

_Port = tuple[complex, complex]
"""A point on a stage, and the heading from there."""
_LIFTS = (0, 0.6, 1.2, 2, 3, 4.2, 5.6)
_SKEWS = (0.0, 0.14, -0.14)


class Side(NamedTuple):
    way: complex
    """In which the line runs."""
    out: complex
    lowest: float
    step: float
    """Between an arch and the one that it spans."""
    highest: float


def room_needed(arc: Arc, arrives: bool) -> float:
    return (0.62 * arc.arrow if arrives else arc.width) + 2.2


def _extent(arc: Arc, way: complex) -> tuple[float, float]:
    assert arc.ends
    first, last = sorted((stage.centre / way).real for stage in arc.ends)
    return first, last


def levels(arcs: list[Arc], way: complex) -> dict[Arc, int]:
    """How many arches lie one within another under each, from the shortest."""
    extents = {arc: _extent(arc, way) for arc in arcs}
    found: dict[Arc, int] = {}
    for arc in sorted(arcs, key=lambda arc: extents[arc][1] - extents[arc][0]):
        found[arc] = 1 + max(
            (found[o] for o in found if _spans(extents[arc], extents[o])), default=-1
        )
    return found


def _spans(outer: tuple[float, float], inner: tuple[float, float]) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def raise_arches(arcs: list[Arc], side: Side, looped: Mapping[Stage, Arc]) -> None:
    ports, level = _ports(arcs, side.out, side.way, looped), levels(arcs, side.way)
    extents = {arc: _extent(arc, side.way) for arc in arcs}
    heights: dict[Arc, float] = {}
    lines: list[Points] = []
    for arc in level:
        assert arc.ends
        beneath = (height for o, height in heights.items() if _spans(extents[arc], extents[o]))
        least = max((height + side.step for height in beneath), default=side.lowest)
        above = max(level[o] for o in arcs if _spans(extents[o], extents[arc])) - level[arc]
        most = max(least, side.highest - above * side.step)
        ends = [ports[arc, stage] for stage in arc.ends]
        tries = dict.fromkeys(
            (min(least + lift * side.step, most), s) for lift in _LIFTS for s in _SKEWS
        )
        best = math.inf
        for height, skew in tries:
            spline = _arch(ends, side.way, side.out * height, skew)
            line = evenly(spline, STEP)
            if (together := _longest_together(line, arc, lines, list(heights))) < best:
                best, chosen = together, (height, spline, line)
            if together <= FUSED - STEP:
                break
        heights[arc], arc.spline, line = chosen
        arc.label_side = side.out
        lines.append(line)


def _longest_together(line: Points, arc: Arc, lines: list[Points], others: list[Arc]) -> float:
    if not lines or len(line) < 12:
        return 0.0
    lengths = list(map(len, lines))
    # A wider berth than the eye needs also leaves room for labels.
    halves = np.repeat([other.width / 2 + 0.5 for other in others], lengths)
    near = touching(line, arc.width, np.concatenate(lines), halves)
    return float(np.logical_or.reduceat(near, np.cumsum([0, *lengths[:-1]]), 1).sum(0).max() * STEP)


def _ports(
    arcs: list[Arc], side: complex, way: complex, looped: Mapping[Stage, Arc]
) -> dict[tuple[Arc, Stage], _Port]:
    """Longer arches start nearer the middle and more upright, so a fan never crosses itself."""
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
        needs = np.array([room_needed(arc, arrives) for _, arc, arrives in fan])
        flat = stage.along(side) - stage.corner
        last = flat + stage.corner * (1.22 if stage.is_circle else 1.3)
        first = (
            1.0 if (stage, -sign) in fans else -(0.55 if needs.sum() < 1.5 * last else 0.95) * last
        )
        if stage in looped:
            first = min(loop_radius(looped[stage].width) + 3, last - 2 * len(fan))
        needs *= min(1.3, (last - first) / needs.sum())
        middle = (0.75 if stage in looped else 0.5) * last
        start = min(max(first, middle - needs.sum() / 2), last - needs.sum())
        clockwise = sign * (side / way).imag
        offsets = start + needs.cumsum() - needs / 2
        for rank, ((_, arc, _), offset) in enumerate(zip(fan, offsets, strict=True)):
            point, normal = stage.port(side, clockwise * offset)
            lean = 0.62 if stage in looped and offset < 26 else 0.25 if len(fan) < 3 else 0.08
            lean += rank * min(0.22, 1.1 / len(fan))
            ports[arc, stage] = point, unit(0.55 * normal + side + lean * sign * way)
    return ports


def _arch(ends: list[_Port], way: complex, height: complex, skew: float) -> Points:
    first, last = ((point / way).real for point, _ in ends)
    apex = way * (first + (0.5 + skew) * (last - first)) + height
    halves = []
    for start, heading in ends:
        run, rise = ((apex - start) / way).real, ((apex - start) / way).imag
        reach = 0.62 * rise / (heading / way).imag
        sideways = max(abs((heading / way).real), 1e-9)
        reach = min(reach, 0.42 * abs(run) / sideways)
        halves.append([start, start + reach * heading, apex - way * run * 0.55])
    return np.array([*halves[0], apex, *halves[1][::-1]])
