"""Measuring and wrapping text, in the font that travels with matplotlib."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

from ..wording import printable

LINE_HEIGHT = 1.2
_REFERENCE_SIZE = 200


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
    if unicodedata.east_asian_width(sign) in "WF":
        return 1.05
    return 0.0 if unicodedata.combining(sign) else _font().getlength(sign) / _REFERENCE_SIZE


def extent(lines: Sequence[str], size: float) -> tuple[float, float]:
    """Width and height."""
    widest = max((sum(map(_advance, line)) for line in lines), default=0.0)
    return widest * size, len(lines) * size * LINE_HEIGHT


def wrapped(text: str, columns: int) -> list[str]:
    return textwrap.wrap(printable(text), columns) or [""]


def wrapped_at(text: str, joints: str, columns: int) -> list[str]:
    """Broken after matches of the pattern `joints`, and inside a piece only if it is very long."""
    lines = [""]
    for piece in re.findall(f".+?(?:{joints}|$)", printable(text)):
        if lines[-1] and len(lines[-1] + piece.rstrip()) > columns:
            lines.append("")
        lines[-1] += piece
    return [part for line in lines for part in wrapped(line, columns * 3 // 2)]


def radius_for(lines: Sequence[str], size: float) -> float:
    """The radius of the smallest circle that holds these centred lines."""
    middle = (len(lines) - 1) / 2
    return max(
        math.hypot(extent([line], size)[0] / 2, (abs(row - middle) + 0.4) * size * LINE_HEIGHT)
        for row, line in enumerate(lines)
    )


def rounded(text: str, size: float, room: float = 0.0) -> list[str]:
    """The fewest lines that fit a circle of radius `room`, or else those of the smallest circle."""
    longest_word = max(map(len, text.replace("-", "- ").split()), default=1)
    unspaced_script = any(unicodedata.east_asian_width(sign) in "WF" for sign in text)
    narrowest = min(longest_word, 6 if unspaced_script else 16)
    ways = [
        wrapped(text, columns)
        for columns in range(max(narrowest, min(len(text), 60)), narrowest - 1, -1)
    ]
    return min(ways, key=lambda lines: max(radius_for(lines, size), room))
