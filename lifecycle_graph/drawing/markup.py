"""Italics, subscripts and Greek in the text of a figure.

A styled letter is followed by a mark. Marks are Unicode's noncharacters, which `printable` takes
out of users' text. So styled text is a plain string, which can be measured and wrapped as it is.
"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from ..text.printable import printable

ITALIC, SUBSCRIPT, SUPERSCRIPT = MARKS = "\ufdd0", "\ufdd1", "\ufdd2"
LETTER = re.compile(f"(.)([{''.join(MARKS)}]*)")
_TOKEN = re.compile(r"\\([A-Za-z]+)(?:\{\})?|\\(.)|(\*)|([_^])(\{|\d+)?|(.)")
_SMALL = {
    SUBSCRIPT: dict(
        zip("0123456789aehijklmnoprstuvx,", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ,", strict=True)
    ),
    SUPERSCRIPT: dict(zip("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", strict=True)),
}
_ROMAN = {"subsp.", "ssp.", "var.", "f.", "sp.", "spp.", "cf.", "x", "×"}


class Run(NamedTuple):
    text: str
    italic: bool
    shift: int
    """-1 for a subscript and 1 for a superscript."""


def marked(text: str, marks: str) -> str:
    return "".join(letter if letter == " " else letter + marks for letter in text)


def unmarked(text: str) -> str:
    return LETTER.sub(r"\1", text)


def styled(text: str, markup: bool = False, species: Iterable[str] = ()) -> str:
    """Users' text as it is typed, unless they ask for `markup`. Species' names are italic."""
    text = _parsed(printable(text)) if markup else printable(text)
    for name in species:
        words = (word if word in _ROMAN else marked(word, ITALIC) for word in name.split())
        text = text.replace(name, " ".join(words))
    return text


def as_symbol(text: str) -> str:
    """Markup in which a lone letter with a subscript is italic, as in the built-in symbols."""
    return styled(re.sub(r"(?<![\w\\*])([A-Za-z])(?=_)", r"*\1*", text), markup=True)


def _greek(name: str) -> str | None:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return None


def _parsed(text: str) -> str:
    parts, italic, shift, braced = [], "", "", False
    for match in _TOKEN.finditer(text):
        command, escaped, star, sign, scope, letter = match.groups()
        opens = star and not italic and re.match(r"\S.*\*", text[match.end() :])
        if star and (italic or opens):
            italic = "" if italic else ITALIC
        elif sign and match.end() - len(scope or "") < len(text):
            shift, braced = SUBSCRIPT if sign == "_" else SUPERSCRIPT, scope == "{"
            if scope and not braced:
                parts.append(marked(scope, shift))
                shift = ""
        elif letter == "}" and braced:
            shift, braced = "", False
        else:
            shown = (command and _greek(command)) or escaped or match[0]
            parts.append(marked(shown, italic + shift))
            shift = shift if braced else ""
    return "".join(parts)


def runs(line: str) -> list[Run]:
    """A space takes the slant of the letter before it, so that a name is one run."""
    letters: list[Run] = []
    for letter, marks in LETTER.findall(line):
        italic = letters[-1].italic if letter == " " and letters else ITALIC in marks
        letters.append(Run(letter, italic, (SUPERSCRIPT in marks) - (SUBSCRIPT in marks)))
    groups = groupby(letters, key=lambda run: run[1:])
    return [Run("".join(run.text for run in group), *style) for style, group in groups]


def with_small_letters(line: str) -> str:
    """Subscripts and superscripts as Unicode's own small letters, where it has them all."""

    def small(match: re.Match[str]) -> str:
        plain, letters = unmarked(match[0]), _SMALL[match[1]]
        return "".join(map(letters.__getitem__, plain)) if set(plain) <= set(letters) else match[0]

    return re.sub(
        f"(?:[^{''.join(MARKS)}]{ITALIC}?([{SUBSCRIPT}{SUPERSCRIPT}]))(?:.{ITALIC}?\\1)*",
        small,
        line,
    )
