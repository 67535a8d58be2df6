"""The fonts that are installed. Graphviz and matplotlib would swap a missing one in silence."""

from difflib import get_close_matches

from matplotlib import font_manager

from ..errors import OptionError
from ..wording import quoted

_GENERIC = ("serif", "sans-serif", "monospace")


def installed(name: str) -> str:
    """The font's own spelling of its name."""
    for afresh in (False, True):
        if afresh:
            # matplotlib remembers its list, which misses fonts that were installed since.
            font_manager.fontManager.ttflist = font_manager.FontManager().ttflist
        fonts = {font.name.casefold(): font for font in font_manager.fontManager.ttflist}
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
