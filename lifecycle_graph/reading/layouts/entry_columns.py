"""Columns named for the entries of a matrix: a11, a12 … or a1_10, and u11 or f11 for parts."""

import math
import re

import numpy as np

from ...errors import FileError
from ...models.matrix import KINDS
from ...text.lists import quoted
from ..parts import part_named

NO_COLUMN = -1
_CELL_NAME = re.compile(r"([A-Za-z]+)[_.\[(]?(\d+)(?:[_.,](\d+))?[\])]?")

_Cells = list[tuple[int, str, str]]


def entry_columns(header: list[str]) -> dict[str, np.ndarray]:
    """By part, the column of each entry, from names such as a11, a12 … or a1_10."""
    by_prefix: dict[str, _Cells] = {}
    for column, name in enumerate(header):
        if match := _CELL_NAME.fullmatch(name):
            by_prefix.setdefault(match[1], []).append((column, match[2], match[3] or ""))
    layouts = ((prefix, _layout(cells)) for prefix, cells in by_prefix.items())
    found = {prefix: columns for prefix, columns in layouts if columns is not None}
    kinds = {part_named(prefix) for prefix in by_prefix}
    wanted = {"rates", *(KINDS if "fecundity" in kinds and kinds & {"survival", "rates"} else ())}
    found |= _sparse_layouts(
        {p: columns for p, columns in by_prefix.items() if part_named(p) in wanted}, found
    )
    if len(found) == 1:
        return {"rates": next(iter(found.values()))}
    parts = {part_named(prefix) or "": columns for prefix, columns in found.items()}
    if "" in parts or len(parts) < len(found):
        raise FileError(f"There are entries named {quoted(found)}. Keep one set, or a, u, f and c.")
    return parts


def _layout(cells: _Cells) -> np.ndarray | None:
    """The column of each entry, given each column's one or two numbers."""
    size = math.isqrt(len(cells))
    names = [f"{int(a)},{int(b)}" if b else a for _, a, b in cells]
    if size > 1 and size**2 == len(cells):
        pairs = [(row, column) for row in range(1, size + 1) for column in range(1, size + 1)]
        wanted = [f"{r},{c}" if cells[0][2] else f"{r}{c}" for r, c in pairs]
        columns = np.array([column for column, _, _ in cells]).reshape(size, size)
        # From ten stages on, a111 is both (1, 11) and (11, 1), and only the order tells.
        if names == wanted:
            return columns
        if names == np.array(wanted).reshape(size, size).T.ravel().tolist():
            return columns.T
        if sorted(names) == sorted(wanted) and len(set(names)) == len(names):
            return columns.ravel()[[names.index(name) for name in wanted]].reshape(size, size)
    return None


def _sparse_layouts(
    by_prefix: dict[str, _Cells], complete: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """Columns for just the entries that are not 0, as in a13, a21, a32, a33."""
    places = {}
    for prefix, cells in by_prefix.items():
        if prefix not in complete and all(
            max(len(a), len(b)) <= 3 if b else len(a) == 2 for _, a, b in cells
        ):
            places[prefix] = {
                (int(a), int(b)) if b else (int(a[0]), int(a[1])): c for c, a, b in cells
            }
    stages = {index for sources in places.values() for place in sources for index in place}
    stages |= {index + 1 for columns in complete.values() for index in range(len(columns))}
    enough = complete or sum(map(len, places.values())) >= len(stages) > 1
    if not enough or stages != set(range(1, len(stages) + 1)):
        return {}
    layouts = {prefix: np.full((len(stages),) * 2, NO_COLUMN) for prefix in places}
    for prefix, sources in places.items():
        for (row, column), source in sources.items():
            layouts[prefix][row - 1, column - 1] = source
    return layouts
