"""What a user can choose about a diagram."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..errors import OptionError, refuse_unknown
from ..wording import quoted
from .style import THEMES

CHART_FORMATS = ("svg", "png", "pdf")
FORMATS = (*CHART_FORMATS, "dot", "gv", "graphml")
LAYOUTS = ("row", "ring", "auto", "columns", "panels")
LABELS = ("elasticity", "rate", "sensitivity", "both", "formula", "none")
_SPELLINGS = {"color": "colour", "gray": "grey", "greyscale": "grey", "grayscale": "grey"}


@dataclass(frozen=True)
class DiagramOptions:
    layout: str | None = None
    """By default a row, "auto" above 12 stages, and columns for a periodic model."""
    label: str = "elasticity"
    theme: str = "colour"
    order: Any = None
    """Stage names, in the order to draw them."""
    highlight: Any = None
    """A number of leading loops, or a list of loops."""
    sheet: int | None = None
    """Draw this many leading loops, each in a small diagram of its own."""
    totals: bool = False
    cutoff: float | None = None
    """Hide arcs with less elasticity. By default only a dense graph hides any."""
    widths: bool | None = None
    """Whether width shows elasticity: by default it does, unless there are no labels."""
    title: str | bool = True
    legend: bool = True
    font: str | None = None

    @classmethod
    def of(cls, given: dict[str, Any]) -> "DiagramOptions":
        refuse_unknown(given, cls.__dataclass_fields__, "diagrams")
        theme, label = given.get("theme", "colour"), given.get("label", "elasticity")
        given = given | {"theme": _SPELLINGS.get(theme, theme), "label": label or "none"}
        options = cls(**given)
        for name, allowed in (("layout", LAYOUTS), ("label", LABELS), ("theme", tuple(THEMES))):
            if (value := getattr(options, name)) not in allowed and (name, value) != (
                "layout",
                None,
            ):
                raise OptionError(
                    f"There is no {name} {value!r}. Use {quoted(allowed, last='or')}."
                )
        cutoff = options.cutoff
        if cutoff is not None and not (isinstance(cutoff, Real) and 0 <= cutoff <= 1):
            raise OptionError(
                f"Give the cutoff as a fraction, such as 0.01 for 1%, not {cutoff!r}."
            )
        if options.sheet is not None and not (isinstance(options.sheet, int) and options.sheet > 0):
            raise OptionError("Give the sheet's number of loops as a whole number, 1 or more.")
        return options
