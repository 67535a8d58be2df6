"""Matching the labels of rows, columns and files, which rarely agree to the letter."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..errors import FileError
from ..spelling import option
from ..wording import listing, quoted

GROUPING = {
    "year",
    "site",
    "plot",
    "species",
    "season",
    "phase",
    "population",
    "treatment",
    "matrix",
}
"""Columns with these names tell matrices apart."""
_AUTOMATIC = re.compile(r"\[\d+,\]|\[,\d+\]|[VX]\d+|Var\d+|Column ?\d+|\d+")


def simplified(label: str) -> str:
    """Without case, spaces, and the changes that R makes to column names ("X0.4" for "0-4")."""
    return re.sub(r"^x(?=[\d.])|[\W_]", "", label.casefold())


def keys(labels: Sequence[str]) -> list[str]:
    """The simplified forms, unless those confuse two labels."""
    bare = list(map(simplified, labels))
    exact = [" ".join(label.casefold().split()) for label in labels]
    return bare if len(set(bare)) == len(set(exact)) and all(bare) else exact


def order_of(have: Sequence[str] | None, wanted: Sequence[str] | None) -> list[int] | None:
    """How to put `have` in the order of `wanted`; None if it is in order, or unrelated."""
    if not have or not wanted or have == wanted or len(have) != len(wanted):
        return None
    own, other = keys(have), keys(wanted)
    if all(a == b or (a not in other and b not in own) for a, b in zip(own, other, strict=True)):
        return None
    if sorted(own) == sorted(other) and len(set(own)) == len(own):
        position = {key: index for index, key in enumerate(own)}
        return [position[key] for key in other]
    raise FileError(
        f"The labels {quoted(have, 12)} and {quoted(wanted, 12)} share names in different places, "
        "but are not the same set, so their order is unclear. Spell each stage one way."
    )


def mismatch(rows: Sequence[str] | None, columns: Sequence[str] | None) -> list[str]:
    """A warning if some labels of the same stages agree, and others do not."""
    if not rows or not columns or rows == columns or len(rows) != len(columns):
        return []
    pairs = zip(rows, columns, keys(rows), keys(columns), strict=True)
    odd = [f"'{row}' with '{column}'" for row, column, one, other in pairs if one != other]
    if not 0 < len(odd) < len(rows):
        return []
    return [
        f"Rows and columns with different labels are matched by position: {listing(odd)}. If they "
        f"are not the same stage, correct the labels or give the matrix's {option('range')}."
    ]


def automatic(labels: Sequence[str]) -> bool:
    """Whether a program numbered these from 1, as R does, and no person named them."""
    return all(
        _AUTOMATIC.fullmatch(label) and re.sub(r"\D", "", label) == str(number)
        for number, label in enumerate(labels, 1)
    )


@lru_cache(64)  # A database repeats each study's stages for every year and site.
def stage_names(
    columns: tuple[str, ...] | None, rows: tuple[str, ...] | None
) -> tuple[str, ...] | None:
    """The stage names, given two sets of labels for the same stages in the same order."""
    columns, rows = (None if not own or automatic(own) else own for own in (columns, rows))
    if not columns or not rows or columns == rows or len(columns) != len(rows):
        return columns or rows
    mangled = all(re.fullmatch(r"[\w.]+", label) for label in columns)
    plain = [label.casefold() for label in columns] == [label.casefold() for label in rows]
    return rows if mangled and not plain and keys(columns) == keys(rows) else columns
