"""Matrices in brackets: MATLAB's [a b; c d], Python's [[a, b], [c, d]], or one flat list."""

import math
import re

import numpy as np

from ..errors import FileError, ShapeError
from ..values.types import Array
from .cells import Kind, NumberReader

_POINT = NumberReader((), ".")


def bracket_matrix(text: str, flat: bool) -> Array:
    """With `flat`, a single row is a square matrix by rows, as Rcompadre exports it."""
    inner = text.strip()[1:-1]
    lines = re.findall(r"\[([^][]*)\]", inner) or re.split("[;\n]", inner)
    if re.search(r"\d,\d", inner) and re.search(r"\d +\d", inner) and "." not in inner:
        lines = [re.sub(r"(?<=\d),(?=\d)", ".", line) for line in lines]
    matrix = listed_rows(lines)
    size = math.isqrt(matrix.size)
    return matrix.reshape(size, size) if flat and matrix.shape == (1, size**2) else matrix


def listed_rows(lines: list[str]) -> Array:
    rows = [words for line in lines if (words := line.replace(",", " ").split())]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise ShapeError(
                f"Row {number} in the brackets has {len(row)} entries, but row 1 has "
                f"{len(rows[0])}. Write 0 where there is no transition."
            )
    return np.array([[_value(word) for word in row] for row in rows], ndmin=2)


def _value(word: str) -> float:
    kind, value = _POINT.read(word)
    if kind == Kind.TEXT:
        raise FileError(
            f"{word[:40]!r} in the brackets is not a number. Correct it; formulas belong in a "
            "model file."
        )
    return value
