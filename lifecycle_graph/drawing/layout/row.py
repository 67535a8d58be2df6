"""The textbook layout: stages in a row, returns above, forward jumps and self-loops below."""

import cmath
import math

import numpy as np

from .curves import Points, self_loop, straight, unit
from .scene import Arc, Scene, Stage


def _spans(stages: list[Stage], arcs: list[Arc]) -> tuple[dict[int, int], list[int]]:
    """A periodic model's panels come here too, so arcs are matched to stages whatever the phase."""
    place = {stage.node[1]: index for index, stage in enumerate(stages)}
    return place, [place[arc.head[1]] - place[arc.tail[1]] for arc in arcs]


def row_pitch(stages: list[Stage], arcs: list[Arc]) -> float:
    """The distance between stages that leaves room for the labels."""
    spans = _spans(stages, arcs)[1]
    widest = max((arc.label_extent[0] for arc in arcs), default=0.0)
    room = [a.label_extent[0] + a.arrow + 12 for a, s in zip(arcs, spans, strict=True) if s == 1]
    crowding = min(36.0, 1.6 * sum(span not in (0, 1) for span in spans)) * (1 if widest else 0.5)
    return max(2 * stages[0].radius + max([46, *room]), widest + 40) + crowding


def row_scene(stages: list[Stage], arcs: list[Arc], pitch: float = 0.0) -> Scene:
    radius, pitch = stages[0].radius, pitch or row_pitch(stages, arcs)
    place, spans = _spans(stages, arcs)
    tallest = max((arc.label_extent[1] for arc in arcs), default=0.0)
    for index, stage in enumerate(stages):
        stage.centre = complex(index * pitch, 0)
    lowest = radius
    for arc, span in zip(arcs, spans, strict=True):
        tail, head = arc.ends = stages[place[arc.tail[1]]], stages[place[arc.head[1]]]
        if span == 0:
            arc.spline, arc.label_side = (
                self_loop(tail.centre, radius, -1j, arc.width, arc.arrow),
                -1j,
            )
            lowest = max(lowest, -arc.spline.imag.min() + arc.width / 2 + tallest + 2)
        elif span == 1:
            arc.spline = straight(tail.centre + radius, head.centre - radius)
    looped = {place[arc.tail[1]] for arc, span in zip(arcs, spans, strict=True) if span == 0}
    above = [arc for arc, span in zip(arcs, spans, strict=True) if span < 0]
    below = [arc for arc, span in zip(arcs, spans, strict=True) if span > 1]
    _arches(above, place, 1, radius + 16, tallest, set())
    _arches(below, place, -1, lowest + 16, tallest, looped)
    return Scene(stages, arcs)


def _arches(
    arcs: list[Arc], place: dict[int, int], side: int, lowest: float, label: float, looped: set[int]
) -> None:
    """Longer arches are higher and leave their stages more steeply, so nested ones never cross."""
    reaches = [(place[arc.tail[1]], place[arc.head[1]]) for arc in arcs]
    heights: dict[int, float] = {}
    height, last, last_width = lowest, 0, 0.0
    for span in sorted({abs(a - b) for a, b in reaches}):
        width = max(
            arc.width for arc, (a, b) in zip(arcs, reaches, strict=True) if abs(a - b) == span
        )
        if last:
            step = label + 13 + (width + last_width) / 2
            height = max(height + step, min(height * math.sqrt(span / last), height + 1.6 * step))
        else:
            height += 9 * (span - 1 - (side < 0)) + width / 2
        heights[span], last, last_width = height, span, width
    angles: dict[tuple[int, int], float] = {}
    for stage in {end for reach in reaches for end in reach}:
        own = [
            (b if a == stage else a, arc, b == stage)
            for arc, (a, b) in zip(arcs, reaches, strict=True)
            if stage in (a, b)
        ]
        angles |= {(stage, other): angle for other, angle in _ports(stage, own, stage in looped)}
    for arc, (a, b) in zip(arcs, reaches, strict=True):
        assert arc.ends
        ports = [cmath.rect(1, side * angles[pair]) for pair in ((a, b), (b, a))]
        arc.spline = _arch(arc.ends, ports, side * heights[abs(a - b)])
        arc.label_side = side * 1j


def _ports(stage: int, arcs: list[tuple[int, Arc, bool]], looped: bool) -> list[tuple[int, float]]:
    """The angle at which each arch meets the stage, given its other end and whether it arrives."""
    found = []
    for rightwards in (True, False):
        own = sorted(
            (a for a in arcs if (a[0] > stage) == rightwards), key=lambda a: abs(a[0] - stage)
        )
        if not own:
            continue
        assert own[0][1].ends
        radius = own[0][1].ends[0].radius
        needs = np.array(
            [(0.6 * arc.arrow if arrives else arc.width) + 3 for _, arc, arrives in own]
        )
        needs = np.degrees(needs / radius)
        alone = len(own) == len(arcs)
        first, last = (20, 56) if looped else (22, 128 if alone else 88)
        needs *= min(1.25, (last - first) / needs.sum())
        middle = 40 if looped else min(44 + 7 * abs(own[-1][0] - stage), 72)
        start = min(max(first, middle - needs.sum() / 2), last - needs.sum())
        for (other, _, _), angle in zip(own, start + needs.cumsum() - needs / 2, strict=True):
            found.append((other, math.radians(angle if rightwards else 180 - angle)))
    return found


def _arch(ends: tuple[Stage, Stage], ports: list[complex], height: float) -> Points:
    apex = complex((ends[0].centre + ends[1].centre).real / 2, height)
    halves = []
    for stage, port in zip(ends, ports, strict=True):
        start = stage.centre + stage.radius * port
        run, rise = (apex - start).real, (apex - start).imag
        # Set off between the port's direction and the steepness that this arch needs.
        heading = unit(port + 1.3 * unit(complex(0.22 * run, rise)))
        reach = min(0.62 * rise / heading.imag, 0.5 * abs(apex - start))
        halves.append([start, start + reach * heading, apex - 0.56 * run])
    return np.array([*halves[0], apex, *halves[1][::-1]])
