"""What a user can choose about a diagram."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, TypedDict

from ..errors import OptionError
from ..keywords import refuse_unknown, taken_by
from ..names import Route
from ..wording import quoted
from .style import THEMES

CHART_FORMATS = ("svg", "png", "pdf")
PICTURE_FORMATS = (*CHART_FORMATS, "dot", "gv")
FORMATS = (*PICTURE_FORMATS, "graphml")
LAYOUTS = ("row", "ring", "auto", "columns", "panels")
LABELS = ("elasticity", "rate", "sensitivity", "both", "formula", "none")
_SPELLINGS = {"color": "colour", "gray": "grey", "greyscale": "grey", "grayscale": "grey"}


@dataclass(frozen=True)
class DiagramOptions:
    """How a life cycle is drawn.

    Parameters
    ----------
    layout : {"row", "ring", "auto", "columns", "panels"}, optional
        By default a row, "auto" above 12 stages, and columns for a periodic model.
    label : {"elasticity", "rate", "sensitivity", "both", "formula", "none"}
        What to write on the arcs. "both" is the rate and the elasticity.
    theme : {"colour", "grey"}
        The colours are safe for colour-blind readers.
    order : str or sequence, optional
        The stages, in the order to draw them.
    highlight : int, str or sequence, optional
        Colour this many of the largest loops, or loops such as "seed > plant"; up to 7.
    sheet : int, optional
        Draw this many of the largest loops, each in a small diagram of its own.
    totals : bool
        Show the elasticity into and out of each stage. A stage that fails is always marked.
    cutoff : float, optional
        Hide arcs with less elasticity. By default only a dense graph hides any.
    widths : bool, optional
        Whether width shows elasticity. By default it does, unless there are no labels.
    title : str or bool
        Another title, or False for neither title nor λ.
    legend : bool
        Whether to explain the lines below the diagram.
    font : str, optional
        The name of an installed font.
    """

    layout: str | None = None
    label: str = "elasticity"
    theme: str = "colour"
    order: Route | None = None
    highlight: Any = None
    sheet: int | None = None
    totals: bool = False
    cutoff: float | None = None
    widths: bool | None = None
    title: str | bool = True
    legend: bool = True
    font: str | None = None

    @property
    def shows_elasticity(self) -> bool:
        return self.label != "none" if self.widths is None else self.widths


class DiagramKeywords(TypedDict, total=False):
    layout: str | None
    label: str | None
    theme: str
    order: Route | None
    highlight: Any
    sheet: int | None
    totals: bool
    cutoff: float | None
    widths: bool | None
    title: str | bool
    legend: bool
    font: str | None


@dataclass(frozen=True)
class ChartOptions:
    """How a chart looks.

    Parameters
    ----------
    theme : {"colour", "grey"}
        The colours are safe for colour-blind readers.
    title : str or bool
        Another title, or False for none.
    font : str, optional
        The name of an installed font.
    """

    theme: str = "colour"
    title: str | bool = True
    font: str | None = None


class ChartKeywords(TypedDict, total=False):
    theme: str
    title: str | bool
    font: str | None


def chart_options(keywords: Mapping[str, Any]) -> ChartOptions:
    refuse_unknown(keywords, ChartOptions.__dataclass_fields__, "charts")
    checked = diagram_options(keywords)
    return ChartOptions(**taken_by(ChartOptions, vars(checked)))


def diagram_options(keywords: Mapping[str, Any]) -> DiagramOptions:
    refuse_unknown(keywords, DiagramOptions.__dataclass_fields__, "diagrams")
    options = DiagramOptions(**keywords)
    theme = _SPELLINGS.get(options.theme, options.theme)
    options = replace(options, theme=theme, label=options.label or "none")
    for name, allowed in (("layout", LAYOUTS), ("label", LABELS), ("theme", tuple(THEMES))):
        if (value := getattr(options, name)) is not None and value not in allowed:
            raise OptionError(f"There is no {name} {value!r}. Use {quoted(allowed, last='or')}.")
    cutoff = options.cutoff
    if cutoff is not None and not (isinstance(cutoff, Real) and 0 <= cutoff <= 1):
        raise OptionError(f"Give the cutoff as a fraction, such as 0.01 for 1%, not {cutoff!r}.")
    if options.sheet is not None and not (isinstance(options.sheet, int) and options.sheet > 0):
        raise OptionError("Give the sheet's number of loops as a whole number, 1 or more.")
    if options.font:
        from .fonts import installed

        options = replace(options, font=installed(options.font))
    return options
