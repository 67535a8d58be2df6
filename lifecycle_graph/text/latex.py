"""Users' text as LaTeX that needs no package."""

import re
import unicodedata

from .printable import printable

_MATHEMATICS = {
    "→": r"\to",
    "←": r"\gets",
    "±": r"\pm",
    "×": r"\times",
    "−": "-",
    "≥": r"\geq",
    "≤": r"\leq",
    "≠": r"\neq",
    "≈": r"\approx",
    "·": r"\cdot",
    "∞": r"\infty",
    "∂": r"\partial",
    "°": r"^\circ",
    "ς": r"\varsigma",
    "ϕ": r"\phi",
    "ϵ": r"\epsilon",
    "φ": r"\varphi",
    "ε": r"\varepsilon",
    "µ": r"\mu",
    "\u2032": "'",
    "\u2206": r"\Delta",
}
_TEXT = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "{''}",
    "`": r"\textasciigrave{}",
    "–": r"\textendash{}",
    "…": r"\dots{}",
    "\u2640": "(f)",
    "\u2642": "(m)",
}
# Greek letters that look like Latin ones have no command.
_LIKE_LATIN = dict(
    zip(
        "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a7\u03bf",
        "ABEZHIKMNOPTXo",
        strict=True,
    )
)


def latex_text(text: str) -> str:
    """Scripts other than Latin and Greek are left for XeLaTeX or LuaLaTeX."""
    escaped = re.sub("-(?=-)", "-{}", "".join(map(_sign, printable(text))))
    return re.sub(r"(?<![^ (])'(?=\S)", "{`}", escaped)


def _sign(sign: str) -> str:
    if sign in _TEXT or sign.isascii():
        return _TEXT.get(sign, sign)
    form, _, _ = unicodedata.decomposition(sign).partition(" ")
    if form in ("<sub>", "<super>") and (plain := unicodedata.normalize("NFKC", sign)).isascii():
        return rf"\text{form[1:-1]}script{{{plain}}}"
    letter, *accents = list(sign if sign in _MATHEMATICS else unicodedata.normalize("NFD", sign))
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if letter in _MATHEMATICS:
        symbol = _MATHEMATICS[letter]
    elif letter in _LIKE_LATIN:
        symbol = rf"\mathrm{{{_LIKE_LATIN[letter]}}}"
    elif greek:
        name = greek[2].lower().replace("lamda", "lambda")
        symbol = "\\" + (name.capitalize() if greek[1] == "CAPITAL" else name)
    else:
        return sign
    return rf"$\acute{{{symbol}}}$" if accents else f"${symbol}$"
