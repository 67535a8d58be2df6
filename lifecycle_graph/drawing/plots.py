"""Charts in matplotlib, made without pyplot so that they need no screen and leak nothing."""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from .._types import FilePath
from ..analysis.compare import Comparison, Row
from ..analysis.result import Result
from ..analysis.sweep import Sweep
from ..analysis.what_if import WhatIf
from ..errors import OptionError
from ..files import suffix_of, write
from ..loops.decomposition import Decomposition
from ..wording import percent, quoted
from .options import CHART_FORMATS
from .style import THEMES
from .text import wrapped, wrapped_at

_COLOURS = [colour for colour, _ in THEMES["colour"].loops]
_MARKERS = "osD^vP*X"
_MOST_PANELS, _LARGEST_ANNOTATED = 24, 10
_ARC_QUANTITIES = {
    "elasticity": "Stochastic elasticity $E^S$",
    "elasticity_to_mean": r"Elasticity to the mean $E^{S\mu}$",
    "elasticity_to_variance": r"Elasticity to the variance $E^{S\sigma}$",
}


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


def _saved(figure: Figure, path: FilePath | None, inputs: Sequence[str] = ()) -> Figure:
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


def loop_bars(loops: Decomposition, path: FilePath | None, top: int) -> Figure:
    shown = loops[:top]
    figure, axes = _by_loop([loop.short_name for loop in shown])
    axes.barh(range(len(shown)), [loop.elasticity for loop in shown], 0.66, color="#7FB2D8")
    for row, loop in enumerate(shown):
        end = loop.elasticity
        reach = [bound * loop.duration for bound in loop.bounds or ()]
        if not reach and loop.standard_error:
            reach = [end - 2 * loop.standard_error, end + 2 * loop.standard_error]
        if reach:
            axes.plot(
                reach, [row, row], "|-", color="black", linewidth=1, markersize=7, clip_on=False
            )
        at = (max([end, 0, *reach]), row)
        axes.annotate(percent(end), at, (5, 0), textcoords="offset points", va="center", fontsize=9)
    axes.margins(x=0.12)
    key = "; lines: least to greatest of any valid split" if loops._bounds else ""
    key = key or ("; lines: ±2 standard errors" if loops._errors is not None else "")
    which = (
        f"The {len(shown)} largest of {len(loops):,}"
        if len(shown) < len(loops)
        else f"All {len(shown)}"
    )
    listed = "" if loops.complete else " listed"
    figure.suptitle(f"{which}{listed} loops ({loops.method}){key}", fontsize=10)
    return _saved(figure, path, loops._inputs)


def heat_maps(result: Result, path: FilePath | None) -> Figure:
    if len(result.phases) > _MOST_PANELS:
        raise OptionError(
            f"Heat maps show up to {_MOST_PANELS} phases. Use the whole-cycle matrix."
        )
    across = min(len(result.phases), 3 if len(result.phases) % 4 else 4)
    down = math.ceil(len(result.phases) / across)
    side = min(7.0, 1.7 + 0.48 * max(map(len, result.names.stages)))
    figure, panels = _panels(across * side + 1, down * side + 0.2, down, across)
    scale = PowerNorm(0.6, 0, max(float(phase.elasticity.max()) for phase in result.phases))
    for axes, phase, present in zip(panels, result.phases, result._arcs, strict=False):
        image = axes.imshow(np.ma.array(phase.elasticity, mask=~present), "Blues", scale)
        for axis, names in ((axes.xaxis, phase.stages), (axes.yaxis, phase.next_stages)):
            ticks = range(0, len(names), math.ceil(len(names) / 30))
            axis.set_ticks(ticks, [_text(names[tick], 22) for tick in ticks], fontsize=8)
        for label in axes.get_xticklabels() if max(map(len, phase.stages)) > 5 else ():
            label.set(rotation=40, ha="right", rotation_mode="anchor")
        axes.set(xlabel="from", ylabel="to", title=_text(phase.name))
        axes.spines[:].set(visible=True, color="#BBBBBB")
        for row, column in np.argwhere(present & (max(present.shape) <= _LARGEST_ANNOTATED)):
            value = phase.elasticity[row, column]
            ink = "white" if scale(value) > 0.6 else "black"
            axes.text(
                column,
                row,
                percent(value) if value else "0",
                ha="center",
                va="center",
                fontsize=7,
                color=ink,
            )
    for axes in panels[len(result.phases) :]:
        axes.set_visible(False)
    figure.colorbar(image, ax=panels, shrink=0.7, format=PercentFormatter(1), label="Elasticity")
    figure.suptitle(_text(result.title, 70))
    return _saved(figure, path, result._inputs)


def _look(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def _legend(axes: Any, names: Sequence[str], handles: Sequence[Any]) -> None:
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    axes.legend(handles, [_text(name, 36) for name in names], frameon=False, fontsize=8, **place)


def comparison_plot(comparison: Comparison, path: FilePath | None, top: int) -> Figure:
    rows, names = comparison.rows(top), list(comparison.decompositions)
    figure, axes = _by_loop([row.loop.short_name for row in rows], 0.42)
    handles = []
    for column, shift in enumerate(np.linspace(-0.26, 0.26, len(names))):
        shares = np.array([row.elasticities[column] for row in rows], dtype=float)
        places = np.arange(len(rows)) + shift
        handles += axes.plot(shares, places, linestyle="", markersize=5, **_look(column))
    for index, row in enumerate(rows):
        axes.axhline(index + 0.5, color="#E4E7EB", linewidth=0.6, zorder=0)
        if row.bounds:
            bar = axes.barh(
                index, row.bounds[1] - row.bounds[0], 0.8, row.bounds[0], color="#E4E7EB"
            )
            if len(handles) == len(comparison.decompositions):
                names, handles = [*names, "any valid split"], [*handles, bar]
    axes.use_sticky_edges = False
    _legend(axes, names, handles)
    inputs = [name for loops in comparison.decompositions.values() for name in loops._inputs]
    return _saved(figure, path, inputs)


def _lines(axes: Any, x: Sequence[float], series: dict[str, Any], label: str) -> None:
    order = np.argsort(x)
    lines = [np.array(y, float)[order] for y in series.values()]
    handles = []
    for index, y in enumerate(lines):
        # Arcs of one loop often have equal elasticities, and a solid line would hide the other.
        covers = any(np.allclose(y, earlier, atol=1e-3) for earlier in lines[:index])
        look = {"linestyle": (0, (3, 3)), "fillstyle": "none"} if covers else {}
        handles += axes.plot(np.array(x)[order], y, markersize=4, **_look(index), **look)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel(label)
    _legend(axes, list(series), handles)


def _loop_series(rows: Sequence[Row], first: int = 0) -> dict[str, Any]:
    return {
        f"{i}. {row.loop.short_name}": row.elasticities[first:] for i, row in enumerate(rows, 1)
    }


def sweep_plot(sweep: Sweep, path: FilePath | None, show: str, top: int, axes: Any) -> Figure:
    if show != "loops" and show not in _ARC_QUANTITIES:
        raise OptionError(f"Show {quoted(['loops', *_ARC_QUANTITIES], last='or')}, not {show!r}.")
    axes = axes or _panels(8, 4)[1][0]
    if show == "loops":
        _lines(axes, sweep.thetas, _loop_series(sweep.rows(top)), "Loop elasticity")
    else:
        flow = sweep.results[0]._flow
        values = np.array([flow.per_arc([getattr(r.phases[0], show)]) for r in sweep.results]).T
        arcs = np.argsort(-abs(values).max(axis=1), kind="stable")[:top].tolist()
        _lines(
            axes, sweep.thetas, {flow.arc_name(a): values[a] for a in arcs}, _ARC_QUANTITIES[show]
        )
    axes.set_xlabel("Variability θ")
    return _saved(axes.figure, path, sweep.results[0]._inputs)


def what_if_plot(outcome: WhatIf, path: FilePath | None, top: int) -> Figure:
    figure, (rates, shares) = _panels(8, 6, 2)
    order = np.argsort(outcome.values)
    x = np.array(outcome.values)[order]
    handles = [
        *rates.plot(x, np.array(outcome.growth_rates)[order], markersize=4, **_look(0)),
        *rates.plot(
            x, np.array(outcome.predictions)[order], ".--", color=_COLOURS[1], markersize=3
        ),
        *rates.plot(outcome.value, outcome.baseline.growth_rate, "o", mfc="none", mec="k", ms=10),
    ]
    _legend(rates, ["exact", "linear prediction", "now"], handles)
    rates.set_ylabel("Growth rate λ")
    shares.sharex(rates)
    _lines(shares, outcome.values, _loop_series(outcome.rows(top), 1), "Loop elasticity")
    shares.set_xlabel(_text(outcome.target, 70))
    return _saved(figure, path, outcome.baseline._inputs)
