"""Put each label beside its arc, where it touches least and is plainly that arc's."""

import numpy as np

from ..._types import Array
from .curves import Points, evenly
from .scene import Scene

_SHARES = np.array([0.5 + sign * step * 0.035 for step in range(12) for sign in (-1, 1)][1:])
_STEP = 4.0
_GAP = 2.0
_PASSES = 3
_CLASH = 1000.0


def place_labels(scene: Scene) -> None:
    labelled = [index for index, arc in enumerate(scene.arcs) if arc.label]
    if not labelled:
        return
    lines = [evenly(arc.spline, _STEP) for arc in scene.arcs]
    ink = np.concatenate(lines)
    owner = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    # Arrowheads are wider than their lines.
    thickness = np.concatenate(
        [
            np.where(abs(line - line[-1]) < arc.arrow, 0.36 * arc.arrow, arc.width / 2)
            for arc, line in zip(scene.arcs, lines, strict=True)
        ]
    )
    centres = np.array([stage.centre for stage in scene.stages])
    halves = np.array(
        [
            complex(*scene.arcs[i].label_extent) / 2
            + (1.5 - 0.5j + (1 + 1j) * scene.arcs[i].label_on_line)
            for i in labelled
        ]
    )
    options = []
    for index, half in zip(labelled, halves, strict=True):
        arc = scene.arcs[index]
        if arc.label_on_line:
            spots, costs = _on_the_line(lines[index], half.real + arc.arrow)
        else:
            spots, costs = _candidates(lines[index], half, arc.width / 2 + _GAP, arc.label_side)
        near = _near(ink, spots, half.real + 20)
        near = near[owner[near] != index] if arc.label_on_line else near
        room = _distances(spots, half, ink[near]) - thickness[near]
        others = owner[near] != index
        costs += (room < 0.5) @ (14.0 + 3 * thickness[near])
        costs += 3.5 * (7 - room[:, others].min(axis=1, initial=7)).clip(max=7)
        stages = centres[_near(centres, spots, half.real + scene.stages[0].radius + 20)]
        inside = scene.stages[0].radius + 2.5 - _distances(spots, half, stages)
        options.append((spots, costs + ((inside > 0) * (_CLASH + 50 * inside)).sum(axis=1)))
    placed = np.full(len(labelled), complex(1e9, 1e9))
    order = sorted(range(len(labelled)), key=lambda i: (len(lines[labelled[i]]), i))
    for number in order * _PASSES:
        (spots, costs), placed[number] = options[number], complex(1e9, 1e9)
        near = _near(placed, spots, 2 * halves.real.max() + 10)
        apart, reach = spots[:, None] - placed[near], halves[near] + halves[number]
        gaps = np.maximum(abs(apart.real) - reach.real - 2, abs(apart.imag) - reach.imag - 1.5)
        crowding = (gaps < 0) * (_CLASH - 50 * gaps) + (5 - gaps).clip(0, 5)
        placed[number] = spots[(costs + crowding.sum(axis=1)).argmin()]
    for index, spot in zip(labelled, placed.tolist(), strict=True):
        scene.arcs[index].label_at = spot


def _candidates(line: Points, half: complex, gap: float, side: complex) -> tuple[Points, Array]:
    """Spots on both sides of the line. The middle and the preferred side cost least."""
    at = (_SHARES * (len(line) - 1)).round().astype(int)
    tangents = np.gradient(line)[at]
    normals = 1j * tangents / np.maximum(abs(tangents), 1e-9)
    normals = np.concatenate([normals, -normals])
    reach = abs(normals.real) * half.real + abs(normals.imag) * half.imag
    spots = np.tile(line[at], 2) + normals * (reach + gap)
    astray = (normals * np.conj(side)).real < 0
    return spots, 26 * abs(np.tile(_SHARES, 2) - 0.5) + 11.0 * astray


def _on_the_line(line: Points, clearance: float) -> tuple[Points, Array]:
    shares = np.linspace(0.06, 0.94, 45)
    spots = line[(shares * (len(line) - 1)).round().astype(int)]
    return spots, 12 * abs(shares - 0.35) + 200.0 * (abs(spots - line[-1]) < clearance)


def _near(points: Points, spots: Points, margin: float) -> np.ndarray:
    x, y = points.real, points.imag
    across = (x > spots.real.min() - margin) & (x < spots.real.max() + margin)
    return np.flatnonzero(
        across & (y > spots.imag.min() - margin) & (y < spots.imag.max() + margin)
    )


def _distances(spots: Points, half: complex, points: Points) -> Array:
    """From the box at each spot to each point; 0 inside it."""
    apart = spots[:, None] - points
    x, y = (abs(apart.real) - half.real).clip(min=0), (abs(apart.imag) - half.imag).clip(min=0)
    return np.asarray(np.sqrt(x * x + y * y))
