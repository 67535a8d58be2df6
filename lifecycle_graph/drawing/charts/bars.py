"""Charts with a line for each loop, group or model."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ...text.numbers import number, share, supported
from ..options import ChartOptions
from ..style import paler
from .frame import Frame

_BOUNDS, _ERROR = "bounds: any split with no negative loop", "± the simulation error"
_UNDER, _LIFT = 0.26, 0.1
"""A whisker runs low in its row, and the number stands over it at the end of the bar."""
_RULE = "#E4E7EB"
_HATCHES = ("", "////", "....", "xxxx")


class Bar(NamedTuple):
    name: str
    value: float
    reach: tuple[float, float] | None = None
    error: float = 0.0


class Dots(NamedTuple):
    name: str
    values: Sequence[float | None]
    reach: tuple[float, float] | None = None


def _beside(axes: Any, text: str, x: float, row: float, side: int = 1) -> None:
    look = {"textcoords": "offset points", "va": "center", "ha": "left" if side > 0 else "right"}
    axes.annotate(text, (x, row), (4 * side, 0), **look)


def bar_chart(
    bars: Sequence[Bar], title: str, options: ChartOptions, label: str = "Loop elasticity"
) -> Figure:
    """Bounds are a thin line between two ticks, and a simulation error is a thick one."""
    frame = Frame(options)
    axes = frame.by_row([bar.name for bar in bars], label)
    axes.barh(range(len(bars)), [bar.value for bar in bars], 0.66, color=frame.theme.bar)
    keys, lift = {}, _LIFT if any(bar.reach or bar.error > 1e-13 for bar in bars) else 0
    for row, (_, end, bounds, error) in enumerate(bars):
        if bounds:
            look = {"color": "black", "linewidth": 0.7, "markersize": 3, "clip_on": False}
            (keys[_BOUNDS],) = axes.plot(bounds, [row + _UNDER] * 2, "|-", **look)
        if error > 1e-13:
            (keys[_ERROR],) = axes.plot(
                [end - error, end + error], [row + _UNDER] * 2, "k-", linewidth=2
            )
        _beside(axes, supported(end, error, share), max(end, 0), row - lift)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.margins(x=7 * frame.size / frame.width)
    frame.key(list(keys), list(keys.values()))
    return frame.finished(title)


def signed_chart(
    panels: Mapping[str, Sequence[Bar]],
    title: str,
    interval: str,
    options: ChartOptions,
    label: str = "Contribution to the difference in λ",
) -> Figure:
    """Such as contributions to a difference in λ: a bar in each row for each contrast."""
    frame = Frame(options)
    names = [bar.name for bar in next(iter(panels.values()))]
    axes = frame.by_row(names, label, 0.8 + 0.8 * len(panels))
    thickness, under = 0.72 / len(panels), _UNDER if len(panels) == 1 else 0
    keys: dict[str, Any] = {}
    for index, (name, bars) in enumerate(panels.items()):
        rows = np.arange(len(bars)) + (index - (len(panels) - 1) / 2) * thickness
        signs = [frame.look(int(bar.value < 0))["color"] for bar in bars]
        colours = [
            paler(c, 0.6) for c in ([frame.look(index)["color"]] if len(panels) > 1 else signs)
        ]
        drawn = axes.barh(rows, [bar.value for bar in bars], thickness, color=colours)
        keys |= {name: drawn} if len(panels) > 1 else {}
        for row, bar in zip(rows, bars, strict=True):
            if bar.reach:
                (keys[interval],) = axes.plot(bar.reach, [row + under] * 2, "k-", linewidth=0.9)
            if bar.error > 1e-13:
                ends = [bar.value - bar.error, bar.value + bar.error]
                (keys[_ERROR],) = axes.plot(ends, [row + under] * 2, "k-", linewidth=2)
            if len(panels) == 1:
                lift = _LIFT if bar.reach or bar.error > 1e-13 else 0
                _beside(axes, number(bar.value, 2), max(bar.value, 0), row - lift)
    axes.axvline(0, color=frame.theme.ink, linewidth=0.6)
    axes.use_sticky_edges = False
    low, high = axes.get_xlim()
    axes.set_xlim(low, high + (high - low) * 11 * frame.size / frame.width * (len(panels) == 1))
    frame.key(list(keys), list(keys.values()))
    return frame.finished(title)


def dot_chart(
    rows: Sequence[Dots],
    series: Sequence[str],
    options: ChartOptions,
    species: Sequence[str] = (),
    label: str = "Loop elasticity",
) -> Figure:
    frame = Frame(options, species)
    axes = frame.by_row([row.name for row in rows], label, 2.4)
    names, handles = list(series), []
    for column, shift in enumerate(np.linspace(-0.26, 0.26, len(names))):
        shares = np.array([row.values[column] for row in rows], dtype=float)
        places = np.arange(len(rows)) + shift
        handles += axes.plot(shares, places, linestyle="", markersize=4, **frame.look(column))
    for index, row in enumerate(rows):
        axes.axhline(index + 0.5, color=_RULE, linewidth=0.6, zorder=0)
        if row.reach:
            bar = axes.barh(index, row.reach[1] - row.reach[0], 0.8, row.reach[0], color=_RULE)
            if len(handles) == len(series):
                names, handles = [*names, _BOUNDS], [*handles, bar]
    axes.use_sticky_edges = False
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    frame.key(names, handles)
    return frame.finished()


def stacked_chart(
    names: Sequence[str],
    series: Mapping[str, Sequence[float | None]],
    heading: str,
    options: ChartOptions,
    species: Sequence[str] = (),
) -> Figure:
    """A bar for each name, divided among the series."""
    frame = Frame(options, species)
    axes = frame.by_row(names, f"Elasticity, by {heading}", 2.2)
    left, handles = np.zeros(len(names)), []
    grey = options["theme"] == "grey" and "loops" not in (options["colour"] or ())
    for index, cells in enumerate(series.values()):
        parts = np.array([cell or 0 for cell in cells])
        colour = paler(frame.look(index)["color"], 0.55)
        look: dict[str, Any] = {"color": colour, "edgecolor": "white", "linewidth": 0.6}
        if grey or index >= len(frame.theme.loops):
            shade = paler("#000000", (0.5, 0.12, 0.3)[index % 3])
            look |= {"color": shade, "hatch": _HATCHES[index // 3 % 4]}
        handles.append(axes.barh(range(len(names)), parts, 0.72, left, **look))
        for row in np.flatnonzero(parts * 0.5 * frame.width > 3 * frame.size):
            axes.text(
                left[row] + parts[row] / 2, row, f"{parts[row]:.0%}", ha="center", va="center"
            )
        left += parts
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    frame.key(list(series), handles)
    return frame.finished()
