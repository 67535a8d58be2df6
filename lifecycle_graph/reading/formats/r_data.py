"""The matrices in R data: alone, in lists, as U / F / C sets, or in COMPADRE and COMADRE."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._types import Progress
from ...errors import FileError, LifeCycleError
from ..entry import Entry
from ..layouts.sheets import sheet_entries
from ..limits import MAX_CELLS, MAX_NESTING, damaged
from ..options import ReadOptions
from ..parts import joined_by_name, part_named
from .r_objects import RValue, parse, too_deep


def r_entries(data: bytes, progress: Progress | None) -> list[Entry]:
    root = parse(data, progress)
    try:
        variables = root.items() if root.type == "LIST" else []
        entries = _walk(variables[0][1] if len(variables) == 1 else root, 0)
    except LifeCycleError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise damaged("R file", error) from None
    for entry in entries:
        if len(variables) == 1:
            entry.name = entry.name or variables[0][0]
            entry.place = f"{variables[0][0]} {entry.place}".strip()
    return [entry for entry in entries if entry.tabled or min(entry.shape) > 1] or entries


def _walk(value: RValue, depth: int) -> list[Entry]:
    if depth > MAX_NESTING:
        raise too_deep()
    members = value.attributes if value.type == "S4" else dict(value.items())
    if value.type == "S4" and "data" in members:
        return _walk(members["data"], depth + 1)
    if "mat" in members and ("metadata" in members or _is_frame(value)):
        return list(_database(members))
    if "matA" in members and value.type == "S4":
        return [_database_entry(value, None)]
    if matrices := _matrices(value):
        return matrices
    entries = []
    for position, (name, member) in enumerate([] if _is_frame(value) else value.items(), 1):
        for entry in _walk(member, depth + 1):
            key = name or str(position)
            entry.name = entry.name if entry.tabled else f"{key} {entry.name}".strip()
            entry.place = f"${name}{entry.place}" if name else f"[[{position}]]{entry.place}"
            entries.append(entry)
    return _parallel_parts(entries) or joined_by_name(entries)


def _parallel_parts(entries: list[Entry]) -> list[Entry]:
    """Lists of U and of F side by side, such as matU[[i]] and matF[[i]], paired in order."""
    sets: dict[str, list[Entry]] = {}
    for entry in entries:
        part, _, rest = entry.name.partition(" ")
        if not rest or not part_named(part):
            return []
        sets.setdefault(rest, []).append(Entry(**{**vars(entry), "name": part}))
    joined = [joined_by_name(members, name) for name, members in sets.items()]
    return (
        [own[0] for own in joined]
        if all(len(own) == 1 < len(own[0].arrays) for own in joined)
        else []
    )


def _is_frame(value: RValue) -> bool:
    return "row.names" in value.attributes


def _labels(names: RValue | None) -> tuple[str, ...] | None:
    cells = names.cells() if names else []
    return tuple("NA" if cell is None else str(cell).strip() for cell in cells) or None


def _matrices(value: RValue) -> list[Entry]:
    attributes = value.attributes
    if _is_frame(value):
        return _frame(value)
    names = attributes.get("dimnames", attributes.get("Dimnames"))
    labels = [_labels(own) for _, own in names.items()] if names else []
    rows, columns, pages = [*labels, None, None, None][:3]
    array = _from_matrix_package(attributes) if value.type == "S4" else value.numbers()
    if array is None or array.ndim not in (2, 3) or not array.size:
        return []
    if array.ndim == 2:
        return [Entry({"rates": array}, "", columns, rows)]
    pages = pages or tuple(str(page) for page in range(1, array.shape[2] + 1))
    return [
        Entry({"rates": array[:, :, i]}, page, columns, rows, place=f"[, , {i + 1}]")
        for i, page in enumerate(pages)
    ]


def _from_matrix_package(slots: dict[str, RValue]) -> np.ndarray | None:
    kind = slots["class"].cells()[0] if "class" in slots else ""
    if kind not in ("dgCMatrix", "dgeMatrix"):
        return None
    rows, columns = slots["Dim"].cells()
    if rows * columns > MAX_CELLS:
        raise FileError(f"A sparse matrix in it has over {MAX_CELLS:,} cells.")
    values = np.array(slots["x"].numbers())
    if kind == "dgeMatrix":
        return values.reshape((rows, columns), order="F")
    matrix = np.zeros((rows, columns))
    matrix[slots["i"].cells(), np.arange(columns).repeat(np.diff(slots["p"].cells()))] = values
    return matrix


def _frame(value: RValue) -> list[Entry]:
    """A data frame is read as the table that write.csv would make of it."""

    columns = {name: own.cells() for name, own in value.items()}
    if value.attributes["row.names"].type == "STR":
        columns = {"": value.attributes["row.names"].cells(), **columns}
    body = zip(*(cells for cells in columns.values() if cells), strict=False)
    rows: list[list[Any]] = [[name for name, cells in columns.items() if cells]]
    rows += [["NA" if cell is None else cell for cell in row] for row in body]
    try:
        found = sheet_entries(rows, ReadOptions())
    except LifeCycleError:
        return []
    whole = [e for e in found if e.tabled or e.shape == (len(rows) - 1,) * 2]
    for entry in whole:
        entry.name, entry.place = (entry.name, f" {entry.place}") if entry.tabled else ("", "")
    return whole


def _database(members: dict[str, RValue]) -> Iterator[Entry]:
    table = dict(members["metadata"].items()) if "metadata" in members else members
    matrices = members["mat"].items()
    columns = {k: cells for k, own in table.items() if len(cells := own.cells()) == len(matrices)}
    classes = members["matrixClass"].items() if "matrixClass" in members else []
    for index, (_, matrix) in enumerate(matrices):
        entry = _database_entry(matrix, classes[index][1] if classes else None)
        entry.metadata = {name: cells[index] for name, cells in columns.items()}
        name = entry.metadata.get("SpeciesAccepted") or entry.metadata.get("SpeciesAuthor")
        entry.name, entry.place = str(name or index + 1), f"model {index + 1}"
        yield entry


def _database_entry(matrix: RValue, classes: RValue | None) -> Entry:
    members = matrix.attributes if matrix.type == "S4" else dict(matrix.items()) or {"A": matrix}
    named = {part_named(name): own.numbers() for name, own in members.items()}
    arrays = {key: array for key, array in named.items() if key and array is not None}
    classes = members.get("matrixClass", classes)
    stages = _labels(dict(classes.items()).get("MatrixClassAuthor")) if classes else None
    arrays = {key: np.atleast_2d(array) for key, array in arrays.items()}
    return Entry(arrays, "", stages, stages, tabled=True)
