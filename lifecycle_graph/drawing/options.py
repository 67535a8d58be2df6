"""What a user can choose about a diagram or a chart."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from ..errors import FileError, OptionError, placed
from ..files import opened
from ..stages.names import Route
from ..text.lists import quoted
from ..text.option_names import either, option
from ..values.options import refuse_unknown, taken_by
from ..values.types import FilePath
from .style import PARTS, THEMES, Theme, recoloured

RASTER_FORMATS = ("png", "tif", "tiff")
CHART_FORMATS = ("svg", "pdf", "eps", *RASTER_FORMATS)
PICTURE_FORMATS = (*CHART_FORMATS, "tex", "dot", "gv")
FORMATS = (*PICTURE_FORMATS, "graphml")
CHOICES = {
    "theme": tuple(THEMES),
    "layout": ("row", "stack", "ring", "auto", "columns", "panels"),
    "label": ("elasticity", "rate", "sensitivity", "both", "formula", "symbol", "none"),
    "names": ("auto", "full", "short"),
    "shape": ("auto", "circle", "box"),
    "node_size": ("stable-distribution", "reproductive-value"),
}
POINTS_IN = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0, "pt": 1.0}
_SPELLINGS = {"color": "colour", "gray": "grey", "greyscale": "grey", "grayscale": "grey"}
_AS_KEYWORDS = {"color": "colour", "colors": "colour", "colours": "colour", "loop_sheet": "sheet"}


@dataclass(frozen=True)
class ChartOptions:
    """How any figure looks.

    Parameters
    ----------
    width : str or float
        The file's physical width, in mm, cm, in or pt. A bare number is in mm.
    font_size : float
        No text is smaller than this, in points. It is larger where there is room.
    theme : {"colour", "grey"}
        The colours are safe for colour-blind readers.
    colour : dict, optional
        Other colours, such as {"fecundity": "red"}: of "survival", "fecundity", "clonal", "arcs",
        "text", "fill", "bars" or "loops" (a list) and, in a diagram, of stages and arcs by name.
    title : str or bool
        Another title, or False for none.
    font : str, optional
        The name of an installed font.
    markup : bool
        Read `*italic*`, `P_2`, `x^2` and a backslash before a Greek letter's name in names, labels
        and titles. Without it they are drawn as typed.
    dpi : int, optional
        The resolution of a PNG or TIFF; by default 300.
    style : path, optional
        A TOML file of these options, for a set of figures to share. Those given here come first.
    """

    width: str | float = "170mm"
    font_size: float = 7
    theme: str = "colour"
    colour: Mapping[str, Any] | None = None
    title: str | bool = True
    font: str | None = None
    markup: bool = False
    dpi: int | None = None
    style: FilePath | None = None

    @property
    def points(self) -> float:
        """The width."""
        return _points(self.width)

    @property
    def palette(self) -> Theme:
        return recoloured(THEMES[self.theme], self.colour or {})


@dataclass(frozen=True)
class DiagramOptions(ChartOptions):
    """How a life cycle is drawn.

    Parameters
    ----------
    layout : {"row", "stack", "ring", "auto", "columns", "panels"}, optional
        By default the first that fits the width.
    label : {"elasticity", "rate", "sensitivity", "both", "formula", "symbol", "none"}
        What to write on the arcs. "both" is the rate and the elasticity, and "symbol" is P, G or F.
    arc_label : dict, optional
        Your own labels for some arcs, such as {"seed > plant": "G_1"}.
    names : {"auto", "full", "short"}
        "short" puts a number in each stage and a key below, which "auto" does only if it must.
    shape : {"auto", "circle", "box"}
        Of the stages. "auto" gives short names circles, and long ones rounded boxes.
    node_size : {"stable-distribution", "reproductive-value"}, optional
        Make each stage's area grow with this.
    image : dict, optional
        A PNG or JPEG file for some stages, such as {"seed": "seed.png"}.
    order : str or sequence, optional
        The stages, in the order to draw them.
    at : dict, optional
        The column and row of each stage, from the top left, such as {"seed": (0, 1)}.
    grid : str, optional
        Rows by columns, such as "2x4", filled row by row.
    highlight : int, str or sequence, optional
        Colour this many of the largest loops, or loops such as "seed > plant"; up to 7.
    sheet : int, optional
        Draw this many of the largest loops, each in a small diagram of its own.
    totals : bool
        Show the elasticity into and out of each stage. A stage that fails is always marked.
    cutoff : float, optional
        Hide arcs with less elasticity. By default they are hidden only if the figure cannot fit.
    widths : bool, optional
        Whether width shows elasticity. By default it does, unless there are no labels.
    legend : bool
        Whether to explain the lines below the diagram.
    """

    layout: str | None = None
    label: str = "elasticity"
    arc_label: Mapping[str, str] | None = None
    names: str = "auto"
    shape: str = "auto"
    node_size: str | None = None
    image: Mapping[str, FilePath] | None = None
    order: Route | None = None
    at: Mapping[str, Sequence[float] | str] | None = None
    grid: str | None = None
    highlight: Any = None
    sheet: int | None = None
    totals: bool = False
    cutoff: float | None = None
    widths: bool | None = None
    legend: bool = True

    @property
    def shows_elasticity(self) -> bool:
        return self.label not in ("none", "symbol") if self.widths is None else self.widths


class ChartKeywords(TypedDict, total=False):
    width: str | float
    font_size: float
    theme: str
    colour: Mapping[str, Any] | None
    title: str | bool
    font: str | None
    markup: bool
    dpi: int | None
    style: FilePath | None


class ArcKeywords(ChartKeywords, total=False):
    layout: str | None
    label: str | None
    arc_label: Mapping[str, str] | None
    names: str
    shape: str
    image: Mapping[str, FilePath] | None
    order: Route | None
    at: Mapping[str, Sequence[float] | str] | None
    grid: str | None
    cutoff: float | None
    widths: bool | None
    legend: bool


class DiagramKeywords(ArcKeywords, total=False):
    node_size: str | None
    highlight: Any
    sheet: int | None
    totals: bool


Options = TypeVar("Options", bound=ChartOptions)


def chart_options(keywords: Mapping[str, Any]) -> ChartOptions:
    """A style file may also hold options for diagrams, which a chart passes over."""
    refuse_unknown(keywords, ChartOptions.__dataclass_fields__, "charts")
    if unknown := set(keywords.get("colour") or ()) - set(PARTS):
        raise OptionError(f"A chart has no {quoted(unknown)} to colour. It has {quoted(PARTS)}.")
    return _checked(ChartOptions(**{**taken_by(ChartOptions, _style(keywords)), **keywords}))


def diagram_options(keywords: Mapping[str, Any]) -> DiagramOptions:
    refuse_unknown(keywords, DiagramOptions.__dataclass_fields__, "diagrams")
    stated = _style(keywords)
    for key, value in keywords.items():
        both = isinstance(value, Mapping) and isinstance(stated.get(key), Mapping)
        stated[key] = {**stated[key], **value} if both else value
    options = _checked(
        DiagramOptions(**{**stated, "label": stated.get("label", "elasticity") or "none"})
    )
    cutoff = options.cutoff
    if cutoff is not None and not (isinstance(cutoff, Real) and 0 <= cutoff <= 1):
        raise OptionError(f"Give the cutoff as a fraction, such as 0.01 for 1%, not {cutoff!r}.")
    if options.sheet is not None and not (isinstance(options.sheet, int) and options.sheet > 0):
        raise OptionError("Give the sheet's number of loops as a whole number, 1 or more.")
    if len(placing := [key for key in ("layout", "at", "grid") if getattr(options, key)]) > 1:
        raise OptionError(f"Give only one of {option(placing[0])} and {option(placing[1])}.")
    if options.at and options.order:
        raise OptionError(f"{option('at')} places every stage. Leave out {option('order')}.")
    return options


def _checked(options: Options) -> Options:
    options = replace(options, theme=_SPELLINGS.get(options.theme, options.theme))
    for name, allowed in CHOICES.items():
        if (value := getattr(options, name, None)) is not None and value not in allowed:
            raise OptionError(f"There is no {name} {value!r}. Use {quoted(allowed, last='or')}.")
    for name in ("colour", "arc_label", "image", "at"):
        if not isinstance(getattr(options, name, None) or {}, Mapping):
            raise OptionError(f"Give {option(name)} as names, each with its value.")
    for name in ("markup", "totals", "legend"):
        if (value := getattr(options, name, False)) not in (True, False):
            raise OptionError(f"Give {name} as true or false, not {value!r}.")
    for name, low, high in (("font_size", 3, 72), ("dpi", 30, 2400)):
        value = getattr(options, name)
        if value is not None and not (isinstance(value, Real) and low <= float(value) <= high):
            raise OptionError(f"Give {option(name)} a number from {low} to {high}, not {value!r}.")
    if options.points < 12 * options.font_size:
        raise OptionError(
            f"A width of {options.width} is too narrow for text of {options.font_size:g} pt. Give "
            f"one such as {option('width', '85mm')}."
        )
    recoloured(THEMES[options.theme], options.colour or {})
    if options.font:
        from .fonts import installed

        options = replace(options, font=installed(options.font))
    return options


def _points(width: object) -> float:
    match = re.fullmatch(r"(\d{1,4}(?:\.\d+)?) ?(mm|cm|in|pt)?", str(width).strip().lower())
    if not match or (points := float(match[1]) * POINTS_IN[match[2] or "mm"]) > 14_400:
        raise OptionError(
            f"Give the width as in 85mm, 17cm, 6.5in or 240pt, up to 5 m, not {width!r}."
        )
    return points


def _style(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Keys are spelled as keywords or as flags. Images are found beside the file."""
    if not (path := keywords.get("style")):
        return {}
    with placed(f"In the style file {path}"):
        try:
            with opened(Path(path).expanduser()) as file:
                content = tomllib.loads(file.read().decode("utf-8-sig"))
        except (OSError, ValueError) as error:
            raise FileError(f"{getattr(error, 'strerror', error)}. Give a TOML file.") from None
        keys = (key.replace("-", "_") for key in content)
        stated = dict(zip((_AS_KEYWORDS.get(k, k) for k in keys), content.values(), strict=True))
        refuse_unknown(
            stated, [k for k in DiagramOptions.__dataclass_fields__ if k != "style"], "figures"
        )
    if isinstance(images := stated.get("image"), Mapping):
        stated["image"] = {stage: Path(path).parent / str(name) for stage, name in images.items()}
    return stated


def resolution(options: ChartOptions, format: str) -> int:
    """A style file's resolution is for those of its figures that have one."""
    if options.dpi and format not in RASTER_FORMATS and "dpi" not in _style(vars(options)):
        raise OptionError(f"{option('dpi')} is for PNG and TIFF, and {format} has no resolution.")
    return int(options.dpi or 300)


def merging_remedy(phases: bool) -> str:
    if phases:
        return either(python="model.merge_phases()", command="--merge-phases")
    return either(python="result.merge()", command="--merge")
