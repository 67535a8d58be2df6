"""Matrices in brackets: MATLAB's [a b; c d], Python's [[a, b], [c, d]], or one flat list."""

import math
import re

import numpy as np

from .._types import Array
from ..errors import FileError, LifeCycleError, ShapeError
from .cells import Kind, Numbers
from .entry import Entry
from .parts import joined_by_name

_STATEMENT = re.compile(
    r"\s*(?:([\w.]+)\s*(?:=|<-)\s*)?(?:(?:np\.|numpy\.)?array\()?"
    r"(\[(?:[^][]++|\[[^][]*+\])*+\])\)?[ ;]*"
)
_POINT = Numbers((), ".")


def bracket_entries(text: str) -> list[Entry]:
    """The matrices of a text that holds nothing else but comments; otherwise none."""
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"(?m)(^|\s)[%#].*", "", text)).strip()
    entries, position = [], 0
    while position < len(text):
        if not (match := _STATEMENT.match(text, position)):
            return []
        position = match.end()
        entry = Entry({}, match[1] or "", details=("a matrix in brackets",))
        try:
            entry.given["rates"] = bracket_matrix(match[2], flat=False)
        except LifeCycleError as error:
            entry.error = error
        entries.append(entry)
    matrices = [entry for entry in entries if entry.error or min(entry.shape) > 1]
    return joined_by_name(matrices if len(matrices) == 1 else entries)


def bracket_matrix(text: str, flat: bool) -> Array:
    """With `flat`, a single row is a square matrix by rows, as Rcompadre exports it."""
    inner = text.strip()[1:-1]
    lines = re.findall(r"\[([^][]*)\]", inner) or re.split("[;\n]", inner)
    if re.search(r"\d,\d", inner) and re.search(r"\d +\d", inner) and "." not in inner:
        lines = [re.sub(r"(?<=\d),(?=\d)", ".", line) for line in lines]
    rows = [words for line in lines if (words := line.replace(",", " ").split())]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise ShapeError(
                f"Row {number} in the brackets has {len(row)} entries, but row 1 has "
                f"{len(rows[0])}. Write 0 where there is no transition."
            )
    matrix = np.array([[_value(word) for word in row] for row in rows], ndmin=2)
    size = math.isqrt(matrix.size)
    return (
        matrix.reshape(size, size) if flat and len(rows) == 1 and size**2 == matrix.size else matrix
    )


def _value(word: str) -> float:
    kind, value = _POINT.read(word)
    if kind == Kind.TEXT:
        raise FileError(f"{word[:40]!r} in the brackets is not a number. Correct it.")
    return value
