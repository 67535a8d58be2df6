"""The triangle plot of summed elasticities (Silvertown et al. 1993)."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..options import ChartOptions
from .frame import Frame

_CORNERS = np.array([0, 1, 0.5 + 0.75**0.5 * 1j])
_TITLES = ("Growth", "Stasis and shrinkage", "Fecundity")
_MOST_NAMED = 14


def triangle_chart(
    points: Mapping[str, tuple[float, float, float]],
    options: ChartOptions,
    species: Sequence[str] = (),
) -> Figure:
    """Each model lies nearest the corner of the largest of its growth, stasis and fecundity."""
    frame = Frame(options, species)
    (axes,) = frame.panels(min(0.86 * frame.width, 34 * frame.line))
    axes.set(aspect="equal", xlim=(-0.12, 1.12), ylim=(-0.17, 0.96))
    axes.axis("off")
    for index, title in enumerate(_TITLES):
        corner, after, before = np.roll(_CORNERS, -index)
        for level in (0, 0.2, 0.4, 0.6, 0.8):
            ends = level * corner + (1 - level) * np.array([after, before])
            axes.plot(ends.real, ends.imag, color="#D9DDE2" if level else frame.theme.ink, lw=0.6)
            # A level's label continues its own grid line.
            at = ends[1] + 0.06 * (ends[1] - ends[0]) / abs(ends[1] - ends[0])
            if level:
                axes.text(
                    at.real,
                    at.imag,
                    f"{level:.0%}",
                    ha="center",
                    va="center",
                    color=frame.theme.quiet,
                )
        shift, align = ((-0.08 - 0.13j, "left"), (0.08 - 0.13j, "right"), (0.05j, "center"))[index]
        axes.text((corner + shift).real, (corner + shift).imag, title, ha=align, va="center")
    places, handles = np.array(list(points.values())) @ _CORNERS, []
    if len(points) > _MOST_NAMED:
        axes.plot(
            places.real, places.imag, "o", color=frame.look(0)["color"], markersize=2, clip_on=False
        )
        return frame.finished(f"{len(points):,} models")
    for index, place in enumerate(places):
        handles += axes.plot(
            place.real, place.imag, linestyle="", markersize=5, **frame.look(index)
        )
    frame.key(list(points), handles)
    return frame.finished()
