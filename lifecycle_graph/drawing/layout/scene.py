"""What is on the page, and where. The y axis points up."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._types import Node
from ..style import LABEL_SIZE
from ..text import extent
from .curves import Points, sampled


class Strand(NamedTuple):
    """One of the lines, side by side, that make an arc: a kind of rate, or a highlighted loop."""

    width: float
    colour: str
    style: str = "solid"


@dataclass
class Stage:
    node: Node
    name: str
    notes: list[str]
    colour: str
    outline: str
    pen: float = 1.2
    lines: list[str] = field(default_factory=list)
    centre: complex = 0j
    radius: float = 0.0
    repeat: bool = False
    """Whether this is the second drawing of a stage, closing a cycle of phases."""


@dataclass
class Arc:
    tail: Node
    head: Node
    strands: list[Strand]
    label: list[str]
    colour: str
    """Of the arrowhead."""
    label_colour: str
    ends: tuple[Stage, Stage] | None = None
    """None for a sample in the legend."""
    spline: Points = field(default_factory=lambda: np.zeros(0, complex))
    label_side: complex = 1j
    """The way that the label would rather lie from the arc."""
    label_at: complex = 0j
    label_on_line: bool = False
    """Whether the label sits on the line, as it must where many lines cross."""

    @property
    def width(self) -> float:
        return sum(strand.width for strand in self.strands) + STRAND_GAP * (len(self.strands) - 1)

    @property
    def arrow(self) -> float:
        """The arrowhead's length."""
        return 6.5 + 1.3 * min(self.width, 12)

    @property
    def label_extent(self) -> tuple[float, float]:
        return extent(self.label, LABEL_SIZE)


STRAND_GAP = 0.9


@dataclass
class Caption:
    lines: list[str]
    centre: complex
    size: float
    colour: str


@dataclass
class Scene:
    stages: list[Stage] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners."""
        boxes = [(s.centre, s.radius * (1 + 1j)) for s in self.stages]
        boxes += [(c.centre, complex(*extent(c.lines, c.size)) / 2) for c in self.captions]
        boxes += [(a.label_at, complex(*a.label_extent) / 2) for a in self.arcs if a.label]
        corners = [centre + sign * half for centre, half in boxes for sign in (1, -1)]
        points = np.concatenate([corners, *(sampled(arc.spline, 6) for arc in self.arcs)])
        x, y = points.real, points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    def add(self, other: "Scene", shift: complex = 0j) -> None:
        """Take over another scene's content, moved by `shift`."""
        for stage in other.stages:
            stage.centre += shift
        for arc in other.arcs:
            arc.spline, arc.label_at = arc.spline + shift, arc.label_at + shift
        for caption in other.captions:
            caption.centre += shift
        self.stages += other.stages
        self.arcs += other.arcs
        self.captions += other.captions

    def caption(self, lines: list[str], size: float, colour: str, side: int, gap: float) -> None:
        """Centre text above (`side` 1) or below (-1) everything so far."""
        low, high = self.bounds()
        y = (high if side > 0 else low).imag + side * (gap + extent(lines, size)[1] / 2)
        self.captions.append(Caption(lines, complex((low + high).real / 2, y), size, colour))


def tiled(scenes: list[Scene], across: int, gap: float) -> Scene:
    """Scenes in rows, aligned at the top and centred in columns of one width."""
    bounds = [scene.bounds() for scene in scenes]
    width = max((high - low).real for low, high in bounds) + gap
    whole, top = Scene(), 0.0
    for first in range(0, len(scenes), across):
        row = list(zip(scenes, bounds, strict=True))[first : first + across]
        for column, (scene, (low, high)) in enumerate(row):
            whole.add(scene, complex(column * width - (low + high).real / 2, top - high.imag))
        top -= max((high - low).imag for _, (low, high) in row) + gap
    return whole
