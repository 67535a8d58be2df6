"""What makes a diagram hard to read though nothing collides."""

from typing import NamedTuple

import numpy as np

from ...values.types import Array
from .curves import Points
from .labels import Ink, box_gaps
from .scene import Scene

STEP = 2.5
"""Between the points along an arc."""
FUSED = 15.0
"""Two arcs that touch for this long read as one."""
_AT_THE_ENDS, _TOUCHING, _DOUBTFUL = 4, 1.25, 3.5


class Faults(NamedTuple):
    fused: int
    crossings: int
    doubtful_labels: int

    @property
    def score(self) -> float:
        return 14 * self.fused + 0.4 * self.crossings + 1.5 * self.doubtful_labels


def touching(line: Points, width: float, points: Points, halves: Array) -> np.ndarray:
    """For each inner point of a line, which of some other points it touches."""
    inner = line[_AT_THE_ENDS:-_AT_THE_ENDS].astype(np.complex64)
    # A point can miss a line that it lies on by half a step.
    reach = np.hypot(halves + width / 2 + _TOUCHING, STEP / 3)
    return np.asarray(abs(inner[:, None] - points.astype(np.complex64)) < reach)


def faults_of(scene: Scene, ink: Ink) -> Faults:
    halves = np.array([arc.width / 2 for arc in scene.arcs])[ink.owners]
    starts = np.flatnonzero(np.diff(ink.owners, prepend=-1))
    shared = np.array(
        [
            np.logical_or.reduceat(touching(line, arc.width, ink.points, halves), starts, 1).sum(0)
            for arc, line in zip(scene.arcs, ink.lines, strict=True)
        ]
    )
    shared = np.triu(np.maximum(shared, shared.T), 1)
    fused = int((shared * STEP > FUSED).sum())
    return Faults(fused, int((shared > 0).sum()), _doubtful_labels(scene, ink))


def _doubtful_labels(scene: Scene, ink: Ink) -> int:
    """Those that another arc, or another label, comes too close to."""
    labelled = [(index, arc) for index, arc in enumerate(scene.arcs) if arc.label]
    centres = np.array([arc.label_at for _, arc in labelled])
    halves = np.array([arc.label_size / 2 for _, arc in labelled])
    doubtful = 0
    for at, (index, arc) in enumerate(labelled):
        to_arcs = box_gaps(ink.points[ink.owners != index] - arc.label_at, halves[at])
        to_labels = np.delete(box_gaps(centres - arc.label_at, halves + halves[at]), at)
        crowded = to_arcs.min(initial=99) < (0 if arc.label_on_line else _DOUBTFUL)
        doubtful += bool(crowded or to_labels.min(initial=99) < _DOUBTFUL)
    return doubtful
