"""R's matrices and arrays, and every class of its Matrix package."""

import re
from collections.abc import Mapping

import numpy as np

from ..entry import Entry, left_out
from ..limits import refuse_vast
from ..members import array_entries
from .r_values import RValue

_CLASS = re.compile(r"[dlni](g[eCRT]|t[rpCRT]|s[ypCRT]|p[op]|di)Matrix|p?corMatrix|(p|ind)Matrix")
_SAME_AS = {"Cholesky": "dtrMatrix", "pCholesky": "dtpMatrix"}


def numbers_of(value: RValue) -> np.ndarray | None:
    if value.kind != "object":
        return value.numbers()
    kind = "".join(_SAME_AS.get(name, name) for name in value.classes[:1])
    return _dense(kind, value.attributes) if _CLASS.fullmatch(kind) else None


def matrix_entries(value: RValue) -> list[Entry] | None:
    """None unless the value has dimensions."""
    sides = value.attributes.get("dim") or value.attributes.get("Dim")
    if not sides or value.kind == "list":
        return None
    if (array := numbers_of(value)) is None:
        rows, columns = [*sides.cells(), 0][:2]
        what = (
            f"of the class {value.classes[0]}"
            if value.kind == "object" or value.measure
            else value.kind
        )
        return [left_out("a factor" if what == "numbers" else what, extent=(rows, columns))]
    names = (value.attributes.get("dimnames") or value.attribute("Dimnames")).members()
    labels = [side.labels() for _, side in names]
    if any(side and len(side) != size for side, size in zip(labels, array.shape, strict=False)):
        raise ValueError("dimnames of the wrong length")
    entries = array_entries(array, True, labels, [heading for heading, _ in names])
    if array.ndim == 3 and ((array != 0) == (array[:, :, :1] != 0)).all():
        # Pages with the same arcs show that R's usual order is the right one.
        for entry in entries:
            entry.warnings = ()
    return entries


def _dense(kind: str, slots: Mapping[str, RValue]) -> np.ndarray:
    rows, columns = slots["Dim"].cells()
    refuse_vast(rows, columns)
    matrix = np.zeros((rows, columns))
    x = slots["x"].numbers() if "x" in slots else 1.0
    upper = "uplo" not in slots or slots["uplo"].cells() == ["U"]
    symmetric = kind[1] in "sp" or "cor" in kind
    if "perm" in slots:
        others = np.array(slots["perm"].cells(), dtype=int) - 1
        by_column = "margin" in slots and slots["margin"].cells() == [2]
        (matrix.T if by_column else matrix)[np.arange(len(others)), others] = 1
        return matrix
    if kind[2] in "CRT":
        index = {key: np.array(slots[key].cells(), dtype=int) for key in "ijp" if key in slots}
        if "p" in index:
            stored = index["i" if kind[2] == "C" else "j"]
            index["j" if kind[2] == "C" else "i"] = (
                index["p"].searchsorted(np.arange(len(stored)), "right") - 1
            )
        cells = np.ravel_multi_index((index["i"], index["j"]), matrix.shape)
        # The triplet form adds up repeats of a cell.
        np.add.at(matrix.reshape(-1), cells, np.asarray(x))
        matrix = matrix if kind[0] in "di" else np.sign(matrix)
    elif kind[1:3] == "di":
        np.fill_diagonal(matrix, np.asarray(x) if np.size(np.asarray(x)) else 1.0)
    elif kind[2] == "p" or kind == "pcorMatrix":
        matrix.T[(np.tril_indices if upper else np.triu_indices)(rows)] = x
    else:
        matrix = np.reshape(np.asarray(x), (rows, columns), order="F")
        if "uplo" in slots:
            matrix = np.triu(matrix) if upper else np.tril(matrix)
    if symmetric:
        matrix = matrix + matrix.T - np.diag(matrix.diagonal())
    if "diag" in slots and slots["diag"].cells() == ["U"]:
        np.fill_diagonal(matrix, 1.0)
    return matrix
