"""Colours and sizes. Lengths are in points."""

from typing import NamedTuple

FONT = "DejaVu Sans,Verdana,sans-serif"
STAGE_SIZE, LABEL_SIZE, NOTE_SIZE, TITLE_SIZE = 11.0, 10.0, 10.0, 14.0
THINNEST, THICKEST = 0.8, 6.0
LINE_STYLES = {"survival": "solid", "fecundity": "dashed", "clonal": "dotted"}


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
