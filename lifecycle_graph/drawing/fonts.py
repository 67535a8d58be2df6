"""The fonts that are installed. Graphviz and matplotlib would swap a missing one in silence."""

import os
from difflib import get_close_matches
from pathlib import Path

from matplotlib import font_manager

from ..errors import OptionError
from ..text.lists import quoted
from .text import SYSTEM_FONTS, font_folder

_GENERIC = ("serif", "sans-serif", "monospace")


def _is_seen(file: str) -> bool:
    """matplotlib also finds fonts in folders that our Graphviz does not search."""
    windows = str(Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts"))
    folders = (Path(name.replace("WINDOWSFONTDIR", windows)).expanduser() for name in SYSTEM_FONTS)
    return any(Path(file).is_relative_to(folder) for folder in (font_folder(), *folders))


def installed(name: str) -> str:
    """The font's own spelling of its name."""
    for afresh in (False, True):
        if afresh:
            # matplotlib remembers its list, which misses fonts that were installed since.
            font_manager.fontManager.ttflist = font_manager.FontManager().ttflist
        fonts = {
            font.name.casefold(): font
            for font in font_manager.fontManager.ttflist
            if _is_seen(font.fname)
        }
        if name.casefold() in _GENERIC:
            return name.casefold()
        if font := fonts.get(name.casefold()):
            return str(font.name)
    names = sorted(font.name for font in fonts.values())
    near = get_close_matches(name, names, 4) or [n for n in names if "Sans" in n][:4]
    raise OptionError(
        f"The font {name!r} is not installed. Install it, or use one such as "
        f"{quoted(near, last='or')}."
    )
