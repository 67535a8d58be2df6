"""Put each label where it is plainly its arc's: beside the line if that is clear, or else on it."""

from typing import NamedTuple

import numpy as np

from ...values.types import Array, Indices, Mask
from .curves import Points, evenly
from .scene import Arc, Scene

_SHARES = np.linspace(0.08, 0.92, 25)
_GAPS = (1.6, 4.5, 9.0)
_CLASH = 1000.0
_PASSES = 3
_CROWDED, _HOPELESS = 22, 150


class Ink(NamedTuple):
    """Points along every arc."""

    lines: list[Points]
    points: Points
    owners: Indices
    thickness: Array
    on_arrow: Mask


def ink_of(scene: Scene) -> Ink:
    lines = [evenly(arc.spline, 2.5) for arc in scene.arcs]
    lengths = list(map(len, lines))
    arrows, widths = (
        np.repeat(sizes, lengths)
        for sizes in ([a.arrow for a in scene.arcs], [a.width for a in scene.arcs])
    )
    points = np.concatenate(lines)
    from_tip = np.concatenate(
        [np.arange(len(line))[::-1] * abs(line[-1] - line[-2]) for line in lines]
    )
    on_arrow = from_tip < arrows + 1
    thickness = np.where(on_arrow, np.maximum(0.42 * from_tip, 1), widths / 2)
    return Ink(lines, points, np.repeat(np.arange(len(lines)), lengths), thickness, on_arrow)


def crossings(scene: Scene, ink: Ink) -> int:
    """How often an arc runs through a stage or a self-loop."""
    found = 0
    for stage in scene.stages:
        near = _near(ink.points, np.array([stage.centre]), stage.half + 6 + 6j)
        attached = np.array([stage in (arc.ends or ()) for arc in scene.arcs])[ink.owners[near]]
        touches = stage.gap(ink.points[near]) < np.where(attached, -1.5, ink.thickness[near] + 0.8)
        found += len(set(ink.owners[near[touches]].tolist()))
    for index, arc in enumerate(scene.arcs):
        if arc.is_self_loop:
            near = _near(ink.points, ink.lines[index], 6 + 6j)
            near = near[ink.owners[near] != index]
            gaps = abs(ink.points[near, None] - ink.lines[index]).min(axis=1, initial=99)
            touches = gaps < np.maximum(
                ink.thickness[near] * ~ink.on_arrow[near] + arc.width / 2, 2
            )
            found += len(set(ink.owners[near[touches]].tolist()))
    return found


def place_labels(scene: Scene, ink: Ink, widest: float = np.inf) -> int:
    """Gives how many labels clash with something. They keep within a width if they can."""
    labelled = [index for index, arc in enumerate(scene.arcs) if arc.label]
    if not labelled:
        return 0
    if len(scene.arcs) > _HOPELESS and len(scene.arcs) > 3 * len(scene.stages):
        for arc, line in zip(scene.arcs, ink.lines, strict=True):
            arc.label_at, arc.label_on_line = complex(line[len(line) * 2 // 5]), True
        return len(labelled)
    low, high = scene.bounds(labelled=False)
    halves = np.array([scene.arcs[i].label_box / 2 + 0.3 + 0.25j for i in labelled])
    options = []
    for index, half in zip(labelled, halves.tolist(), strict=True):
        spots, costs, on_line = _spots(
            scene.arcs[index], ink.lines[index], half, len(labelled) > _CROWDED
        )
        costs += _costs(scene, ink, index, spots, half, on_line)
        beyond = abs(spots.real - (low + high).real / 2) + half.real - widest / 2
        options.append((spots, costs + np.where(beyond > 0, 60 + 3 * beyond, 0), on_line))
    placed, chosen = np.full(len(labelled), complex(1e9, 1e9)), [0] * len(labelled)
    clashes = np.zeros(len(labelled), dtype=bool)
    # Those with the fewest good spots choose first.
    order = sorted(range(len(labelled)), key=lambda i: (options[i][1] < _CLASH).sum())
    for _ in range(_PASSES):
        for number in order:
            (spots, costs, _on), placed[number] = options[number], complex(1e9, 1e9)
            near = _near(
                placed,
                spots,
                halves[number] + complex(halves.real.max(), halves.imag.max()) + 8 + 8j,
            )
            gaps = box_gaps(spots[:, None] - placed[near], halves[near] + halves[number])
            total = costs + (
                (gaps < 0.3) * (0.6 * _CLASH - 20 * gaps) + 3 * (7 - gaps).clip(0, 7)
            ).sum(axis=1)
            best = chosen[number] = int(total.argmin())
            placed[number] = spots[best]
            clashes[number] = costs[best] >= _CLASH or (gaps[best] < 0.3).any()
    for index, (spots, _, on_line), best in zip(labelled, options, chosen, strict=True):
        scene.arcs[index].label_at, scene.arcs[index].label_on_line = (
            complex(spots[best]),
            bool(on_line[best]),
        )
    return int(clashes.sum())


def _spots(arc: Arc, line: Points, half: complex, crowded: bool) -> tuple[Points, Array, Mask]:
    """On the line and on both sides of it. The middle and the preferred side cost least."""
    shares = _SHARES if arc.label_share is None else np.array([arc.label_share])
    at = (shares * (len(line) - 1)).round().astype(int)
    tangents = line[np.minimum(at + 1, len(line) - 1)] - line[np.maximum(at - 1, 0)]
    normals = 1j * tangents / np.maximum(abs(tangents), 1e-9)
    reach = (
        abs(normals.real) * (half.real - 1) + abs(normals.imag) * (half.imag - 0.8) + arc.width / 2
    )
    off_middle, is_short = 26 * abs(shares - 0.5), len(line) < 24
    on_line = -25 if arc.label_on_line else 4 if crowded else 24
    spots = [line[at]]
    costs = [off_middle + (np.inf if arc.is_self_loop else 90 if is_short else on_line)]
    # A self-loop runs clockwise, so its outside is to the left.
    for sign in (1,) if arc.is_self_loop else (1, -1):
        for gap in _GAPS if is_short else _GAPS[:1]:
            spots.append(line[at] + sign * normals * (reach + gap))
            costs.append(off_middle + 2 * gap + 9.0 * ((sign * normals / arc.label_side).real < 0))
    return np.concatenate(spots), np.concatenate(costs), np.arange(len(at) * len(spots)) < len(at)


def _costs(
    scene: Scene, ink: Ink, index: int, spots: Points, half: complex, on_line: Mask
) -> Array:
    near = _near(ink.points, spots, half + 12 + 1j * (half.real + 6))
    ours, thickness = ink.owners[near] == index, ink.thickness[near]
    apart = spots[:, None] - ink.points[near]
    x, y = abs(apart.real), abs(apart.imag)
    to_centre = np.sqrt(x * x + y * y)
    x, y = (x - half.real + 1).clip(min=0), (y - half.imag + 0.3).clip(min=0)
    to_box = np.sqrt(x * x + y * y)
    room = to_box - thickness

    def least(distances: Array, among: Mask) -> Array:
        return np.asarray(distances[:, among].min(axis=1, initial=99))

    others = least(room, ~ours)
    astray = (others < least(to_box, ours) + 1.2) | (
        least(to_centre, ~ours) < least(to_centre, ours) + 1.5
    )
    astray |= least(room, ours) < 0
    costs = _CLASH * (astray & ~on_line) + _CLASH * (least(room, ink.on_arrow[near]) < 1.0)
    costs += (room[:, ~ours] < 0.5) @ (3 + 2 * thickness[~ours])
    costs += np.where(on_line, 2.0, 6.0) * (7 - others).clip(0, 7)
    centres = np.array([stage.centre for stage in scene.stages])
    largest = max(abs(stage.half) for stage in scene.stages) + 3
    for at in _near(centres, spots, half + largest * (1 + 1j)):
        gaps = scene.stages[at].gap(spots, half - 1)
        costs += (gaps < 1.2) * (_CLASH - 30 * gaps)
    return np.asarray(costs)


def _near(points: Points, spots: Points, margin: complex) -> Indices:
    x, y = points.real, points.imag
    across = (x > spots.real.min() - margin.real) & (x < spots.real.max() + margin.real)
    return np.flatnonzero(
        across & (y > spots.imag.min() - margin.imag) & (y < spots.imag.max() + margin.imag)
    )


def box_gaps(apart: Points, half: Points | complex) -> Array:
    """How far points lie outside a box, given their offsets from its centre; negative within."""
    return np.asarray(np.maximum(abs(apart.real) - half.real, abs(apart.imag) - half.imag))
