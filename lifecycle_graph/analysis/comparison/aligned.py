"""The loops of several decompositions, matched row by row."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...document.blocks import estimate
from ...loops.loop import Loop
from ...loops.loop_list import LoopList
from ...loops.steps import Path
from ...values.options import whole_number
from ..decomposition.decomposition import Decomposition

_Key = tuple[Path, tuple[int, ...]]


class Row(NamedTuple):
    """One loop in several models, or under several methods.

    Attributes
    ----------
    loop : Loop
        As the first column that lists it has it.
    elasticities : tuple
        0 where a column does without the loop; None where it may be among the unlisted ones.
    errors : tuple
        Their simulation errors, or None.
    bounds : (float, float) or None
        The least and greatest loop elasticity, where methods are compared.
    """

    loop: Loop
    elasticities: tuple[float | None, ...]
    errors: tuple[float | None, ...]
    bounds: tuple[float, float] | None

    @property
    def cells(self) -> list[float | None]:
        return list(map(estimate, self.elasticities, self.errors))


class Aligned:
    """Loops come in order of their largest share in any column. A column may be missing."""

    def __init__(self, columns: Sequence[Decomposition | None]) -> None:
        self._columns = columns
        self._places: dict[_Key, dict[int, int]] = {}
        largest: dict[_Key, float] = {}
        for column, loops in ((i, c.listed) for i, c in enumerate(columns) if c):
            sizes = abs(loops.elasticities).round(12).tolist()
            for index, (path, size) in enumerate(zip(loops.paths, sizes, strict=True)):
                key = path, tuple(loops.against.get(path, ()))
                self._places.setdefault(key, {})[column] = index
                largest[key] = max(largest.get(key, 0.0), size)
        self._order = sorted(largest, key=lambda key: -largest[key])

    def __len__(self) -> int:
        return len(self._order)

    def rows(self, top: int | None, bounded: bool = False) -> list[Row]:
        """With `bounded`, the columns split one flow, and each row has its bounds in that."""
        return [self._row(key, bounded) for key in self._order[: whole_number(top, "top")]]

    def _row(self, key: _Key, bounded: bool) -> Row:
        places, path = self._places[key], key[0]
        found = [c[places[i]] if c and i in places else None for i, c in enumerate(self._columns)]
        first = next(loop for loop in found if loop)
        shares = tuple(
            loop.elasticity if loop else 0.0 if column and _lacks(column.listed, path) else None
            for loop, column in zip(found, self._columns, strict=True)
        )
        row = Row(
            first, shares, tuple(loop.standard_error if loop else None for loop in found), None
        )
        return row._replace(bounds=self.bounds(row, 0)) if bounded else row

    def bounds(self, row: Row, column: int) -> tuple[float, float] | None:
        """Of a row's loop elasticity, in one column's flow."""
        if (loops := self._columns[column]) is None or row.loop.against:
            return None
        path, duration = tuple(map(loops.listed.flow.index, row.loop.path)), row.loop.duration
        if not _in_graph(loops.listed, path):
            return 0.0, 0.0
        at = self._places[path, ()].get(column)
        low, high = loops.listed.bounds(path, None if at is None else loops.listed.values.item(at))
        return low * duration, high * duration


def _lacks(loops: LoopList, path: Path) -> bool:
    """Whether a loop that is not listed is known to hold nothing."""
    return loops.complete or not _in_graph(loops, path)


def _in_graph(loops: LoopList, path: Path) -> bool:
    nodes, support = loops.flow.nodes, loops.flow.support
    steps = pairwise(nodes[node] for node in (*path, path[0]))
    return all(support[tail[0]][head[1], tail[1]] for tail, head in steps)
