"""LaTeX's matrices and tables."""

import re

from ...errors import FileError
from ..entry import Entry
from ..layouts.sheets import titled_tables
from ..options import ReadOptions

_GROUP = r"\{(?:[^{}]++|\{(?:[^{}]++|\{[^{}]*+\})*+\})*+\}"
_START = re.compile(
    r"\\begin\{((?:[pbBvV]|small)?matrix\*?)\}(?:\[[lcr]\])?"
    rf"|\\begin\{{(array|tabular|longtable)\}}(?:\[\w+\])?\s*{_GROUP}"
    rf"|\\k?bordermatrix\s*({_GROUP})"
)
_RULES = re.compile(
    rf"\\(hline|(top|mid|bottom)rule|addlinespace|end\w*(head|foot))|\\c(line|midrule)(\(\w*\))?{_GROUP}"
)
_STYLE = re.compile(r"\\(text\w*|math\w+|bm|boldsymbol|emph|mbox|num|bf|it)(?![a-z])")
_BRACKET = r"(?:\\(?:left|right)\s*)?\\?[][(){}.]?"
_NAME_BEFORE = re.compile(r"([A-Za-z]\w*)\s*=$")
_CHANGED_BEFORE = re.compile(r"(\d|\\times|\\cdot|[-+*])$")
_CHANGED_AFTER = re.compile(
    rf"\s*{_BRACKET}\s*(\^|'|/|\\times|\\cdot|[-+*]|\\begin\{{\w?matrix\}}[^&]*?&)"
)


def entries(text: str, options: ReadOptions) -> list[Entry]:
    text = re.sub(r"(?m)(?<!\\)%.*", "", text)
    tables, end = [], 0
    while found := _START.search(text, end):
        before, body, end = text[end : found.start()], (found[3] or "")[1:-1], found.end()
        if kind := found[1] or found[2]:
            body, closing, _ = text[end:].partition(f"\\end{{{kind}}}")
            if not closing:
                raise FileError(f"This LaTeX is damaged: it is cut short within a {kind}.")
            end += len(body) + len(closing)
        lead = re.sub(r"\s*(\\left\s*\\?.|[(\[])$", "", _plain(before[-200:]))
        is_table = kind in ("tabular", "longtable")
        if not is_table and (
            _CHANGED_BEFORE.search(lead.rpartition("\n\n")[2]) or _CHANGED_AFTER.match(text, end)
        ):
            raise FileError(
                f"The LaTeX matrix on line {text.count(chr(10), 0, found.start()) + 1} is "
                "transposed, scaled or added to. Write out the result."
            )
        captions = re.findall(rf"\\caption({_GROUP})", before)
        name = _NAME_BEFORE.search(lead)
        tables.append((_plain(captions[-1]) if captions else name[1] if name else "", _rows(body)))
    if not tables:
        raise FileError("This LaTeX has no matrix, array or tabular. Save the matrix as CSV.")
    return titled_tables(tables, options)


def _rows(body: str) -> list[list[str]]:
    body = re.sub(
        rf"\\multicolumn\{{(\d{{1,3}})\}}{_GROUP}({_GROUP})",
        lambda span: span[2] + "&" * (int(span[1]) - 1),
        _RULES.sub("", body),
    )
    lines = re.split(r"\\\\(?:\[[-\d.]+\w\w\])?|\\cr\b|\\tabularnewline", body)
    return [
        [_plain(cell) for cell in re.split(r"(?<!\\)&", line)] for line in lines if line.strip()
    ]


def _plain(cell: str) -> str:
    cell = re.sub(
        r"\\[dt]?frac\s*(?:\{([\d.]+)\}|(\d))\s*(?:\{([\d.]+)\}|(\d))", r" \1\2/\3\4", cell
    )
    cell = re.sub(r"\s*\\(?:times|cdot)\s*10\^(?:\{\s*([-+]?\d+)\s*\}|(\d))", r"e\1\2", cell)
    cell = re.sub(r"(?<!\\)[${}]|\\[,;! ]|~", "", _STYLE.sub("", cell))
    return (
        re.sub(r"\\([%&_#$])", r"\1", cell)
        .replace("\\cdot", "·" if len(cell.split()) == 1 else "\\cdot")
        .strip()
    )
