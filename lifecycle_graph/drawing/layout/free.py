"""Stages on a ring, or where Graphviz's spring layouts put them, with arcs that bend round them."""

import cmath
import math

import numpy as np

from ..graphviz_engine import spring_positions
from .curves import Points, sampled, self_loop, unit
from .scene import Arc, Scene, Stage

_MOST_ARCS_WITH_LABELS_BESIDE = 14
_BENDS = (0.16, 0.28, -0.2, 0.42, -0.36, 0.6, -0.55, 0.8, -0.8, 1.1, -1.1)
_MOST_LONG_ARCS = 12
_LARGEST_RING, _LONGEST_CHAIN_ON_A_RING = 30, 150


def _spacing(stages: list[Stage], arcs: list[Arc]) -> float:
    label = max((arc.label_extent[0] for arc in arcs), default=0.0)
    return 2 * stages[0].radius + max(44.0, label + 14) + min(60.0, 9 * len(arcs) / len(stages))


def ring_scene(stages: list[Stage], arcs: list[Arc]) -> Scene:
    """Clockwise from the top."""
    turn = math.tau / len(stages)
    radius = _spacing(stages, arcs) / (2 * math.sin(turn / 2)) if len(stages) > 1 else 1.0
    radius = max(radius, 3.2 * stages[0].radius if len(stages) > 2 else 0.0)
    for index, stage in enumerate(stages):
        stage.centre = cmath.rect(
            radius, (math.pi if len(stages) == 2 else math.pi / 2) - index * turn
        )
    following = {
        stage.node: after.node
        for stage, after in zip(stages, [*stages[1:], stages[0]], strict=True)
    }
    _route(stages, arcs, {pair: min(turn / 2, 0.6) for pair in following.items()}, ring=True)
    return Scene(stages, arcs)


def automatic_scene(stages: list[Stage], arcs: list[Arc]) -> Scene:
    """A chain of stages folds into rows or goes on a ring; a large tangle goes to springs."""
    place = {stage.node: index for index, stage in enumerate(stages)}
    spans = [place[arc.head] - place[arc.tail] for arc in arcs]
    chain = spans.count(1) > 0.7 * len(stages)
    if chain and sum(abs(span) > 2 for span in spans) <= _MOST_LONG_ARCS and _folded(stages, arcs):
        return Scene(stages, arcs)
    if len(stages) <= (_LONGEST_CHAIN_ON_A_RING if chain else _LARGEST_RING):
        return ring_scene(stages, arcs)
    return _spring_scene(stages, arcs)


def _spring_scene(stages: list[Stage], arcs: list[Arc]) -> Scene:
    index = {stage.node: number for number, stage in enumerate(stages)}
    links = {(index[arc.tail], index[arc.head]) for arc in arcs if arc.tail != arc.head}
    points = spring_positions(len(stages), sorted(links), _spacing(stages, arcs))
    for stage, point in zip(stages, points, strict=True):
        stage.centre = point
    _route(stages, arcs, {}, ring=False)
    return Scene(stages, arcs)


def _folded(stages: list[Stage], arcs: list[Arc]) -> bool:
    """An even number of rows puts the last stage under the first. False if arcs clash."""
    rows = 2 * max(1, round(math.sqrt(len(stages) / 6)))
    across, step = math.ceil(len(stages) / rows), _spacing(stages, arcs)
    for row, own in enumerate(np.array_split(np.arange(len(stages)), rows)):
        columns = np.linspace(0, across - 1, len(own))[:: -1 if row % 2 else 1]
        for index, column in zip(own, columns, strict=True):
            stages[index].centre = complex(column * step, -row * (step + 30))
    return _route(stages, arcs, {}, ring=False)


def _route(
    stages: list[Stage], arcs: list[Arc], bends: dict[tuple[object, object], float], ring: bool
) -> bool:
    """Whether every arc clears the stages on its way."""
    clear = True
    by_node = {stage.node: stage for stage in stages}
    centres = np.array([stage.centre for stage in stages])
    for arc in arcs:
        tail, head = arc.ends = by_node[arc.tail], by_node[arc.head]
        middle = (tail.centre + head.centre) / 2
        arc.label_on_line = tail is not head and len(arcs) > _MOST_ARCS_WITH_LABELS_BESIDE
        arc.label_side = unit(middle - centres.mean())
        if tail is not head:
            others = centres[(centres != tail.centre) & (centres != head.centre)]
            first = [bends[arc.tail, arc.head]] if (arc.tail, arc.head) in bends else []
            arc.spline, room = _clear_curve(arc, tail, head, others, [*first, *_BENDS])
            clear &= room > 0
    for arc in arcs:
        if arc.ends and arc.tail == arc.head:
            stage = arc.ends[0]
            arc.label_side = arc.label_side if ring else _emptiest_side(stage, arcs)
            arc.spline = self_loop(stage.centre, stage.radius, arc.label_side, arc.width, arc.arrow)
    return clear


def _clear_curve(
    arc: Arc, tail: Stage, head: Stage, others: Points, bends: list[float]
) -> tuple[Points, float]:
    """The first bend that clears the other stages, or else the nearest miss; and its room."""
    way = unit(head.centre - tail.centre)
    middle, span = (tail.centre + head.centre) / 2, abs(head.centre - tail.centre)
    others = others[abs(others - middle) < 0.6 * span + 2 * tail.radius]
    best, best_room = arc.spline, -math.inf
    for bend in bends:
        leave, arrive = way * cmath.rect(1, bend), way * cmath.rect(1, -bend)
        start, end = tail.centre + tail.radius * leave, head.centre - head.radius * arrive
        third = abs(end - start) / 3
        spline = np.array([start, start + third * leave, end - third * arrive, end])
        points = sampled(spline, int(min(80, 8 + span / 12)))
        room = abs(points[:, None] - others).min(initial=math.inf) - tail.radius - arc.width / 2
        if room > best_room:
            best, best_room = spline, room
        if room > 5:
            break
    return best, best_room


def _emptiest_side(stage: Stage, arcs: list[Arc]) -> complex:
    own = [arc for arc in arcs if arc.tail != arc.head and stage.node in (arc.tail, arc.head)]
    ports = [arc.spline[0 if arc.tail == stage.node else -1] - stage.centre for arc in own]
    angles = np.sort(np.angle(ports or [1j]))
    gaps = np.diff(angles, append=angles[0] + math.tau)
    return cmath.rect(1, angles[gaps.argmax()] + gaps.max() / 2)
