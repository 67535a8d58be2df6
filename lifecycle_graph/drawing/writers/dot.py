"""A page as a `graphviz.Digraph`, for Graphviz's no-layout mode."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import graphviz

from ...errors import OptionError
from ...files import write
from ...text.option_names import option
from ..graphviz_engine import painted
from ..layout.curves import shortened
from ..layout.labels import ink_of, place_labels
from ..layout.routing import route
from ..layout.scene import Arc, Scene, Stage
from ..markup import runs, with_small_letters
from ..style import FONT, TEXT_SIZE
from ..svg_classes import arc_class, stage_class
from ..text import extent
from .page import Page, strokes

_ARROW_UNIT = 10.0
_ANCHOR = "origin"


class Diagram(graphviz.Digraph):  # type: ignore[misc]
    """A `graphviz.Digraph` that renders itself with no `dot` installed."""

    _page: Page | None = None
    _dpi = 300
    _statements = 0

    @classmethod
    def of(cls, page: Page, dpi: int) -> "Diagram":
        face = graphviz.escape(f"{page.font},{FONT}" if page.font else FONT)
        text = {"fontname": face, "fontsize": f"{TEXT_SIZE * page.scale:.2f}"}
        size = f"{page.width:.2f},{page.height:.2f}"
        graph = cls(
            "life_cycle",
            graph_attr={
                "layout": "nop2",
                "bb": f"0,0,{size}",
                # Graphviz would make room for the curves' control points.
                "viewport": f"{size},1,{page.width / 2:.2f},{page.height / 2:.2f}",
                "notranslate": "true",
                "overlap": "true",
                "outputorder": "edgesfirst",
                "bgcolor": "white",
                "margin": "0",
                "pad": "0",
            },
            node_attr={**text, "fixedsize": "shape", "margin": "0"},
            edge_attr=text,
        )
        graph._page, graph._dpi = page, dpi
        graph._draw()
        return graph

    def _draw(self) -> None:
        """What the user has added comes after, and so still has the last word."""
        assert self._page
        drawn = _DotWriter(self._page).graph.body
        self.body[: self._statements], self._statements = drawn, len(drawn)

    def node(
        self, name: str, label: str | None = None, _attributes: Any = None, **attrs: Any
    ) -> None:
        """As in `graphviz`. A stage that gets a new `pos` takes its arcs and their labels along."""
        stages = (
            {f"stage{n}": s for n, s in enumerate(self._page.scene.stages)} if self._page else {}
        )
        if self._page and name in stages and "pos" in attrs:
            x, y = map(float, str(attrs.pop("pos")).rstrip("!").split(","))
            stages[name].centre = complex(x, y) / self._page.scale
            scene = Scene(list(stages.values()), [arc for arc in self._page.scene.arcs if arc.ends])
            route(scene)
            if scene.arcs:
                place_labels(scene, ink_of(scene))
            self.graph_attr.pop("viewport", None)
            self._draw()
        super().node(name, label, _attributes=_attributes, **attrs)

    def pipe(
        self,
        format: str | None = None,
        *_: Any,
        encoding: str | None = None,
        engine: str | None = None,
        **__: Any,
    ) -> Any:
        if (engine := engine or (self.engine if self.engine != "dot" else None)) not in (
            None,
            "neato",
        ):
            raise OptionError(
                f"Every position in this diagram is fixed, so the engine {engine!r} cannot lay it "
                f"out. Leave that out, and choose with {option('layout')}."
            )
        picture = painted(self.source, format or self.format, self._dpi)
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
        engine: str | None = None,
        **_: Any,
    ) -> str:
        format = format or (Path(outfile).suffix[1:] if outfile else self.format)
        source = Path(directory or self.directory, filename or self.filename)
        target = Path(directory or "", outfile) if outfile else Path(f"{source}.{format}")
        target.parent.mkdir(parents=True, exist_ok=True)
        write(target, self.pipe(format, engine=engine))
        if not cleanup:
            write(target.with_suffix(".gv") if outfile and not filename else source, self.source)
        if view:
            graphviz.view(target)
        return str(target)


def _label(lines: Sequence[str]) -> Any:
    """Graphviz reads backslashes, entities and an outer <…> as commands."""
    styled = [runs(with_small_letters(line.replace("\\", "\\\\"))) for line in lines]
    if not any(run.italic or run.shift for line in styled for run in line):
        plain = ("".join(run.text for run in line).replace("&", "&amp;") for line in styled)
        return graphviz.nohtml("\\n".join(plain))
    return "<" + "<BR/>".join("".join(_tagged(*run) for run in line) for line in styled) + ">"


def _tagged(text: str, italic: bool, shift: int) -> str:
    text = html.escape(text, quote=False).replace("]", "&#93;")
    text = f"<I>{text}</I>" if italic else text
    return {0: text, 1: f"<SUP>{text}</SUP>", -1: f"<SUB>{text}</SUB>"}[shift]


class _DotWriter:
    def __init__(self, page: Page) -> None:
        self.scale, self.graph, scene = page.scale, graphviz.Digraph(), page.scene
        self.names = {stage: f"stage{number}" for number, stage in enumerate(scene.stages)}
        # Graphviz paints edges node by node, so what must lie beneath hangs from the first.
        # It also crops the page to its nodes, so two unseen ones hold the corners.
        dot, far = (1 + 1j) / self.scale, complex(page.width, page.height) / self.scale
        for name, at in ((_ANCHOR, dot / 2), ("corner", far - dot / 2)):
            self._box(name, [], at, dot, "corner", style="invis", fixedsize="true")
        for stage, name in self.names.items():
            self._stage(stage, name)
        for number, caption in enumerate(scene.captions):
            size = complex(*extent(caption.lines, caption.size))
            look = {"fontsize": self._points(caption.size), "fontcolor": caption.colour}
            self._box(f"text{number}", caption.lines, caption.centre, size, "caption", **look)
        for arc in page.arcs:
            self._arc(arc)
        # Only a node is sure to be painted over every edge.
        for number, arc in enumerate(arc for arc in page.arcs if arc.label_on_line and arc.label):
            self._box(
                f"label{number}",
                arc.label,
                arc.label_at,
                arc.label_box,
                f"label {arc_class(arc.tail, arc.head)}",
                shape="box",
                style="filled,rounded",
                fillcolor="white",
                color=arc.colour,
                penwidth=self._points(0.5),
                fontcolor=arc.label_colour,
            )

    def _points(self, length: float) -> str:
        return f"{length * self.scale:.2f}"

    def _at(self, *points: complex) -> str:
        return " ".join(f"{p.real * self.scale:.2f},{p.imag * self.scale:.2f}" for p in points)

    def _box(
        self, name: str, lines: Sequence[str], at: complex, size: complex, kind: str, **look: str
    ) -> None:
        width, height = (f"{side * self.scale / 72:.4f}" for side in (size.real, size.imag))
        look = {"shape": "none", "width": width, "height": height, "class": kind, **look}
        self.graph.node(name, _label(lines), pos=self._at(at), **look)

    def _stage(self, stage: Stage, name: str) -> None:
        kind = f"stage {stage_class(stage.node)}"
        self._box(
            name,
            [] if stage.picture else stage.lines,
            stage.centre,
            2 * stage.half,
            kind,
            shape="circle" if stage.is_circle else "box",
            style=("filled" if stage.is_circle else "filled,rounded")
            + (",dashed" if stage.repeat else ""),
            fillcolor="white" if stage.repeat else stage.fill,
            color=stage.outline,
            fontcolor=stage.text_colour,
            penwidth=self._points(stage.pen),
        )
        if stage.picture:
            picture = {
                "image": graphviz.escape(stage.picture.path),
                "imagescale": "true",
                "fixedsize": "true",
            }
            self._box(
                f"{name}_picture",
                [],
                stage.picture_centre,
                stage.picture.size,
                "picture",
                **picture,
            )
            size = complex(*extent(stage.lines, TEXT_SIZE))
            self._box(
                f"{name}_name",
                stage.lines,
                stage.text_centre,
                size,
                kind,
                fontcolor=stage.text_colour,
            )

    def _arc(self, arc: Arc) -> None:
        ends = [self.names[stage] for stage in arc.ends] if arc.ends else [_ANCHOR] * 2
        ends[0] = _ANCHOR if arc.behind else ends[0]
        kind = {"class": f"arc {arc_class(arc.tail, arc.head)}" if arc.ends else "legend"}
        layers = [
            (
                spline.tolist(),
                {"color": s.colour, "penwidth": self._points(s.width), "style": s.style},
            )
            for spline, s in strokes(arc)
        ]
        if arc.ends and len(arc.strands) > 1:
            # The strands share one arrowhead, on a line too short to see.
            base = shortened(arc.spline, arc.arrow)[-1]
            layers.append(([base] * 4, {"color": arc.colour, "penwidth": self._points(1)}))
        for line, look in layers[: -1 if arc.ends else None]:
            self.graph.edge(*ends, pos=self._at(*line), dir="none", **look, **kind)
        if not arc.ends:
            return
        line, look = layers[-1]
        if arc.label and not arc.label_on_line:
            kind |= {
                "label": _label(arc.label),
                "lp": self._at(arc.label_at),
                "fontcolor": arc.label_colour,
            }
        # Graphviz outlines an arrowhead with the line's pen, which makes it larger.
        length = max(arc.arrow * self.scale - 1.5 * float(look["penwidth"]) + 0.4, 3 * self.scale)
        position = f"e,{self._at(arc.spline[-1], *line)}"
        self.graph.edge(
            *ends, pos=position, arrowsize=f"{length / _ARROW_UNIT:.3f}", **look, **kind
        )
