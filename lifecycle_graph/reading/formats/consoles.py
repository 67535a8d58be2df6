"""Undo what R, MATLAB, Octave and pandas add to a matrix when they print it."""

import re
from itertools import pairwise

from ...errors import FileError
from ...stages.labels import FROM, TO
from .r_prints import aligned_as_quoted

_ROW = r" *(?:(?:[-+\d.][-+\d.eE]*+|NaN|NA|Inf) *+)++\n"
_PIECE = rf" *Columns? \d+(?: (?:through|and) \d+)?:? *\n+((?:{_ROW})++)\n*"
_INCOMPLETE = {
    r"^ *1\.0+e[-+]\d+ *\* *$|^ *Common scale factor is": "has a common factor, which hides digits",
    r"reached .?(getOption|max)|suppressing \d+ (col|row)|^# .{0,3}\d+ more (row|var)"
    r"|^# . with \d+ more"
    r"|^ *\.\.\.? .* \.\.\. |\d +\.\.\. +\d": "leaves out some rows or columns",
    r"^ *\(\d+, ?\d+\) +(-> +)?[\d.]+ *$": "lists a sparse matrix cell by cell",
}
_SAMPLE = 1 << 20


def without_console_marks(text: str) -> str:
    if re.match(r"\s*(##|#>) ", text) or re.search(r"(?m)^(##|#>)   ", text[:_SAMPLE]):
        # R Markdown and reprex put these before printed output.
        text = re.sub(r"(?m)^(##|#>)( (?=.*\d|  |\$)| ?$)", "", text)
    for sign, fault in _INCOMPLETE.items():
        if found := re.search(sign, text[:_SAMPLE], re.MULTILINE):
            raise FileError(
                f"This print {fault} ({found[0].strip()}). Save the matrix with write.csv, "
                "writematrix or to_csv."
            )
    if "sparse Matrix of class" in text:
        text = re.sub(r"(?m)(?<= )\.(?= |$)", "0", text)
    if "Matrix of class" in text or "# A tibble" in text:
        # These give their size above the names, and a tibble its types below them.
        text = re.sub(
            r"(?m)^(# A tibble: .*|\d+ x \d+ .*Matrix of class .*| *(<[a-z]{3,4}> *){2,})$",
            "",
            text,
        )
    text = re.sub(r'(?m)^ *+("?)([\w+]++)\1 (.*+)\n\1([\w+]+)\1 *$', _flat_table, text)
    if ", , " in text:
        text = re.sub(r"(?m)^, , (.*)", lambda page: _page_title(page[1]), text)
    if "===" in text:
        text = re.sub(r"(?m)^=[= ]*\n(.*\n)(=[= ]*)\n((?:.+\n)+?)=[= ]*$", _as_pandoc, text)
    if "---" in text:
        text = _without_rules(text)
    if "Column" in text:
        text = re.sub(rf"(?m)^(?:{_PIECE}){{2,}}", _rejoined, text + "\n")[:-1]
    return aligned_as_quoted(text) if re.search(r"(?m)^ ", text[:_SAMPLE]) else text


def _flat_table(head: re.Match[str]) -> str:
    """R's ftable and pandas name the columns' side in the header, and the rows' side below it."""
    _, across, names, down = head.groups()
    named = sum(any(map(side.fullmatch, (across, down))) for side in (FROM, TO))
    # Lower down, one such word may be a stage in a last row, or the title of the next matrix.
    if named == 2 or (named == 1 and not head.string[: head.start()].strip()):
        return f'"" {across}\n{down} {names}'
    return head[0]


def _page_title(names: str) -> str:
    """ "year = 2001, site = wet" above a page of an array."""
    if re.fullmatch(r"[\d., ]*,[\d., ]*\.[\d., ]*", names):
        return f", , {names}"
    return '"' + " ".join(name.rpartition("=")[2].strip() for name in names.split(", ")) + '"'


def _rejoined(match: re.Match[str]) -> str:
    """MATLAB and Octave print a wide matrix in pieces."""
    whole = ""
    # The next matrix starts again at column 1.
    for matrix in filter(str.strip, re.split(r"(?m)^(?= *Columns? 1\b)", match[0])):
        pieces = [piece.splitlines() for piece in re.findall(_PIECE, matrix)]
        if len(set(map(len, pieces))) > 1:
            raise FileError(
                "The pieces under 'Columns …' have different lengths. Copy all of each."
            )
        whole += "".join(" ".join(parts) + "\n" for parts in zip(*pieces, strict=True)) + "\n"
    return whole


def _as_pandoc(table: re.Match[str]) -> str:
    return f"\n{table[1]}{table[2].replace('=', '-')}\n{table[3]}"


def _without_rules(text: str) -> str:
    """In Pandoc's and reStructuredText's tables, a row of dashes marks the columns."""
    lines = text.split("\n")
    for at, line in enumerate(lines):
        if (
            at
            and re.fullmatch(r" *-{3,}( +-{3,})+ *", line)
            and not re.search(r"\d\.\d|^ *[\d ]*$", lines[at - 1])
        ):
            starts = [0, *(rule.start() for rule in list(re.finditer("-+", line))[1:]), None]
            end = next((i for i in range(at, len(lines)) if not lines[i].strip()), len(lines))
            for row in range(at - 1, end):
                cells = (lines[row][a:b].strip() for a, b in pairwise(starts))
                lines[row] = "" if row == at else " ".join(f'"{cell}"' for cell in cells)
    return "\n".join(lines)
