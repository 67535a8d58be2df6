"""A scene as a `graphviz.Digraph`, for Graphviz's no-layout mode."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import graphviz

from ...files import write
from ..graphviz_engine import painted
from ..layout.curves import Points, beside, shortened
from ..layout.scene import STRAND_GAP, Arc, Scene
from ..style import FONT, LABEL_SIZE, STAGE_SIZE, Theme
from ..svg_classes import arc_class, stage_class
from ..text import extent

_MARGIN = 10.0
_ARROW_UNIT = 10.0
_THICK, _PALE = 2.5, "48"


class Diagram(graphviz.Digraph):  # type: ignore[misc]
    """A `graphviz.Digraph` that renders itself with no `dot` installed."""

    def pipe(
        self, format: str | None = None, *_: Any, encoding: str | None = None, **__: Any
    ) -> Any:
        picture = painted(self.source, format or self.format)
        return picture.decode(encoding) if encoding else picture

    def render(
        self,
        filename: Any = None,
        directory: Any = None,
        view: bool = False,
        cleanup: bool = False,
        format: str | None = None,
        *,
        outfile: Any = None,
        **_: Any,
    ) -> str:
        format = format or (Path(outfile).suffix[1:] if outfile else self.format)
        source = Path(directory or self.directory, filename or self.filename)
        target = Path(directory or "", outfile) if outfile else Path(f"{source}.{format}")
        target.parent.mkdir(parents=True, exist_ok=True)
        write(target, self.pipe(format))
        if not cleanup:
            write(target.with_suffix(".gv") if outfile and not filename else source, self.source)
        if view:
            graphviz.view(target)
        return str(target)


def _label(lines: Sequence[str]) -> Any:
    """Graphviz reads backslashes, entities and an outer <…> as commands."""
    plain = (line.replace("\\", "\\\\").replace("&", "&amp;") for line in lines)
    return graphviz.nohtml("\\n".join(plain))


def _point(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def _spline(points: Points) -> str:
    return " ".join(map(_point, points.tolist()))


def to_diagram(scene: Scene, theme: Theme, font: str | None) -> Diagram:
    low, high = scene.bounds()
    margin = _MARGIN * (1 + 1j)
    page = Scene()
    page.add(scene, margin - low)
    face = graphviz.escape(f"{font},{FONT}" if font else FONT)
    graph = Diagram(
        "life_cycle",
        graph_attr={
            "layout": "nop2",
            "bb": f"0,0,{_point(high - low + 2 * margin)}",
            "notranslate": "true",
            "overlap": "true",
            "outputorder": "edgesfirst",
            "bgcolor": "white",
            "margin": "0",
        },
        node_attr={
            "fontname": face,
            "fontsize": f"{STAGE_SIZE:g}",
            "fixedsize": "shape",
            "margin": "0",
        },
        edge_attr={"fontname": face, "fontsize": f"{LABEL_SIZE:g}"},
    )
    names = {id(stage): f"stage{number}" for number, stage in enumerate(page.stages)}
    for stage in page.stages:
        graph.node(
            names[id(stage)],
            _label(stage.lines),
            pos=_point(stage.centre),
            shape="circle",
            width=f"{stage.radius / 36:.4f}",
            style="filled,dashed" if stage.repeat else "filled",
            fillcolor="white" if stage.repeat else theme.fill,
            color=stage.outline,
            fontcolor=stage.colour,
            penwidth=f"{stage.pen:g}",
            **{"class": f"stage {stage_class(stage.node)}"},
        )
    for number, caption in enumerate(page.captions):
        width, height = extent(caption.lines, caption.size)
        graph.node(
            f"text{number}",
            _label(caption.lines),
            pos=_point(caption.centre),
            shape="plain",
            width=f"{width / 72:.3f}",
            height=f"{height / 72:.3f}",
            fontsize=f"{caption.size:g}",
            fontcolor=caption.colour,
            **{"class": "caption"},
        )
    for arc in sorted(page.arcs, key=lambda arc: (arc.colour != theme.muted, -arc.width)):
        ends = [names[id(stage)] for stage in arc.ends] if arc.ends else ["text0", "text0"]
        _add_arc(graph, arc, *ends)
    # Only a node is sure to be painted over every edge.
    for number, arc in enumerate(arc for arc in page.arcs if arc.label_on_line and arc.label):
        width, height = arc.label_extent
        graph.node(
            f"label{number}",
            _label(arc.label),
            pos=_point(arc.label_at),
            shape="box",
            style="filled,rounded",
            width=f"{(width + 5) / 72:.3f}",
            height=f"{(height + 1) / 72:.3f}",
            fillcolor="white",
            color=arc.colour,
            penwidth="0.6",
            fontsize=f"{LABEL_SIZE:g}",
            fontcolor=arc.label_colour,
            **{"class": f"label {arc_class(arc.tail, arc.head)}"},
        )
    return graph


def _add_arc(graph: Diagram, arc: Arc, tail: str, head: str) -> None:
    common = {"class": f"arc {arc_class(arc.tail, arc.head)}" if arc.ends else "legend"}
    line = shortened(arc.spline, arc.arrow) if arc.ends else arc.spline
    offset = arc.width / 2
    for strand in arc.strands:
        shift, offset = offset - strand.width / 2, offset - strand.width - STRAND_GAP
        look = {"color": strand.colour, "penwidth": f"{strand.width:.2f}", "style": strand.style}
        layers = [look] if len(arc.strands) > 1 or not arc.ends else []
        if strand.style != "solid" and strand.width > _THICK:
            # Wide dashes read as loose blocks, unless a pale line runs beneath them.
            layers.insert(0, {**look, "style": "solid", "color": strand.colour + _PALE})
        for layer in layers:
            path = beside(line, shift) if shift else line
            graph.edge(tail, head, pos=_spline(path), dir="none", **layer, **common)
    if not arc.ends:
        return
    if len(arc.strands) > 1:
        # The strands share one arrowhead, on a line too short to see.
        line, look = line[[-1] * 4], {"color": arc.colour, "penwidth": "1"}
    if arc.label and not arc.label_on_line:
        common |= {
            "label": _label(arc.label),
            "lp": _point(arc.label_at),
            "fontcolor": arc.label_colour,
        }
    # Graphviz outlines an arrowhead with the line's pen, which makes it larger.
    size = max(arc.arrow - 1.3 * float(look["penwidth"]) + 0.5, 5) / _ARROW_UNIT
    position = f"e,{_point(arc.spline[-1])} {_spline(line)}"
    graph.edge(tail, head, pos=position, arrowsize=f"{size:.2f}", **look, **common)
