"""Stages on a ring, on a grid, in folded rows, or where Graphviz's springs put them."""

import math
from collections.abc import Sequence

import numpy as np

from ..graphviz_engine import spring_positions
from .routing import route
from .scene import Arc, Scene, Stage

_FOR_SELF_LOOPS = 42.0


def routed(
    stages: list[Stage], arcs: list[Arc], centres: Sequence[complex], roundness: float = 0.0
) -> Scene:
    by_node = {stage.node: stage for stage in stages}
    # In the panel of one phase, an arc ends at its stage's place in that same phase.
    by_stage = {stage.node[1]: stage for stage in stages}
    for stage, centre in zip(stages, centres, strict=True):
        stage.centre = complex(centre)
    for arc in arcs:
        arc.ends = by_node[arc.tail], by_node.get(arc.head) or by_stage[arc.head[1]]
    route(scene := Scene(stages, arcs), roundness)
    return scene


def _largest(sizes: Sequence[complex]) -> complex:
    return complex(max((s.real for s in sizes), default=0), max((s.imag for s in sizes), default=0))


def _pitches(stages: list[Stage], arcs: list[Arc]) -> tuple[complex, complex]:
    """The least distance between stages, across and down, and a comfortable one."""
    stage, label = 2 * _largest([s.half for s in stages]), _largest([a.label_size for a in arcs])
    least = stage + complex(max(26, label.real + 8), max(30, label.imag + 20))
    return least, least + (22 + min(60.0, 14 * len(arcs) / len(stages))) * (1 + 1j)


def _margin(stages: list[Stage], arcs: list[Arc]) -> complex:
    """What lies beyond the outermost centres."""
    stays = [arc.label_size for arc in arcs if arc.tail[1] == arc.head[1]]
    label = _largest([arc.label_size for arc in arcs])
    beyond = _FOR_SELF_LOOPS * (1 + 1j) + 2 * _largest(stays) if stays else label + 12
    return 2 * _largest([stage.half for stage in stages]) + beyond + 8


def grid_scene(
    stages: list[Stage], arcs: list[Arc], cells: Sequence[complex], room: complex
) -> Scene:
    """`cells` holds each stage's column and, as the imaginary part, its row from the top."""
    places = np.array(cells)
    apart = (places[:, None] - places)[np.triu_indices(len(places), 1)]
    nearest = np.maximum(abs(apart.real), abs(apart.imag)).min(initial=math.inf)
    places = places / (nearest if nearest < math.inf else 1)
    (least, roomy), free = _pitches(stages, arcs), room - _margin(stages, arcs)
    across = max(least.real, min(roomy.real, free.real / max(np.ptp(places.real), 1e-9)))
    down = max(least.imag, min(roomy.imag, free.imag / max(np.ptp(places.imag), 1e-9)))
    return routed(stages, arcs, places.real * across - 1j * places.imag * down)


def folded_scene(stages: list[Stage], arcs: list[Arc], room: complex) -> Scene:
    """To and fro. An even number of rows puts the last stage under the first."""
    fitting = 1 + max(1.0, (room - _margin(stages, arcs)).real / _pitches(stages, arcs)[0].real)
    rows = 2 * math.ceil(len(stages) / int(fitting) / 2)
    across = math.ceil(len(stages) / rows)
    cells = [
        complex(column, row)
        for row, members in enumerate(np.array_split(np.arange(len(stages)), rows))
        for column in np.linspace(0, across - 1, len(members))[:: -1 if row % 2 else 1]
    ]
    return grid_scene(stages, arcs, cells, room)


def ring_scene(stages: list[Stage], arcs: list[Arc], room: complex) -> Scene:
    """Clockwise from the top. A ring that is too wide becomes an upright oval."""
    turn = math.tau / len(stages)
    least, roomy = (
        max(p.real, p.imag) / (2 * math.sin(turn / 2)) if len(stages) > 1 else 0.0
        for p in _pitches(stages, arcs)
    )
    free = (room - _margin(stages, arcs)) / 2
    across = min(roomy, max(free.real, 0.6 * least))
    down = max(least, across) if across >= least else max(least, min(roomy, free.imag))
    start = math.pi if len(stages) == 2 else math.pi / 2
    angles = np.linspace(start, start - math.tau, 361)
    outline = across * np.cos(angles) + 1j * down * np.sin(angles)
    along = np.append(0, abs(np.diff(outline)).cumsum())
    centres = np.interp(np.arange(len(stages)) * along[-1] / len(stages), along, outline)
    return routed(stages, arcs, centres.tolist(), min(turn / 2, 0.55))


def spring_scene(stages: list[Stage], arcs: list[Arc], room: complex) -> Scene:
    index = {stage.node: number for number, stage in enumerate(stages)}
    links = {(index[arc.tail], index[arc.head]) for arc in arcs if arc.tail != arc.head}
    least = _pitches(stages, arcs)[0]
    return routed(
        stages, arcs, spring_positions(len(stages), sorted(links), max(least.real, least.imag))
    )
