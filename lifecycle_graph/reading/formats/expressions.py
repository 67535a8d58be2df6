"""The few expressions of R, MATLAB and Python that write out a matrix. Nothing is run.

A cell is a number, or a formula in the script's named numbers.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ...errors import FileError, LifeCycleError, ShapeError
from ...models.formulas import NAME, Formula
from ..brackets import bracket_matrix
from .statements import closed, items

_CALL = re.compile(r"(?s)([\w.:]+)\s*\((.*)\)")
_NAMED = re.compile(r"""(?s)(?:([\w.]+)|(["'`])([^\n]*?)\2)\s*=(?!=)\s*(.*)""")
_UNCHANGED = {
    "as.matrix",
    "array",
    "np.array",
    "np.matrix",
    "numpy.array",
    "numpy.matrix",
    "sparse",
}
_MATRIX_ARGUMENTS = ("data", "nrow", "ncol", "byrow", "dimnames")
_BY_ROW = {"T": True, "TRUE": True, "1": True, "F": False, "FALSE": False, "0": False}
_DEEPEST = 12

Labels = tuple[str, ...] | None
_Arguments = list[tuple[str, str]]


class NotPlainError(FileError):
    """The expression computes something."""

    def __init__(self, *_: object) -> None:
        super().__init__("This is not plain enough to read")


@dataclass(frozen=True)
class CellArray:
    """A vector or a matrix."""

    array: np.ndarray
    parameters: Mapping[str, float] = field(default_factory=dict)
    rows: Labels = None
    columns: Labels = None
    headings: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class Number:
    value: float
    formula: str = ""
    """In other named numbers, if it is made from them."""
    parameters: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Listed:
    members: _Arguments
    """Each one's name and code."""


Value = Number | CellArray | Listed | tuple[str, ...]
Known = Mapping[str, Value]


def evaluate(code: str, known: Known, depth: int = 0) -> Value:
    """Raises NotPlainError for anything that would have to be run."""
    if depth > _DEEPEST:
        raise NotPlainError
    if code in known:
        return known[code]
    if code[:1] + code[-1:] == "[]" and closed(code[1:-1]):
        return _brackets(code, known)
    call = _CALL.fullmatch(code)
    if not call or not closed(call[2]):
        return number(code, known)
    function, arguments = call[1].removeprefix("base::"), list(map(_argument, items(call[2])))
    if function == "list":
        return Listed(arguments)
    if function in _UNCHANGED and [name for name, _ in arguments] in ([""], ["", "dtype"]):
        return evaluate(arguments[0][1], known, depth + 1)
    makers = {"c": _vector, "matrix": _matrix, "structure": _structure, "array": _structure}
    if function in makers:
        return makers[function](arguments, known, depth + 1)
    if function in ("rbind", "cbind"):
        return _bound(arguments, known, depth + 1, function == "rbind")
    if function == "length" and isinstance(listed := known.get(call[2].strip()), tuple):
        return Number(len(listed))
    return number(code, known)


def _argument(code: str) -> tuple[str, str]:
    named = _NAMED.fullmatch(code)
    return (named[1] or named[3], named[4]) if named else ("", code)


def number(code: str, known: Known) -> Number:
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?L?", code):
        return Number(float(code.removesuffix("L")))
    if re.fullmatch(r"NA(_real_|_integer_)?|NaN|(np\.)?nan", code):
        return Number(np.nan)
    code = re.sub(r"\.(?=[*/^])|\b(np|math)\.", "", " ".join(code.split()))
    try:
        numbers = {name: known.get(name) for name in Formula(code, "").names}
        if _chains_powers(code):
            raise NotPlainError
        parameters: dict[str, float] = {}
        for name, meaning in numbers.items():
            if not isinstance(meaning, Number):
                raise NotPlainError
            parameters = _merged(parameters, meaning.parameters or {name: meaning.value})
        made = {
            n: f"({m.formula})" for n, m in numbers.items() if isinstance(m, Number) and m.formula
        }
        formula = re.sub(rf"(?<![\w.]){NAME}", lambda name: made.get(name[0], name[0]), code)
        value = Formula(formula, "").evaluate(parameters)[0]
    except LifeCycleError:
        raise NotPlainError from None
    return Number(value, formula if parameters else "", parameters)


def _chains_powers(code: str) -> bool:
    """MATLAB works 2^3^2 out from the left, and R from the right."""
    if re.search(r"\^[-+ ]*(?:[\d.]+[eE][-+])?[\w.]+ *\^", code):
        return True
    flatter = re.sub(r"\([^()]*\)", "x", code)
    return code.count("^") > 1 and flatter != code and _chains_powers(flatter)


def _merged(*sets: Mapping[str, float]) -> dict[str, float]:
    """A name that has had two values cannot be one parameter."""
    merged = {name: value for parameters in sets for name, value in parameters.items()}
    if any(merged[name] != value for parameters in sets for name, value in parameters.items()):
        raise NotPlainError
    return merged


def _cells(code: str, known: Known, depth: int) -> CellArray:
    value = (
        number(code, known) if isinstance(known.get(code), Number) else evaluate(code, known, depth)
    )
    if isinstance(value, Number):
        return CellArray(np.array([value.formula or value.value], dtype=object), value.parameters)
    if not isinstance(value, CellArray):
        raise NotPlainError
    return value


def _joined(vectors: list[CellArray]) -> CellArray:
    if not vectors or any(vector.array.ndim > 1 and len(vector.array) > 1 for vector in vectors):
        raise NotPlainError
    cells = np.concatenate([vector.array.ravel() for vector in vectors])
    return CellArray(cells, _merged(*(vector.parameters for vector in vectors)))


def _stacked(rows: list[CellArray]) -> CellArray:
    whole = _joined(rows)
    for position, row in enumerate(rows, 1):
        if row.array.size != rows[0].array.size:
            raise ShapeError(
                f"Row {position} has {row.array.size} entries, but row 1 has "
                f"{rows[0].array.size}. Write 0 where there is no transition."
            )
    return replace(whole, array=whole.array.reshape(len(rows), -1))


def _texts(codes: list[str]) -> Labels:
    texts = [re.fullmatch(r"""(["'])([^\\]*)\1""", code) for code in codes]
    return tuple(text[2] for text in texts if text) if texts and all(texts) else None


def _vector(arguments: _Arguments, known: Known, depth: int) -> Value:
    codes = [code for _, code in arguments]
    if texts := _texts(codes):
        return texts
    names = tuple(name for name, _ in arguments)
    vector = _joined([_cells(code, known, depth) for code in codes])
    return replace(
        vector, columns=names if all(names) and len(names) == vector.array.size else None
    )


def _brackets(code: str, known: Known) -> Value:
    inner = code[1:-1].strip()
    if re.search(r"\d,\d", inner) and re.search(r"\d +\d", inner) and "." not in inner:
        return CellArray(bracket_matrix(code, flat=False).astype(object))
    if texts := _texts(items(inner)):
        return texts
    lines = items(inner, r",;\s") if inner.startswith("[") else items(inner, ";\n")
    if inner.startswith("[") and all(re.fullmatch(r"\[[^][;]*\]", line) for line in lines):
        lines = [line[1:-1] for line in lines]
    elif "[" in inner:
        raise NotPlainError
    # As in MATLAB, [1 - 2] is one cell and [1 -2] is two.
    rows = (re.sub(r"\s*(\.?[*/^]|[-+](?=\s))\s*", r"\1", line) for line in lines)
    return _stacked(
        [_joined([_cells(c, known, _DEEPEST) for c in items(row, r",\s")]) for row in rows]
    )


def _bound(arguments: _Arguments, known: Known, depth: int, as_rows: bool) -> CellArray:
    vectors = [_cells(code, known, depth) for _, code in arguments]
    names = tuple(name for name, _ in arguments)
    whole = _stacked(vectors)
    sides = names if all(names) else None, vectors[0].columns
    if as_rows:
        return replace(whole, rows=sides[0], columns=sides[1])
    return replace(whole, array=whole.array.T, rows=sides[1], columns=sides[0])


def _matrix(arguments: _Arguments, known: Known, depth: int) -> CellArray:
    """Arguments are matched as R does: by the start of a name first, and the rest in order."""
    matched = {}
    for start, code in arguments:
        names = [name for name in _MATRIX_ARGUMENTS if name.startswith(start)]
        if start and len(names) != 1:
            raise NotPlainError
        if start:
            matched[names[0]] = code
    free = [name for name in _MATRIX_ARGUMENTS if name not in matched]
    matched |= dict(zip(free, (code for name, code in arguments if not name), strict=False))
    by_row = matched.get("byrow", "FALSE")
    data = _cells(matched.get("data", ""), known, depth)
    # matrix(0, 3, 20) only makes room for results.
    filler = data.array.size == 1 and not matched["data"].startswith("c(")
    if by_row not in _BY_ROW or by_row in known or data.array.ndim > 1 or filler:
        raise NotPlainError
    rows, columns = (
        _size(matched[key], known, depth) if key in matched else 0 for key in ("nrow", "ncol")
    )
    rows = rows or data.array.size // (columns or 1)
    shape = rows, columns or data.array.size // max(rows, 1)
    return with_dimnames(
        _shaped(data, shape, _BY_ROW[by_row]), matched.get("dimnames", "NULL"), known
    )


def _size(code: str, known: Known, depth: int) -> int:
    size = evaluate(code, known, depth)
    if not isinstance(size, Number) or not size.value >= 1 or size.value % 1:
        raise NotPlainError
    return int(size.value)


def _shaped(data: CellArray, shape: tuple[int, ...], by_row: bool) -> CellArray:
    if len(shape) != 2:
        raise NotPlainError
    if shape[0] * shape[1] != data.array.size:
        raise ShapeError(
            f"The {data.array.size} numbers do not fill {shape[0]} rows. Check their count."
        )
    return CellArray(data.array.reshape(shape, order="C" if by_row else "F"), data.parameters)


def _structure(arguments: _Arguments, known: Known, depth: int) -> CellArray:
    """What dput writes."""
    attributes = {name.lstrip(".").lower(): code for name, code in arguments[1:]}
    sides = _CALL.fullmatch(attributes.get("dim", ""))
    if not sides or sides[1] != "c":
        raise NotPlainError
    shape = tuple(_size(code, known, depth) for code in items(sides[2]))
    matrix = _shaped(_cells(arguments[0][1], known, depth), shape, by_row=False)
    return with_dimnames(matrix, attributes.get("dimnames", "NULL"), known)


def labels(code: str, known: Known) -> Labels:
    """None for names that are computed, such as by paste."""
    try:
        value = evaluate(code, known, _DEEPEST - 3)
    except LifeCycleError:
        return None
    if isinstance(value, CellArray) and not value.parameters:
        return tuple(f"{cell:g}" for cell in value.array.flat)
    return value if isinstance(value, tuple) else None


def with_dimnames(matrix: CellArray, code: str, known: Known) -> CellArray:
    if (call := _CALL.fullmatch(code)) and call[1] == "structure":
        code = "".join(items(call[2])[:1])
    try:
        sides = evaluate(code, known, _DEEPEST)
    except LifeCycleError:
        return matrix
    if not isinstance(sides, Listed) or len(sides.members) != 2:
        return matrix
    (down, rows), (across, columns) = sides.members
    return replace(
        matrix, rows=labels(rows, known), columns=labels(columns, known), headings=(down, across)
    )


def total(terms: list[CellArray]) -> CellArray:
    if len({term.array.shape for term in terms}) > 1:
        raise ShapeError("These matrices are not of one size. Check their rows and columns.")

    def added(*cells: float | str) -> float | str:
        if any(isinstance(cell, str) for cell in cells):
            return " + ".join(str(cell) for cell in cells if cell)
        return sum(map(float, cells))

    array = np.frompyfunc(added, len(terms), 1)(*(term.array for term in terms))
    named = next((term for term in terms if term.rows or term.columns), terms[0])
    return replace(named, array=array, parameters=_merged(*(term.parameters for term in terms)))
