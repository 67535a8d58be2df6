"""Sampling intervals, as a point on a line, and the draws behind them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ...values.types import Array
from ..options import ChartOptions
from .frame import Frame


class Range(NamedTuple):
    name: str
    value: float
    interval: tuple[float, float]
    draws: Array


Series = Mapping[str, Sequence[Range]]
"""By model. A lone model has no name."""


def _names(series: Series) -> list[str]:
    return list(dict.fromkeys(row.name for rows in series.values() for row in rows))


def interval_chart(series: Series, label: str, key: str, options: ChartOptions) -> Figure:
    frame, names = Frame(options), _names(series)
    axes = frame.by_row(names, label, 0.9 + 0.8 * len(series))
    handles = []
    for index, rows in enumerate(series.values()):
        shift, look = (index - (len(series) - 1) / 2) * 0.6 / len(series), frame.look(index)
        places = [names.index(row.name) + shift for row in rows]
        axes.hlines(
            places, *np.transpose([row.interval for row in rows]), color=look["color"], lw=1.3
        )
        handles += axes.plot([row.value for row in rows], places, ls="", markersize=4, **look)
    axes.grid(axis="x", color="#E4E7EB", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    line = Line2D([], [], color=frame.theme.ink if len(series) > 1 else look["color"], lw=1.3)
    frame.key([*(name or "estimate" for name in series), key], [*handles, line])
    return frame.finished()


def draws_chart(series: Series, key: str, options: ChartOptions) -> Figure:
    """A histogram for each name. The first is λ, and the others are shares."""
    frame, names = Frame(options), _names(series)
    across = min(len(names), max(1, int(frame.width / frame.size / 17)))
    down = -(-len(names) // across)
    titles = [frame.text(name, 0.85 / across) for name in names]
    tallest = max(title.count("\n") + 1 for title in titles)
    panels = frame.panels(down * frame.line * (7 + tallest), down, across)
    colours = {model: frame.look(index)["color"] for index, model in enumerate(series)}
    for axes, name, title in zip(panels, names, titles, strict=False):
        rows = {model: row for model, rows in series.items() for row in rows if row.name == name}
        every = np.concatenate([row.draws for row in rows.values()])
        span = every.min() - 1e-3, every.max() + 1e-3
        for model, row in rows.items():
            fill = {"facecolor": frame.theme.bar, "fill": len(series) == 1, "linewidth": 0.8}
            axes.hist(row.draws, 30, range=span, histtype="step", edgecolor=colours[model], **fill)
        top = axes.get_ylim()[1]
        for index, (model, row) in enumerate(rows.items(), 1):
            axes.plot(row.interval, [-0.08 * index * top] * 2, color=colours[model], linewidth=1.3)
            axes.plot(row.value, -0.08 * index * top, "o", color=colours[model], markersize=3)
        axes.set(title=title, yticks=[], ylim=(-0.08 * (len(rows) + 1) * top, top))
        axes.spines["left"].set_visible(False)
        axes.locator_params(axis="x", nbins=4)
        if name != names[0]:
            axes.xaxis.set_major_formatter(PercentFormatter(1))
    for axes in panels[len(names) :]:
        axes.set_visible(False)
    handles = [Line2D([], [], color=c, lw=1.3, marker="o", markersize=3) for c in colours.values()]
    meaning = f"estimate and {key}"
    frame.key([f"{model}: {meaning}" if model else meaning for model in series], handles)
    return frame.finished()
