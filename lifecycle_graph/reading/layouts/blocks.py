"""Find the blocks of numbers in a grid of cells, among titles, notes and other tables.

The grid is cut along rows and columns that hold no value. A block may shed labels, totals and
captions, but only for a reason that can be stated: a square is never picked out of a larger table.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...errors import FileError
from ...text.option_names import option
from ..cells import Grid, Kind
from ..entry import Entry
from ..limits import MAX_NESTING
from .block import Block
from .block_entry import block_entry
from .margins import mark_labelled_squares, stated_block, trimmed

_MOST_BLOCKS = 100_000


class _Area(NamedTuple):
    rows: list[int]
    columns: list[int]


def block_entries(grid: Grid, labels: str | None, whole: bool) -> list[Entry]:
    """With `labels` or `whole`, the user has said that the grid is one matrix."""
    if labels:
        return [block_entry(grid, stated_block(grid, labels, whole))]
    mark_labelled_squares(grid)
    everything = _Area(list(range(grid.height)), list(range(grid.width)))
    blocks = _blocks(grid, everything, 0)
    if len(blocks) > _MOST_BLOCKS:
        raise FileError(f"There are over {_MOST_BLOCKS:,} blocks of numbers. Split the file.")
    if not (len(blocks) == 1 and blocks[0].is_square) and (
        sparse := _with_blank_edges(grid, whole)
    ):
        blocks = [sparse]
    return [block_entry(grid, block) for block in blocks]


def _with_blank_edges(grid: Grid, whole: bool) -> Block | None:
    """A bare matrix whose outer rows or columns are all blank zeros still has its delimiters."""
    rows = np.flatnonzero((grid.kinds != Kind.ABSENT).all(axis=1)).tolist()
    used = grid.kinds >= Kind.ZERO
    if (grid.kinds == Kind.TEXT).any() or not used.any() or used.sum() != used[rows].sum():
        return None
    block = Block(rows, list(range(grid.width)))
    gaps = not used[np.ix_(used.any(axis=1), used.any(axis=0))].all()
    return block if block.is_square and (gaps or whole) else None


def _runs(indices: Sequence[int], cut: Sequence[bool]) -> Iterator[list[int]]:
    for is_cut, pairs in groupby(zip(indices, cut, strict=True), lambda pair: pair[1]):
        if not is_cut:
            yield [index for index, _ in pairs]


def _split(grid: Grid, area: _Area, axis: int, cut: Sequence[bool], depth: int) -> list[Block]:
    parts = (
        _Area(run, area.columns) if axis == 0 else _Area(area.rows, run)
        for run in _runs(area[axis], cut)
    )
    return [block for part in parts for block in _blocks(grid, part, depth + 1)]


def _all_matrices(blocks: list[Block]) -> bool:
    return bool(blocks) and all(block.is_square and len(block.rows) > 1 for block in blocks)


def _blocks(grid: Grid, area: _Area, depth: int) -> list[Block]:
    if depth > MAX_NESTING:
        raise FileError(
            f"The tables are too tangled to tell apart. Give the matrix's {option('range')}."
        )
    used = grid.kinds[np.ix_(*area)] >= Kind.ZERO
    if not used.any():
        return []
    spans = [np.flatnonzero(used.any(axis=axis))[[0, -1]] for axis in (1, 0)]
    area = _Area(
        *(lines[first : last + 1] for lines, (first, last) in zip(area, spans, strict=True))
    )
    kinds = grid.kinds[np.ix_(*area)]
    empty = [kinds.max(axis=axis) < Kind.ZERO for axis in (1, 0)]
    beside = grid.kinds[area.rows, max(0, area.columns[0] - 1)] == Kind.TEXT
    worded = [(kinds == Kind.TEXT).any(axis=1) | beside, (kinds == Kind.TEXT).any(axis=0)]
    for axis in (0, 1):
        if (cut := empty[axis] & worded[axis]).any():
            return _split(grid, area, axis, cut.tolist(), depth)
    filled = _Area(
        *([i for i, gap in zip(area[a], empty[a], strict=True) if not gap] for a in (0, 1))
    )
    for axis in (0, 1):
        if empty[axis].any():
            pieces = _split(grid, area, axis, empty[axis].tolist(), depth)
            if _all_matrices(pieces):
                return pieces
            # Empty lines are spacing, unless blanks are this matrix's way of writing zero.
            gaps = (grid.kinds[np.ix_(*filled)] == Kind.BLANK).any()
            readings = [filled, *([area, _Area(filled.rows, area.columns)] if gaps else [])]
            matrices = [piece for piece in pieces if _all_matrices([piece])]
            for reading in readings if not (gaps and matrices) else ():
                if _all_matrices(joined := _unbroken(grid, reading, depth)):
                    return joined
            return pieces
    return _unbroken(grid, area, depth)


def _unbroken(grid: Grid, area: _Area, depth: int) -> list[Block]:
    """One block; or, if it is not a matrix, the matrices between captions that hold numbers."""
    block = trimmed(grid, Block(*area))
    kinds = grid.kinds[np.ix_(block.rows, block.columns)]
    if block.is_square and (kinds >= Kind.BLANK).all() and not (kinds == Kind.TEXT).any():
        return [block]
    kinds = grid.kinds[np.ix_(*area)]
    used = kinds >= Kind.ZERO
    patterns = [row.tobytes() for row in used]
    usual = max(Counter(patterns).items(), key=lambda item: item[1] * item[0].count(1))[0]
    worded = (kinds == Kind.TEXT).any(axis=1) | (used.sum(axis=1) <= 1)
    unusual = np.array([pattern != usual for pattern in patterns])
    if unusual.any() and worded[unusual].all():
        pieces = _split(grid, area, 0, unusual.tolist(), depth)
        if _all_matrices(pieces):
            return pieces
    return [block]
