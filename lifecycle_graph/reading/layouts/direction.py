"""What the headings around a block say about which side is "from"."""

import re
from typing import Literal

from ...stages.labels import FROM, FROM_FIRST, TO
from ..cells import Grid
from .block import Block

_PREFIX = re.compile(r"(?i)(from|to)[ ._:]+(?=.)")


def is_heading(text: str) -> bool:
    """Whether this names a side of the matrix, and so is no title."""
    return len(text.strip(": ")) > 1 and any(
        pattern.fullmatch(text) for pattern in (FROM, TO, FROM_FIRST)
    )


def stated_direction(
    grid: Grid, block: Block, header: int | None, side: int | None
) -> Literal["stated", "hinted"] | None:
    """Whether the rows are "from": stated if both sides say so, hinted if one does."""
    if header is None or side is None:
        return None
    corner = grid.text(header, side)
    above = [grid.text(header - 1, column) for column in (side, *block.columns)]
    beside = [grid.text(row, side - 1) for row in (header, *block.rows)]
    to_above = any(map(TO.fullmatch, above)) or (
        _prefix([grid.text(header, column) for column in block.columns]) == "to"
    )
    from_beside = any(map(FROM.fullmatch, beside)) or (
        _prefix([grid.text(row, side) for row in block.rows]) == "from"
    )
    if to_above and (from_beside or FROM.fullmatch(corner)):
        return "stated"
    to_beside = any(map(TO.fullmatch, beside))
    suggested = to_above or from_beside or FROM_FIRST.fullmatch(corner)
    return "hinted" if suggested and not to_beside else None


def _prefix(labels: list[str] | tuple[str, ...]) -> str | None:
    found = {match[1].lower() if (match := _PREFIX.match(label)) else None for label in labels}
    return found.pop() if len(found) == 1 else None


def without_prefixes(labels: tuple[str, ...] | None) -> tuple[str, ...] | None:
    """ "from seed" and "to seed" are the stage "seed"."""
    if not labels or not _prefix(labels):
        return labels
    return tuple(_PREFIX.sub("", label, count=1) for label in labels)
