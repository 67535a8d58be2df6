"""Undo what R and MATLAB add to a matrix when they print it."""

import re

from ...errors import FileError

_PIECE = r" *Columns? \d+(?: through \d+)? *\n+((?: *[-+\d.][-+\d.eE ]*\n)+)\n*"


def without_console_marks(text: str) -> str:
    if scale := re.search(r"(?m)^ *1\.0+e[-+]\d+ *\* *$", text):
        raise FileError(
            f"MATLAB printed this with a common factor ({scale[0].strip()}), which hides digits. "
            "Save it with writematrix, or print it with mat2str."
        )
    # R Markdown and reprex put these before printed output.
    text = re.sub(r"(?m)^(##|#>) (?=.*\d|  )", "", text) if re.match(r"\s*(##|#>) ", text) else text
    # A tibble has its size above the names, and its types below them.
    text = re.sub(r"(?m)^(# A tibble: \d+ . \d+| *(<[a-z]{3,4}> *){2,})$", "", text)
    return re.sub(rf"(?m)^(?:{_PIECE}){{2,}}", _rejoined, text + "\n")[:-1]


def _rejoined(match: re.Match[str]) -> str:
    """MATLAB prints a wide matrix in pieces."""
    pieces = [piece.splitlines() for piece in re.findall(_PIECE, match[0])]
    if len(set(map(len, pieces))) > 1:
        raise FileError("The pieces under 'Columns …' have different lengths. Copy all of each.")
    return "".join(" ".join(parts) + "\n" for parts in zip(*pieces, strict=True)) + "\n"
