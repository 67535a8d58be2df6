"""What is on the page, and where. Points are complex numbers, and the y axis points up."""

import cmath
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...values.types import Array, Node
from ..style import TEXT_SIZE
from ..text import extent
from .curves import Points, sampled

STRAND_GAP = 0.8


class Strand(NamedTuple):
    """One of the lines, side by side, that make an arc: a kind of rate, or a highlighted loop."""

    width: float
    colour: str
    style: str = "solid"


class Picture(NamedTuple):
    path: str
    size: complex


@dataclass(eq=False)
class Stage:
    """A box with round corners, of which a circle is one kind."""

    node: Node
    lines: list[str]
    colour: str
    outline: str
    fill: str
    pen: float = 1.0
    half: complex = 0j
    """Half its width and height."""
    is_circle: bool = True
    is_even: bool = True
    """Whether its size says nothing, so that it may grow to match the others."""
    picture: Picture | None = None
    centre: complex = 0j
    repeat: bool = False
    """Whether this is the second drawing of a stage, closing a cycle of phases."""

    @property
    def corner(self) -> float:
        return self.half.real if self.is_circle else min(6.0, self.half.real, self.half.imag)

    @property
    def text_colour(self) -> str:
        """White on a dark fill."""
        red, green, blue = bytes.fromhex(self.fill[1:])
        is_dark = 0.3 * red + 0.59 * green + 0.11 * blue < 120 and not self.repeat
        return "#FFFFFF" if is_dark else self.colour

    @property
    def text_centre(self) -> complex:
        return self.centre - (0.5j * (self.picture.size.imag + 2) if self.picture else 0)

    @property
    def picture_centre(self) -> complex:
        return self.centre + 0.5j * (extent(self.lines, TEXT_SIZE)[1] + 2)

    def gap(self, points: Points, half: complex = 0j) -> Array:
        """From the outline to each point, or to a box of that half size there. Negative within."""
        core = self.half + half - self.corner * (1 + 1j)
        x, y = (
            abs((points - self.centre).real) - core.real,
            abs((points - self.centre).imag) - core.imag,
        )
        return np.asarray(
            np.hypot(x.clip(min=0), y.clip(min=0)) + np.maximum(x, y).clip(max=0) - self.corner
        )

    def edge(self, way: complex) -> complex:
        """Where a ray from the centre leaves."""
        if self.is_circle:
            return self.centre + self.half.real * way
        reach = min(
            self.half.real / max(abs(way.real), 1e-9), self.half.imag / max(abs(way.imag), 1e-9)
        )
        for _ in range(2):
            reach -= float(self.gap(np.array(self.centre + reach * way)))
        return self.centre + reach * way

    def along(self, side: complex) -> float:
        """Half the length of the side that faces up, down, left or right."""
        return self.half.real if side.imag else self.half.imag

    def port(self, side: complex, offset: float) -> tuple[complex, complex]:
        """A point on the outline and its normal, `offset` clockwise from the middle of a side."""
        flat, depth = self.along(side) - self.corner, self.along(side * 1j) - self.corner
        turn = min(max(abs(offset) - flat, 0) / self.corner, math.pi / 2)
        sign = math.copysign(1, offset)
        normal = cmath.rect(1, -sign * turn)
        return self.centre + side * (
            complex(depth, -sign * min(abs(offset), flat)) + self.corner * normal
        ), side * normal


@dataclass(eq=False)
class Arc:
    tail: Node
    head: Node
    strands: list[Strand]
    label: list[str]
    colour: str
    """Of the arrowhead."""
    label_colour: str
    behind: bool = False
    """Whether it must be painted before the highlighted ones."""
    ends: tuple[Stage, Stage] | None = None
    """None for a sample in the legend."""
    spline: Points = field(default_factory=lambda: np.zeros(0, complex))
    label_side: complex = 1j
    """The way that the label would rather lie from the arc."""
    label_at: complex = 0j
    label_share: float | None = None
    """How far along the arc the author wants the label."""
    label_on_line: bool = False
    """Whether the label sits on the line, as it must where many lines cross. At first a wish."""

    @property
    def width(self) -> float:
        return sum(strand.width for strand in self.strands) + STRAND_GAP * (len(self.strands) - 1)

    @property
    def arrow(self) -> float:
        """The arrowhead's length."""
        return 5.5 + 1.25 * min(self.width, 10)

    @property
    def label_size(self) -> complex:
        return complex(*extent(self.label, TEXT_SIZE))

    @property
    def label_box(self) -> complex:
        """The size of the box round a label that sits on its line. Its corners are round."""
        return self.label_size + (3 - 0.5j if len(self.label) < 2 else 6 + 2j)

    @property
    def is_self_loop(self) -> bool:
        return self.ends is not None and self.ends[0] is self.ends[1]


@dataclass
class Caption:
    lines: list[str]
    centre: complex
    size: float
    colour: str
    flush_left: bool = False
    """Whether, in a narrower font, it should keep its left edge and not its centre."""


@dataclass
class Scene:
    stages: list[Stage] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)

    def bounds(self, labelled: bool = True) -> tuple[complex, complex]:
        """The lower left and upper right corners."""
        boxes = [(s.centre, s.half + 1 + 1j) for s in self.stages]
        boxes += [(c.centre, complex(*extent(c.lines, c.size)) / 2) for c in self.captions]
        boxes += [(a.label_at, a.label_size / 2 + 2) for a in self.arcs if a.label and labelled]
        corners = [centre + sign * half for centre, half in boxes for sign in (1, -1)]
        points = np.concatenate([corners, *(sampled(arc.spline, 6) for arc in self.arcs)])
        x, y = points.real, points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    def size(self, labelled: bool = True) -> complex:
        low, high = self.bounds(labelled)
        return high - low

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

    def put(self, other: "Scene", side: int, gap: float) -> None:
        """Centre another scene above (`side` 1) or below (-1) everything so far."""
        (low, high), (its_low, its_high) = self.bounds(), other.bounds()
        rise = high.imag - its_low.imag + gap if side > 0 else low.imag - its_high.imag - gap
        self.add(other, complex((low + high - its_low - its_high).real / 2, rise))

    def caption(self, lines: list[str], size: float, colour: str, side: int, gap: float) -> None:
        self.put(Scene(captions=[Caption(lines, 0j, size, colour)]), side, gap)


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
