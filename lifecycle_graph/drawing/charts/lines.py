"""Charts with a line for each loop, arc or stage."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter

from ...text.numbers import number
from ..options import ChartOptions
from .frame import Frame

Series = Mapping[str, Sequence[float | None]]
_WIDE_RANGE = 300


def _height(frame: Frame) -> float:
    return max(0.42 * frame.width, 15 * frame.line)


def _lines(frame: Frame, axes: Any, x: Sequence[float], series: Series, label: str) -> list[Any]:
    order = np.argsort(x)
    lines = [np.array(y, float)[order] for y in series.values()]
    handles = []
    for index, y in enumerate(lines):
        # Arcs of one loop often have equal elasticities, and a solid line would hide the other.
        covers = any(np.allclose(y, earlier, atol=1e-3) for earlier in lines[:index])
        look = {"linestyle": (0, (3, 3)), "fillstyle": "none"} if covers else {}
        handles += axes.plot(
            np.array(x)[order], y, markersize=3, lw=1.2, **frame.look(index), **look
        )
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel(label)
    return handles


def line_chart(
    x: Sequence[float],
    series: Series,
    x_label: str,
    y_label: str,
    options: ChartOptions,
    axes: Any = None,
) -> Figure:
    """Given `axes`, the user's figure keeps its size, and the key stands beside them."""
    frame = Frame(options)
    panel = axes or frame.panels(_height(frame))[0]
    handles = _lines(frame, panel, x, series, y_label)
    panel.set_xlabel(x_label)
    if not axes:
        frame.key(list(series), handles)
        return frame.finished()
    names = [frame.text(name, 0.35) for name in series]
    axes.legend(handles, names, frameon=False, fontsize=frame.size, loc=(1.02, 0.3))
    if options["title"] is not True:
        axes.set_title(frame.text(options["title"] or ""))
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
    frame = Frame(options)
    rates, shares = frame.panels(1.5 * _height(frame), 2)
    order, ink = np.argsort(values), frame.theme.ink
    x = np.array(values)[order]
    rates.plot(x, np.array(exact)[order], "o-", color=ink, markersize=3, lw=1.2, label="exact")
    rates.plot(
        x,
        np.array(predicted)[order],
        "--",
        color=frame.theme.quiet,
        lw=1,
        label="linear prediction",
    )
    rates.plot(*now, "o", mfc="none", mec=ink, ms=8, label="now")
    rates.legend(frameon=False, fontsize=frame.size)
    rates.set_ylabel("Growth rate λ")
    shares.sharex(rates)
    frame.key(list(series), _lines(frame, shares, values, series, "Loop elasticity"))
    shares.set_xlabel(frame.text(target, 0.8))
    return frame.finished()


def numbers_chart(
    times: Sequence[float],
    series: Series,
    totals: Sequence[float],
    label: str,
    options: ChartOptions,
) -> Figure:
    frame = Frame(options)
    (axes,) = frame.panels(_height(frame))
    handles = axes.plot(times, totals, color=frame.theme.ink, linewidth=2)
    axes.locator_params(axis="x", integer=bool(times[-1] > 2))
    every = max(1, len(times) // 10)
    for index, numbers in enumerate(series.values()):
        handles += axes.plot(
            times, numbers, lw=1, markersize=3, markevery=every, **frame.look(index)
        )
    lasts = np.array([totals[0], totals[-1], *(numbers[-1] for numbers in series.values())], float)
    if logarithmic := lasts.any() and lasts.max() > _WIDE_RANGE * lasts[lasts > 0].min():
        axes.set_yscale("log", nonpositive="mask")
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(bottom=0)
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda value, _: number(value) if value < 1e6 else f"{value:.3g}")
    )
    axes.set(xlabel=label, ylabel="Individuals (log scale)" if logarithmic else "Individuals")
    frame.key(["total", *series], handles)
    return frame.finished()
