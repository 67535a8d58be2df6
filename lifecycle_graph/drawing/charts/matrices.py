"""Elasticity matrices, shaded by size."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ...errors import OptionError
from ..life_cycle import LifeCycle
from ..options import ChartOptions, merging_remedy
from ..text import extent
from .frame import Frame

_MOST_PANELS = 24
_LONGEST_NAME = 10
"""In letter heights. Longer names give way to numbers and a key."""


def heat_maps(cycle: LifeCycle, options: ChartOptions) -> Figure:
    if cycle.period > _MOST_PANELS:
        raise OptionError(
            f"Heat maps show up to {_MOST_PANELS} phases. Use {merging_remedy(True)}."
        )
    frame = Frame(options, cycle.species)
    across = min(cycle.period, max(1, int(frame.width / frame.size / 19)))
    down, room = math.ceil(cycle.period / across), (frame.width - 7 * frame.size) / across
    names = list(dict.fromkeys(name for labels in cycle.names.labels for name in labels))
    widest = max(extent(frame.lines(name, 99), frame.size)[0] for name in names)
    coded = widest > min(_LONGEST_NAME * frame.size, 0.3 * room)
    labels = {name: str(n) if coded else frame.text(name, 99) for n, name in enumerate(names, 1)}
    margin = (2 * frame.size if coded else widest) + 2.5 * frame.size
    stages, needed = (
        max(map(len, cycle.names.stages)),
        extent([cycle.label(0.888)], frame.size)[0] + 3,
    )
    # Numbers say more than the colour bar does, so it gives way where only one of them fits.
    without_bar = frame.width / across - margin
    has_bar = not (room - margin) / stages < needed <= without_bar / stages
    side = min(room - margin if has_bar else without_bar, 6 * frame.size * stages)
    panels = frame.panels(down * (side + margin + 2 * frame.line), down, across)
    scale = PowerNorm(0.6, 0, max(float(matrix.max()) for matrix in cycle.elasticity))
    for phase, (axes, present) in enumerate(zip(panels, cycle.arcs, strict=False)):
        shares = np.ma.array(cycle.elasticity[phase], mask=~present)
        image = axes.imshow(shares, frame.theme.shades, scale, interpolation="nearest")
        cell = side / max(present.shape)
        for axis, side_of in ((axes.xaxis, phase), (axes.yaxis, cycle.names.after(phase))):
            _ticks(frame, axis, [labels[name] for name in cycle.names.labels[side_of]], cell)
        axes.set(
            xlabel="from", ylabel="to", title=frame.text(cycle.names.phases[phase], 0.8 / across)
        )
        axes.spines[:].set(visible=True, color="#BBBBBB")
        for row, column in np.argwhere(present & (cell >= needed)):
            value = cycle.elasticity[phase][row, column]
            text = cycle.label(value)
            ink = "white" if scale(value) > 0.6 else "black"
            axes.text(column, row, text, ha="center", va="center", color=ink)
    for axes in panels[cycle.period :]:
        axes.set_visible(False)
    if has_bar:
        bar = frame.figure.colorbar(
            image, ax=panels, shrink=0.7, format=PercentFormatter(1), label="Elasticity"
        )
        bar.ax.tick_params(labelsize=frame.size)
    if coded:
        shown = names if len(names) <= 30 else [names[0], names[-1]]
        key = frame.text("; ".join(f"{labels[name]}: {name}" for name in shown))
        frame.figure.supxlabel(key)
        frame.grow(frame.line * (key.count("\n") + 1.5))
    return frame.finished(cycle.title)


def _ticks(frame: Frame, axis: Any, labels: Sequence[str], cell: float) -> None:
    """Upright where they fit, else turned; and only as many as have room."""
    needed = extent(labels, frame.size)[0] + frame.size
    turned = axis.axis_name == "x" and needed > max(cell, 4 * frame.size)
    needed = needed if axis.axis_name == "x" and not turned else 1.3 * frame.line
    strides = (digit * 10**power for power in range(5) for digit in (1, 2, 5))
    stride = next(stride for stride in strides if stride * cell >= needed)
    ticks = range(stride - 1, len(labels), stride)
    axis.set_ticks(ticks, [labels[tick] for tick in ticks], rotation=90 * turned)
