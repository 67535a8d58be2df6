"""A scene on its page, and the strokes that every writer paints an arc with."""

from collections.abc import Iterator
from typing import NamedTuple

from ..layout.curves import Points, beside, shortened
from ..layout.scene import STRAND_GAP, Arc, Scene, Strand
from ..style import paler

MARGIN = 3.0
_THICK = 2.2


class Page:
    """The scene is moved to the middle. Its lengths times `scale` are points."""

    def __init__(self, scene: Scene, scale: float, width: float, font: str | None) -> None:
        low, high = scene.bounds()
        self.scale, self.font, self.scene = scale, font, Scene()
        self.width = max(width, (high - low).real * scale + 2 * MARGIN - 0.01)
        self.height = (high - low).imag * scale + 2 * MARGIN
        self.scene.add(scene, complex(self.width, self.height) / scale / 2 - (low + high) / 2)

    @property
    def arcs(self) -> list[Arc]:
        """In the order of painting."""
        return sorted(self.scene.arcs, key=lambda arc: (not arc.behind, -arc.width))


class Stroke(NamedTuple):
    spline: Points
    strand: Strand


def strokes(arc: Arc) -> Iterator[Stroke]:
    """Up to the base of the arrowhead."""
    line = shortened(arc.spline, arc.arrow) if arc.ends else arc.spline
    offset = arc.width / 2
    for strand in arc.strands:
        shift, offset = offset - strand.width / 2, offset - strand.width - STRAND_GAP
        path = beside(line, shift) if abs(shift) > 1e-9 else line
        if strand.style != "solid" and (strand.width > _THICK or arc.is_self_loop):
            # Wide dashes, or the few of a self-loop, read as loose bits with no line beneath.
            yield Stroke(path, Strand(strand.width, paler(strand.colour, 0.3)))
        yield Stroke(path, strand)
