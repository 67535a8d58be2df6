"""Matrices written out as MATLAB, Python or R code. The code is matched as text, and never run."""

import math
import re

from .._types import Array
from ..errors import FileError, LifeCycleError, ShapeError
from .brackets import bracket_matrix, listed_rows
from .entry import Entry
from .parts import joined_by_name

_BRACKETS = r"\[(?:[^][]++|\[[^][]*+\])*+\]"
_CALL = r"(?:matrix|rbind|cbind|structure)\((?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\)"
_STATEMENT = re.compile(
    r"(?m)(?:^|(?<=;))[ \t]*+(?:([\w.]++)[ \t]*(?:=|<-)\s*+)?"
    rf"(?:(?:(?:np\.|numpy\.)?(?:array|matrix)\(\s*)?({_BRACKETS})(?:\s*\))?|({_CALL}))"
    r"[ \t]*+(?:;|$)"
)
_LITERAL = re.compile(r"(?:=|<-)[^\n[]{0,40}\[[^][;\n]*+[;\n[]|(?:matrix|[rc]bind)\(\s*c\(")
_VECTOR = re.compile(r"\bc\(([^()]*)\)")
_CHANGE = r"(?m)(?:^|;)\s*{name}\s*(?:\([^=\n]*\)|\[[^=\n]*\])?\s*(?:[-+*/]?=|<-) *[^=\s]"


def script_entries(text: str) -> list[Entry]:
    """No entries if the text is not code."""
    text = re.sub(r"(?m)(^|[ \t;])[%#].*", r"\1", text)
    text = re.sub(r"(?m)\.\.\..*\n", " ", re.sub(r"(?m)^(>>>|>>|>|\+|\.\.\.) ", "", text))
    matches = list(_STATEMENT.finditer(text))
    rest = _STATEMENT.sub("", text)
    if mixed := bool(rest.strip("; \t\n")):
        # Brackets also occur in R's printed matrices and in the cells of tables.
        matches = [
            m for m in matches if m[3] or "\n" in m[2] or (m[1] and re.search(r".[;[]", m[2]))
        ]
    entries = [_entry(match, text) for match in matches]
    if mixed and (entries or re.search(r"(?m)^\s*[\w.]+ *(=|<-)", rest)):
        _refuse_computed(rest, matches, text)
    for entry in entries if mixed else ():
        entry.details += ("other lines are left out",)
    matrices = [entry for entry in entries if entry.error or min(entry.shape) > 1]
    return joined_by_name(matrices if len(matrices) == 1 else entries)


def _refuse_computed(rest: str, matches: list[re.Match[str]], text: str) -> None:
    changes = (
        re.search(_CHANGE.format(name=re.escape(m[1])), _STATEMENT.sub("", text[m.end() :]))
        for m in {m[1]: m for m in reversed(matches) if m[1]}.values()
    )
    if found := _LITERAL.search(rest) or next(filter(None, changes), None):
        line = found.string[found.string.rfind("\n", 0, found.end() - 1) + 1 :].split("\n")[0]
        raise FileError(
            f"The line {line.strip()[:60]!r} computes or changes a matrix, and code is never run. "
            "Run it yourself, and save the result with write.csv or writematrix."
        )


def _entry(match: re.Match[str], text: str) -> Entry:
    entry = Entry({}, match[1] or "", details=("R code" if match[3] else "a matrix in brackets",))
    try:
        entry.given["rates"] = _r_matrix(match[3]) if match[3] else bracket_matrix(match[2], False)
    except LifeCycleError as error:
        entry.error = error
    if match[3] and entry.given and re.search(r"(dim|col|row)names|\.Dimnames", text):
        names = _name_vectors(match[3]) or _name_vectors(text)
        if names and (len(names) == 1 or _name_vectors(match[3])):
            entry.rows, entry.stages = (
                own if len(own) == size else None
                for own, size in zip((names[0], names[-1]), entry.shape, strict=True)
            )
    return entry


def _name_vectors(code: str) -> list[tuple[str, ...]]:
    vectors = (re.findall(r"""(["'])(.*?)\1""", inner) for inner in _VECTOR.findall(code))
    return list(dict.fromkeys(tuple(name for _, name in own) for own in vectors if own))


def _r_matrix(call: str) -> Array:
    function, _, arguments = call[:-1].partition("(")
    vectors = [inner.replace("\n", " ") for inner in _VECTOR.findall(arguments)]
    outer = re.sub(r"\bc\([^()]*\)", "@", arguments)
    if function.endswith("bind") and re.fullmatch(r"(\s*([\w.]+\s*=\s*)?@\s*,?)+", outer):
        return listed_rows(vectors) if function == "rbind" else listed_rows(vectors).T
    first, *others = re.sub(r"\s|list\([^()]*\)", "", outer).split(",")
    given = dict(other.split("=", 1) for other in others if "=" in other)
    free = (name for name in ("nrow", "ncol", "byrow", "dimnames") if name not in given)
    given.update(zip(free, (other for other in others if "=" not in other), strict=False))
    if function == "structure" and given.keys() & {"dim", ".Dim"} and len(vectors) > 1:
        given = dict(zip(("nrow", "ncol"), re.findall(r"\d+", vectors[1]), strict=False))
    by_row = given.get("byrow", "FALSE")
    if (
        first not in ("@", "data=@")
        or by_row not in ("T", "TRUE", "F", "FALSE")
        or not given.keys() & {"nrow", "ncol"}
        or given.keys() - {"nrow", "ncol", "byrow", "dimnames"}
    ):
        raise FileError(
            "This R code is not plain enough to read without running it. Write matrix(c(…), "
            "nrow = 3, byrow = TRUE), or save the matrix with write.csv."
        )
    values = listed_rows(vectors[:1]).ravel()
    rows, columns = (
        int(size[1]) if (size := re.fullmatch(r"([0-9]{1,6})L?", given.get(name, ""))) else 0
        for name in ("nrow", "ncol")
    )
    rows = rows or (values.size // columns if columns else math.isqrt(values.size))
    columns = columns or values.size // max(rows, 1)
    if rows * columns != values.size:
        raise ShapeError(f"The {values.size} numbers do not fill {rows} rows. Check their count.")
    return values.reshape(rows, columns, order="C" if by_row[0] == "T" else "F")
