"""What Octave's `save` writes by default: each variable under lines such as "# name: A"."""

import math
import re
from collections import deque
from typing import NamedTuple

import numpy as np

from ..accounting import without_vectors
from ..entry import Entry, left_out
from ..limits import MAX_NESTING, parsing, refuse_vast, too_deep
from ..members import array_entries, within
from ..options import ReadOptions

_DENSE = re.compile(r"(float |bool |u?int\d+ )?matrix")


class _Variable(NamedTuple):
    facts: dict[str, str]
    words: list[str]


def entries(text: str, options: ReadOptions) -> list[Entry]:
    pieces = re.split(r"(?m)^(?=[#%] name: )", text)[1:]
    waiting = deque(
        _Variable(
            dict(re.findall(r"(?m)^[#%] (\w+): (.*)", piece)),
            re.sub(r"(?m)^[#%].*", "", piece).split(),
        )
        for piece in pieces
    )
    members = []
    with parsing("text file of Octave's"):
        while waiting:
            name = waiting[0].facts["name"]
            members.append((name, name, _next(waiting, 0)))
    return without_vectors(within(members))


def _next(waiting: deque[_Variable], depth: int) -> list[Entry]:
    """The members of a cell or struct are the variables that follow it."""
    if depth > MAX_NESTING:
        raise too_deep()
    if not waiting or "type" not in waiting[0].facts:
        raise EOFError
    facts, words = waiting.popleft()
    kind = facts["type"].strip().removeprefix("global ")
    sides = int(facts.get("ndims", 0))
    shape = [int(side) for side in words[:sides] or (facts.get(k, 1) for k in ("rows", "columns"))]
    if kind == "cell":
        cells = [_next(waiting, depth + 1) for _ in range(math.prod(shape))]
        return within([(str(i) * (len(cells) > 1), f"{{{i}}}", c) for i, c in enumerate(cells, 1)])
    if kind.endswith("struct"):
        fields = []
        for _ in range(int(facts["length"])):
            name = waiting[0].facts["name"] if waiting else ""
            fields.append((name, f".{name}", _next(waiting, depth + 1)))
        return within(fields)
    array = _array(kind, shape, words[sides:], facts)
    if array is None:
        what = "text" if "string" in kind else f"of the type {kind}"
        return [left_out("a number" if kind == "scalar" else what, extent=(shape[0], shape[1]))]
    return array_entries(array, pages_last=True)


def _array(
    kind: str, shape: list[int], words: list[str], facts: dict[str, str]
) -> np.ndarray | None:
    if _DENSE.fullmatch(kind):
        values = _numbers(words, math.prod(shape))
        return values.reshape(shape, order="F" if "ndims" in facts else "C")
    if kind in ("diagonal matrix", "float diagonal matrix"):
        refuse_vast(*shape)
        array = np.zeros(shape)
        np.fill_diagonal(array, _numbers(words, min(shape)))
        return array
    if kind in ("sparse matrix", "sparse bool matrix"):
        refuse_vast(*shape)
        rows, columns, values = _numbers(words, 3 * int(facts["nnz"])).reshape(-1, 3).T
        array = np.zeros(shape)
        array.flat[np.ravel_multi_index((rows.astype(int) - 1, columns.astype(int) - 1), shape)] = (
            values
        )
        return array
    return None


def _numbers(words: list[str], wanted: int) -> np.ndarray:
    if len(words) < wanted:
        raise EOFError
    if len(words) > wanted:
        raise ValueError(f"{len(words)} numbers where its heading promises {wanted}")
    return np.array(["nan" if word == "NA" else word for word in words], dtype=float)
