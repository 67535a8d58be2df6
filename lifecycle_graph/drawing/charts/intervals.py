"""Sampling intervals, as a point on a line, and the draws behind them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ..._types import Array
from ..options import ChartOptions
from .frame import Frame


class Range(NamedTuple):
    name: str
    value: float
    interval: tuple[float, float]
    draws: Array


def interval_chart(rows: Sequence[Range], label: str, key: str, options: ChartOptions) -> Figure:
    frame = Frame(options)
    axes = frame.by_row([row.name for row in rows], label)
    colour, places = frame.look(0)["color"], range(len(rows))
    lines = axes.hlines(places, *np.transpose([row.interval for row in rows]), color=colour, lw=1.4)
    (points,) = axes.plot([row.value for row in rows], places, "o", color=colour, markersize=4.5)
    axes.grid(axis="x", color="#E4E7EB", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    frame.key(["estimate", key], [points, lines])
    return frame.finished()


def draws_chart(rows: Sequence[Range], key: str, options: ChartOptions) -> Figure:
    """A histogram for each. The first is λ, and the others are shares."""
    frame = Frame(options)
    across = min(len(rows), max(1, int(frame.width / frame.size / 17)))
    down = -(-len(rows) // across)
    titles = [frame.text(row.name, 0.85 / across) for row in rows]
    tallest = max(title.count("\n") + 1 for title in titles)
    panels = frame.panels(down * frame.line * (7 + tallest), down, across)
    for index, (axes, row, title) in enumerate(zip(panels, rows, titles, strict=False)):
        low, high = row.draws.min(), row.draws.max()
        axes.hist(row.draws, 30, (low - 1e-3, high + 1e-3), color=frame.theme.bar)
        top = axes.get_ylim()[1]
        handles = [
            axes.axvline(row.value, color=frame.theme.ink, linewidth=0.9),
            *axes.plot(row.interval, [-0.06 * top] * 2, color=frame.look(0)["color"], linewidth=2),
        ]
        axes.set(title=title, yticks=[], ylim=(-0.14 * top, top))
        axes.spines["left"].set_visible(False)
        axes.locator_params(axis="x", nbins=4)
        if index:
            axes.xaxis.set_major_formatter(PercentFormatter(1))
    for axes in panels[len(rows) :]:
        axes.set_visible(False)
    frame.key(["estimate", key], handles)
    return frame.finished()
