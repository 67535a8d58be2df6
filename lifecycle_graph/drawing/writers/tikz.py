"""A page as a TikZ picture, whose text is set by LaTeX."""

from collections.abc import Iterator, Sequence

from ...errors import OptionError
from ...text.latex import latex_text
from ...text.option_names import option
from ..layout.curves import shortened
from ..layout.scene import Arc, Stage
from ..markup import runs
from ..style import TEXT_SIZE
from ..text import LINE_HEIGHT, extent
from .page import Page, strokes

_DASHES = {
    "solid": "",
    "dashed": ", dash pattern=on 4bp off 2.5bp",
    "dotted": ", dash pattern=on 1bp off 2bp",
}


def to_tikz(page: Page) -> str:
    if page.font:
        raise OptionError(f"TikZ takes the font of your document. Leave out {option('font')}.")
    writer = _TikzWriter(page)
    body = [
        rf"\useasboundingbox (0,0) rectangle ({page.width:.2f},{page.height:.2f});",
        *(line for arc in page.arcs for line in writer.arc(arc)),
        *(line for stage in page.scene.stages for line in writer.stage(stage)),
        *(writer.label(arc) for arc in page.arcs if arc.label),
        *(
            writer.text(c.lines, c.centre, c.size, c.colour, c.flush_left)
            for c in page.scene.captions
        ),
    ]
    colours = (rf"\definecolor{{lcg{c}}}{{HTML}}{{{c}}}" for c in writer.colours)
    start = r"\begin{tikzpicture}[x=1bp, y=1bp, every node/.style={inner sep=0pt, align=center}]"
    return "\n".join(
        [
            r"% Load \usepackage{tikz}, and \input this file.",
            start,
            *colours,
            *body,
            r"\end{tikzpicture}%",
            "",
        ]
    )


class _TikzWriter:
    def __init__(self, page: Page) -> None:
        self.scale = page.scale
        self.colours: dict[str, None] = {}

    def colour(self, code: str) -> str:
        self.colours[code[1:]] = None
        return f"lcg{code[1:]}"

    def point(self, at: complex) -> str:
        return f"({at.real * self.scale:.2f},{at.imag * self.scale:.2f})"

    def length(self, size: float) -> str:
        return f"{size * self.scale:.2f}bp"

    def arc(self, arc: Arc) -> Iterator[str]:
        for spline, strand in strokes(arc):
            first, *rest = map(self.point, spline.tolist())
            pieces = (
                f".. controls {a} and {b} .. {c}"
                for a, b, c in zip(rest[::3], rest[1::3], rest[2::3], strict=True)
            )
            look = (
                f"{self.colour(strand.colour)}, line "
                f"width={self.length(strand.width)}{_DASHES[strand.style]}"
            )
            yield rf"\draw[{look}] {first} {' '.join(pieces)};"
        if arc.ends:
            tip, base = arc.spline[-1], shortened(arc.spline, 0.96 * arc.arrow)[-1]
            corners = tip, base + 0.37j * (tip - base), base - 0.37j * (tip - base)
            outline = " -- ".join(map(self.point, corners))
            yield rf"\fill[{self.colour(arc.colour)}] {outline} -- cycle;"

    def box(self, centre: complex, half: complex, corner: float, look: str) -> str:
        low, high = self.point(centre - half), self.point(centre + half)
        return rf"\filldraw[{look}, rounded corners={self.length(corner)}] {low} rectangle {high};"

    def stage(self, stage: Stage) -> Iterator[str]:
        fill = "white" if stage.repeat else self.colour(stage.fill)
        look = (
            f"draw={self.colour(stage.outline)}, fill={fill}, line width={self.length(stage.pen)}"
        )
        look += _DASHES["dashed" if stage.repeat else "solid"]
        if stage.is_circle:
            centre, radius = self.point(stage.centre), self.length(stage.corner)
            yield rf"\filldraw[{look}] {centre} circle ({radius});"
        else:
            yield self.box(stage.centre, stage.half, stage.corner, look)
        if stage.picture:
            if set(stage.picture.path) & set("%#{}$&^~"):
                raise OptionError(
                    f"LaTeX cannot load '{stage.picture.path}'. Give it a plainer name."
                )
            path, width = (
                stage.picture.path.replace("\\", "/"),
                self.length(stage.picture.size.real),
            )
            centre = self.point(stage.picture_centre)
            yield rf"\node at {centre} {{\includegraphics[width={width}]{{{path}}}}};"
        yield self.text(stage.lines, stage.text_centre, TEXT_SIZE, stage.text_colour)

    def label(self, arc: Arc) -> str:
        look = f"draw={self.colour(arc.colour)}, fill=white, line width={self.length(0.5)}"
        box = self.box(arc.label_at, arc.label_box / 2, 3, look) + "\n"
        text = self.text(arc.label, arc.label_at, TEXT_SIZE, arc.label_colour)
        return box + text if arc.label_on_line else text

    def text(
        self, lines: Sequence[str], at: complex, size: float, colour: str, flush_left: bool = False
    ) -> str:
        font = rf"\fontsize{{{self.length(size)}}}{{{self.length(size * LINE_HEIGHT)}}}\sffamily"
        words = r"\\".join(r"\strut " + "".join(_run(*run) for run in runs(line)) for line in lines)
        look = f"text={self.colour(colour)}, font={font}"
        if flush_left:
            look, at = f"{look}, anchor=west", at - extent(lines, size)[0] / 2
        return rf"\node[{look}] at {self.point(at)} {{{words}}};"


def _run(text: str, italic: bool, shift: int) -> str:
    words = rf"\textit{{{latex_text(text)}}}" if italic else latex_text(text)
    return rf"\text{'super' if shift > 0 else 'sub'}script{{{words}}}" if shift else words
