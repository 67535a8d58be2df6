"""What all charts share: the physical width, the text, the key and the file."""

import io
import re
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text

from ...files import suffix_of, write
from ...values.types import FilePath
from ..markup import runs, styled
from ..options import CHART_FORMATS, ChartOptions, palette_of, resolution, width_in_points
from ..text import LINE_HEIGHT, extent, wrapped

_MARKERS = "osD^vP*X"
_ROOMY_SIZE, _ROOMY_WIDTH = 8, 340
_KEY_SAMPLE = 4.5
"""In letter heights: a key's sample, with the gaps around it."""


class Chart(Figure):
    """Shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return _picture(self, "png", 130)


class Frame:
    """A figure of the chosen width, which grows downward to fit its title and key."""

    def __init__(self, options: ChartOptions, species: Sequence[str] = ()) -> None:
        self.options, self.theme, self.width = (
            options,
            palette_of(options),
            width_in_points(options),
        )
        self.size = max(options["font_size"], _ROOMY_SIZE * (self.width >= _ROOMY_WIDTH))
        self.line = self.size * LINE_HEIGHT
        self._species = species
        self.figure = Chart((self.width / 72, 1), layout="constrained")
        self._height = 0.0

    def grow(self, points: float) -> None:
        self._height += points
        self.figure.set_figheight(self._height / 72)

    def panels(self, height: float, rows: int = 1, columns: int = 1) -> list[Any]:
        self.grow(height)
        panels = list(self.figure.subplots(rows, columns, squeeze=False).flat)
        for axes in panels:
            axes.spines[["top", "right"]].set_visible(False)
            axes.tick_params(labelsize=self.size, length=2.5, width=0.6, labelcolor=self.theme.ink)
            axes.spines[:].set_linewidth(0.6)
        return panels

    def lines(self, text: str, share: float = 0.94) -> list[str]:
        """Users' text within a share of the width."""
        text = styled(text, self.options["markup"], self._species)
        return wrapped(text, share * self.width, self.size, split_words=True)

    def text(self, text: str, share: float = 0.94) -> str:
        return "\n".join(map(_for_matplotlib, self.lines(text, share)))

    def by_row(self, names: Sequence[str], label: str, row_lines: float = 1.6) -> Any:
        """Axes with a line for each name, the first at the top."""
        labels = [self.text(name, 0.46) for name in names]
        tallest = max((text.count("\n") + 1.4 for text in labels), default=1)
        (axes,) = self.panels(self.line * (4 + len(labels) * max(row_lines, tallest)))
        axes.set_yticks(range(len(labels)), labels)
        axes.set_ylim(max(len(labels), 1) - 0.4, -0.6)
        axes.tick_params(axis="y", length=0)
        axes.locator_params(axis="x", nbins=max(3, int(self.width / self.size / 12)))
        axes.set_xlabel(self.text(label, 0.5))
        return axes

    def look(self, index: int) -> dict[str, Any]:
        looks = self.theme.loops
        return {"color": looks[index % len(looks)][0], "marker": _MARKERS[index % len(_MARKERS)]}

    def key(self, names: Sequence[str], handles: Sequence[Any]) -> None:
        """Below the chart, in as many columns as fit."""
        if not names:
            return
        sample = _KEY_SAMPLE * self.size
        items = [self.lines(name, 0.96 - sample / self.width) for name in names]
        widest = max(extent(lines, self.size)[0] for lines in items) + sample
        across = min(len(items), max(1, int(0.98 * self.width / widest)))
        down = -(-len(items) // across)
        self.grow(self.line * (1 + down * 0.4 + sum(sorted(map(len, items))[-down:])))
        labels = ["\n".join(map(_for_matplotlib, lines)) for lines in items]
        look: dict[str, Any] = {"frameon": False, "fontsize": self.size, "columnspacing": 1.2}
        self.figure.legend(handles, labels, loc="outside lower center", ncols=across, **look)

    def finished(self, title: str = "") -> Figure:
        wanted = self.options["title"]
        if title := title if wanted is True else wanted or "":
            self.figure.suptitle(text := self.text(title))
            self.grow(self.line * (text.count("\n") + 1.6))
        for item in self.figure.findobj(Text):
            item.set_fontsize(self.size)
            if self.options["font"]:
                item.set_fontfamily([self.options["font"], "DejaVu Sans"])
        for axes in self.figure.axes:
            axes.xaxis.label.set_color(self.theme.ink)
            axes.yaxis.label.set_color(self.theme.ink)
        return self.figure


def _for_matplotlib(line: str) -> str:
    """Only styled runs are mathematics. Dollar signs in users' text are kept out of it."""
    parts = []
    for text, italic, shift in runs(line):
        if italic or shift:
            letters = re.sub(r"[ $%#_{}]", r"\\\g<0>", text.replace("\\", r"\backslash{}"))
            letters = letters.replace(r"\backslash\{\}", r"\backslash{}").replace("^", "\u02c6")
            styled_run = rf"\math{'it' if italic else 'rm'}{{{letters}}}"
            parts.append(f"${{}}{' ^_'[shift].strip()}{{{styled_run}}}$")
        else:
            parts.append(text.replace("$", r"\$"))
    return "".join(parts)


def _picture(figure: Figure, format: str, dpi: int) -> bytes:
    file = io.BytesIO()
    more: dict[str, Any] = {
        "svg": {"metadata": {"Date": None}},
        "pdf": {"metadata": {"CreationDate": None}},
        **{ending: {"pil_kwargs": {"compression": "tiff_lzw"}} for ending in ("tif", "tiff")},
    }
    fonts: Any = {
        "svg.hashsalt": "lifecycle-graph",
        "pdf.fonttype": 42,
        "ps.fonttype": 42,
        "svg.fonttype": "none",
    }
    with rc_context(fonts):
        figure.savefig(file, format=format, dpi=dpi, **more.get(format, {}))
    return file.getvalue()


def saved(
    figure: Figure, options: ChartOptions, path: FilePath | None, inputs: Sequence[str]
) -> Figure:
    if path is not None:
        format = suffix_of(path, CHART_FORMATS, "a chart")
        write(path, _picture(figure, format, resolution(options, format)), inputs)
    return figure
