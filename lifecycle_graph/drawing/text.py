"""Measuring and wrapping styled text, in the font that travels with matplotlib."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

from .markup import MARKS

LINE_HEIGHT = 1.2
SYSTEM_FONTS = (
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts"),
    *("/usr/share/texmf/fonts/opentype", "/usr/share/texmf/fonts/truetype"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "WINDOWSFONTDIR"),
    "~/AppData/Local/Microsoft/Windows/Fonts",
)
_REFERENCE_SIZE = 200
_STYLE = f"[{''.join(MARKS)}]*"
_NUMBER = rf"(?:[<>≤≥±] ?)?\d{_STYLE}(?:[.,]?\d{_STYLE})*"
_UNIT = r"(?: ?(?:%|[kcmµ]?m[²³23]?|[km]?g|yrs?)(?![^\W\d]))?"
_UNBROKEN = re.compile(rf"{_NUMBER}(?: ?(?:[-–—]|\.\.|to) ?{_NUMBER})*{_UNIT}| [→←×]")
"""A number or a range with its unit; and the space before an arrow."""
_JOINT = re.compile(
    r"(?<= )|(?<=[^\W\d][-/_])(?=[^\W\d])|(?<=[*+;])(?=[^\W\d]|\()|(?<=[\u2e80-\ud7ff])"
)
_GLUE = "\ufdef"


def font_folder() -> Path:
    """Found without importing matplotlib, which is slow."""
    spec = find_spec("matplotlib")
    assert spec
    assert spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(font_folder() / "DejaVuSans.ttf"), _REFERENCE_SIZE)


@cache
def _advance(sign: str) -> float:
    if sign in MARKS or unicodedata.combining(sign):
        return 0.0
    if unicodedata.east_asian_width(sign) in "WF":
        return 1.05
    return _font().getlength(sign) / _REFERENCE_SIZE


@lru_cache(4096)
def _length(line: str) -> float:
    return sum(map(_advance, line))


def extent(lines: Sequence[str], size: float) -> tuple[float, float]:
    """Width and height."""
    return max(map(_length, lines), default=0.0) * size, len(lines) * size * LINE_HEIGHT


@lru_cache(4096)
def _pieces(text: str) -> list[str]:
    glued = _UNBROKEN.sub(lambda match: match[0].replace(" ", _GLUE), " ".join(text.split()))
    return [piece.replace(_GLUE, " ") for piece in _JOINT.split(glued) if piece]


def wrapped(text: str, width: float, size: float, split_words: bool = False) -> list[str]:
    """Lines within `width`. A number or a range is never broken, and a word only if asked."""
    lines = [""]
    for piece in _pieces(text):
        too_long = split_words and _length(piece.rstrip()) * size > width
        for part in re.findall(f"{_UNBROKEN.pattern}|.{_STYLE}", piece) if too_long else [piece]:
            if lines[-1] and _length((lines[-1] + part).rstrip()) * size > width:
                lines.append("")
            lines[-1] += part
    return [line.strip() for line in lines]


def evenly_wrapped(text: str, width: float, size: float) -> list[str]:
    """As few lines as `wrapped` gives, but as narrow as they can be."""
    lines = wrapped(text, width, size)
    while len(lines) > 1:
        widest = extent(lines, size)[0]
        tighter = wrapped(text, widest - 0.01, size)
        if len(tighter) > len(lines) or extent(tighter, size)[0] >= widest:
            break
        lines = tighter
    return lines
