"""Charts in matplotlib, made without pyplot so that they need no screen and leak nothing."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import PercentFormatter

from .._types import FilePath
from ..errors import OptionError
from ..files import suffix_of, write
from ..wording import percent, supported
from .life_cycle import LifeCycle
from .options import CHART_FORMATS, ChartOptions
from .style import THEMES
from .text import wrapped, wrapped_at

_MARKERS = "osD^vP*X"
_MOST_PANELS, _LARGEST_ANNOTATED = 24, 10

Series = Mapping[str, Sequence[float | None]]


class Bar(NamedTuple):
    name: str
    value: float
    reach: tuple[float, float] | None = None
    error: float = 0.0


class Dots(NamedTuple):
    name: str
    values: Sequence[float | None]
    reach: tuple[float, float] | None = None


class Chart(Figure):
    """Shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return _picture(self, "png", 110)


def _picture(figure: Figure, format: str, dpi: int) -> bytes:
    file = io.BytesIO()
    dateless = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    with rc_context({"svg.hashsalt": "lifecycle-graph", "pdf.fonttype": 42}):
        figure.savefig(file, format=format, dpi=dpi, metadata=dateless)
    return file.getvalue()


def saved(
    figure: Figure, options: ChartOptions, path: FilePath | None, inputs: Sequence[str]
) -> Figure:
    """With the user's title and font."""
    if options.title is not True:
        figure.suptitle(_text(options.title or "", 70))
    for text in figure.findobj(Text) if options.font else ():
        text.set_fontfamily([str(options.font), "DejaVu Sans"])
    if path is not None:
        write(path, _picture(figure, suffix_of(path, CHART_FORMATS, "a chart"), 200), inputs)
    return figure


def _text(text: str, columns: int = 44) -> str:
    """Users' text, kept out of matplotlib's mathematics."""
    return "\n".join(
        wrapped_at(text, " → ", columns) if " → " in text else wrapped(text, columns)
    ).replace("$", r"\$")


def _panels(
    width: float, height: float, rows: int = 1, columns: int = 1
) -> tuple[Chart, list[Any]]:
    figure = Chart((width, height), layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _by_loop(names: Sequence[str], row_height: float = 0.3) -> tuple[Chart, Any]:
    """A chart with a line for each loop, the first at the top."""
    labels = [_text(name) for name in names]
    lines = max((label.count("\n") + 1 for label in labels), default=1)
    figure, (axes,) = _panels(8, 1.2 + len(labels) * max(row_height, 0.16 * lines))
    axes.set_yticks(range(len(labels)), labels, fontsize=9)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_xlabel("Loop elasticity")
    return figure, axes


def bar_chart(bars: Sequence[Bar], title: str, options: ChartOptions) -> Figure:
    figure, axes = _by_loop([bar.name for bar in bars])
    axes.barh(range(len(bars)), [bar.value for bar in bars], 0.66, color=THEMES[options.theme].bar)
    for row, (_, end, reach, error) in enumerate(bars):
        if reach:
            axes.plot(
                reach, [row, row], "|-", color="black", linewidth=1, markersize=7, clip_on=False
            )
        at = (max([end, 0, *(reach or ())]), row)
        axes.annotate(
            supported(end, error, percent),
            at,
            (5, 0),
            textcoords="offset points",
            va="center",
            fontsize=9,
        )
    axes.margins(x=0.12)
    figure.suptitle(title, fontsize=10)
    return figure


def heat_maps(cycle: LifeCycle, options: ChartOptions) -> Figure:
    if cycle.period > _MOST_PANELS:
        raise OptionError(
            f"Heat maps show up to {_MOST_PANELS} phases. Use the whole-cycle matrix."
        )
    across = min(cycle.period, 3 if cycle.period % 4 else 4)
    down = math.ceil(cycle.period / across)
    side = min(7.0, 1.7 + 0.48 * max(map(len, cycle.names.stages)))
    figure, panels = _panels(across * side + 1, down * side + 0.2, down, across)
    scale = PowerNorm(0.6, 0, max(float(matrix.max()) for matrix in cycle.elasticity))
    for phase, (axes, present) in enumerate(zip(panels, cycle.arcs, strict=False)):
        tails, heads = cycle.names.stages[phase], cycle.names.stages[cycle.names.after(phase)]
        image = axes.imshow(
            np.ma.array(cycle.elasticity[phase], mask=~present), THEMES[options.theme].shades, scale
        )
        for axis, names in ((axes.xaxis, tails), (axes.yaxis, heads)):
            ticks = range(0, len(names), math.ceil(len(names) / 30))
            axis.set_ticks(ticks, [_text(names[tick], 22) for tick in ticks], fontsize=8)
        for label in axes.get_xticklabels() if max(map(len, tails)) > 5 else ():
            label.set(rotation=40, ha="right", rotation_mode="anchor")
        axes.set(xlabel="from", ylabel="to", title=_text(cycle.names.phases[phase]))
        axes.spines[:].set(visible=True, color="#BBBBBB")
        for row, column in np.argwhere(present & (max(present.shape) <= _LARGEST_ANNOTATED)):
            value = cycle.elasticity[phase][row, column]
            ink = "white" if scale(value) > 0.6 else "black"
            axes.text(
                column,
                row,
                cycle.label(phase, (row, column), value),
                ha="center",
                va="center",
                fontsize=7,
                color=ink,
            )
    for axes in panels[cycle.period :]:
        axes.set_visible(False)
    figure.colorbar(image, ax=panels, shrink=0.7, format=PercentFormatter(1), label="Elasticity")
    figure.suptitle(_text(cycle.title, 70))
    return figure


def _look(index: int, options: ChartOptions) -> dict[str, Any]:
    looks = THEMES[options.theme].loops
    return {"color": looks[index % len(looks)][0], "marker": _MARKERS[index % len(_MARKERS)]}


def _legend(axes: Any, names: Sequence[str], handles: Sequence[Any]) -> None:
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    axes.legend(handles, [_text(name, 36) for name in names], frameon=False, fontsize=8, **place)


def dot_chart(rows: Sequence[Dots], series: Sequence[str], options: ChartOptions) -> Figure:
    figure, axes = _by_loop([row.name for row in rows], 0.42)
    names = list(series)
    handles = []
    for column, shift in enumerate(np.linspace(-0.26, 0.26, len(names))):
        shares = np.array([row.values[column] for row in rows], dtype=float)
        places = np.arange(len(rows)) + shift
        handles += axes.plot(shares, places, linestyle="", markersize=5, **_look(column, options))
    for index, row in enumerate(rows):
        axes.axhline(index + 0.5, color="#E4E7EB", linewidth=0.6, zorder=0)
        if row.reach:
            bar = axes.barh(index, row.reach[1] - row.reach[0], 0.8, row.reach[0], color="#E4E7EB")
            if len(handles) == len(series):
                names, handles = [*names, "any split with no negative loop"], [*handles, bar]
    axes.use_sticky_edges = False
    _legend(axes, names, handles)
    return figure


def _lines(
    axes: Any, x: Sequence[float], series: Series, label: str, options: ChartOptions
) -> None:
    order = np.argsort(x)
    lines = [np.array(y, float)[order] for y in series.values()]
    handles = []
    for index, y in enumerate(lines):
        # Arcs of one loop often have equal elasticities, and a solid line would hide the other.
        covers = any(np.allclose(y, earlier, atol=1e-3) for earlier in lines[:index])
        look = {"linestyle": (0, (3, 3)), "fillstyle": "none"} if covers else {}
        handles += axes.plot(np.array(x)[order], y, markersize=4, **_look(index, options), **look)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel(label)
    _legend(axes, list(series), handles)


def line_chart(
    x: Sequence[float],
    series: Series,
    x_label: str,
    y_label: str,
    options: ChartOptions,
    axes: Any = None,
) -> Figure:
    axes = axes or _panels(8, 4)[1][0]
    _lines(axes, x, series, y_label, options)
    axes.set_xlabel(x_label)
    figure: Figure = axes.figure
    return figure


def response_chart(
    target: str,
    values: Sequence[float],
    exact: Sequence[float],
    predicted: Sequence[float],
    now: tuple[float, float],
    series: Series,
    options: ChartOptions,
) -> Figure:
    """λ above, and shares below, against the values of one rate."""
    figure, (rates, shares) = _panels(8, 6, 2)
    order = np.argsort(values)
    x = np.array(values)[order]
    handles = [
        *rates.plot(x, np.array(exact)[order], markersize=4, **_look(0, options)),
        *rates.plot(
            x, np.array(predicted)[order], ".--", color=_look(1, options)["color"], markersize=3
        ),
        *rates.plot(*now, "o", mfc="none", mec="k", ms=10),
    ]
    _legend(rates, ["exact", "linear prediction", "now"], handles)
    rates.set_ylabel("Growth rate λ")
    shares.sharex(rates)
    _lines(shares, values, series, "Loop elasticity", options)
    shares.set_xlabel(_text(target, 70))
    return figure
