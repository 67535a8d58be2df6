"""The matrix that R's matrix(), rbind(), cbind() or structure() would make of listed numbers."""

import math
import re

from ..._types import Array
from ...errors import FileError, ShapeError
from ..brackets import listed_rows

_VECTOR = re.compile(r"\bc\(([^()]*)\)")
_ARGUMENTS = ("data", "nrow", "ncol", "byrow", "dimnames")
_BY_ROW = {"T": True, "TRUE": True, "1": True, "F": False, "FALSE": False, "0": False}

_Names = tuple[str, ...]


def call_matrix(call: str) -> Array:
    function, _, arguments = call[:-1].partition("(")
    inner = [vector.replace("\n", " ") for vector in _VECTOR.findall(arguments)]
    vectors = [vector for vector in inner if not re.search("[\"']", vector)]
    outer = re.sub(r"\s|list\([^()]*\)", "", _VECTOR.sub("@", arguments))
    if function.endswith("bind") and re.fullmatch(r"""(([\w."']+=)?@,?)+""", outer):
        return listed_rows(vectors) if function == "rbind" else listed_rows(vectors).T
    given = _matched(outer.split(","))
    if function == "structure" and re.search(r",(dim|\.Dim)=@", outer) and len(vectors) > 1:
        sizes = re.findall(r"\d+", vectors[1])
        given = _matched(["@", *sizes]) if len(sizes) == 2 else {}
    if (
        given.get("data") != "@"
        or given.get("byrow", "F") not in _BY_ROW
        or not given.keys() & {"nrow", "ncol"}
        or given.keys() - set(_ARGUMENTS)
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
    return values.reshape(rows, columns, order="C" if _BY_ROW[given.get("byrow", "F")] else "F")


def _matched(arguments: list[str]) -> dict[str, str]:
    """As R does: by the start of a name first, and the rest in order."""
    given = {}
    for start, _, value in (argument.partition("=") for argument in arguments if "=" in argument):
        names = [name for name in _ARGUMENTS if name.startswith(start)]
        given[names[0] if len(names) == 1 else start] = value
    free = [name for name in _ARGUMENTS if name not in given]
    return given | dict(zip(free, (own for own in arguments if "=" not in own), strict=False))


def script_labels(script: str) -> _Names | None:
    """A script's one list of names, if it names rows or columns anywhere."""
    names = _name_vectors(script) if re.search("(dim|col|row)names", script) else []
    return names[0] if len(names) == 1 else None


def call_labels(call: str, otherwise: _Names | None) -> tuple[_Names | None, _Names | None]:
    """Of the rows and the columns: from the call, if it has any."""
    if call.startswith(("rbind", "cbind")) and (
        own := tuple(re.findall(r"""([\w.]+)["']?\s*=\s*c\(""", call))
    ):
        return (own, None) if call[0] == "r" else (None, own)
    if names := _name_vectors(call):
        return names[0], names[-1]
    return otherwise, otherwise


def _name_vectors(code: str) -> list[tuple[str, ...]]:
    vectors = (re.findall(r"""(["'])(.*?)\1""", inner) for inner in _VECTOR.findall(code))
    return list(dict.fromkeys(tuple(name for _, name in own) for own in vectors if own))
