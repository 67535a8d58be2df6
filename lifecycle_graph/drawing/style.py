"""Colours and sizes. Lengths are in tenths of the text's size, until they are written."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import OptionError

FONT = "DejaVu Sans,Verdana,sans-serif"
TEXT_SIZE, HEADING_SIZE, TITLE_SIZE = 10.0, 11.0, 12.5
THINNEST, THICKEST = 0.75, 5.0
LINE_STYLES = {"survival": "solid", "fecundity": "dashed", "clonal": "dotted"}

RAISES, LOWERS = list(LINE_STYLES)[:2]
"""Contributions to λ have no kinds, so their two signs borrow the first two looks."""


class Theme(NamedTuple):
    ink: str
    quiet: str
    muted: str
    fill: str
    alarm: str
    bar: str
    shades: str
    """A matplotlib colour map."""
    kinds: dict[str, str]
    """The colour of each kind of arc, with "" for a model that is not split."""
    loops: tuple[tuple[str, str], ...]
    """A colour and a line style for each highlighted loop."""


# Okabe and Ito's colour-blind-safe palette, less its yellow, which is faint on white.
_SAFE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

THEMES = {
    "colour": Theme(
        ink="#1F2933",
        quiet="#5F6B76",
        muted="#C3CAD1",
        fill="#F3F6F9",
        alarm="#B2182B",
        bar="#7FB2D8",
        shades="Blues",
        kinds={"": "#2B4C6F", "survival": "#2B4C6F", "fecundity": "#C75200", "clonal": "#00845F"},
        loops=tuple((colour, "solid") for colour in _SAFE),
    ),
    "grey": Theme(
        ink="#000000",
        quiet="#555555",
        muted="#CCCCCC",
        fill="#F5F5F5",
        alarm="#000000",
        bar="#AAAAAA",
        shades="Greys",
        kinds=dict.fromkeys(("", *LINE_STYLES), "#222222"),
        loops=(
            *(("#000000", "solid"), ("#858585", "solid"), ("#000000", "dashed")),
            *(("#858585", "dashed"), ("#000000", "dotted"), ("#858585", "dotted")),
            ("#4A4A4A", "solid"),
        ),
    ),
}


PARTS = (*LINE_STYLES, "arcs", "text", "fill", "bars", "loops")
"""What can be recoloured, beside single stages and arcs."""


def hex_colour(colour: object) -> str:
    from PIL import ImageColor

    try:
        return "#{:02X}{:02X}{:02X}".format(*ImageColor.getrgb(str(colour).strip()))
    except ValueError:
        raise OptionError(
            f"{colour!r} is no colour. Give a name such as 'darkgreen', or a code such as "
            "'#0072B2'."
        ) from None


def paler(colour: str, strength: float) -> str:
    """As if it were see-through on white, which EPS cannot be."""
    parts = (255 - strength * (255 - part) for part in bytes.fromhex(colour[1:]))
    return "#{:02X}{:02X}{:02X}".format(*map(round, parts))


def recoloured(theme: Theme, colours: Mapping[str, Any]) -> Theme:
    found = {key: hex_colour(value) for key, value in colours.items() if key != "loops"}
    general = dict.fromkeys(("", "survival"), found["arcs"]) if "arcs" in found else {}
    loops = colours.get("loops", ())
    loops = loops.split(",") if isinstance(loops, str) else loops
    return theme._replace(
        ink=found.get("text", theme.ink),
        fill=found.get("fill", theme.fill),
        bar=found.get("bars", theme.bar),
        kinds={**theme.kinds, **general, **{k: found[k] for k in LINE_STYLES if k in found}},
        loops=(*((hex_colour(colour), "solid") for colour in loops), *theme.loops[len(loops) :]),
    )
