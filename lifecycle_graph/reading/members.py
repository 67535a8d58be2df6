"""Arrays, and the lists, structs and folders that hold them, whichever program saved them."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from ..stages.labels import rows_are_from
from ..text.lists import quoted
from .entry import Entry, left_out
from .layouts.summaries import is_summary, is_total

_Labels = tuple[str, ...] | None
NOTHING = "empty"
_MOST_PAGES = 1_000_000
_CUBE = (
    "An array has three equal sides, so its shape does not show which index counts the matrices. "
    "The {} one is taken. If that is wrong, save them as a list."
)


def within(members: Sequence[tuple[str, str, list[Entry]]]) -> list[Entry]:
    """The entries of a container, given each member's name, place and entries."""
    gaps = [found for _, _, found in members if all(entry.reason for entry in found)]
    # A gap in a list that is otherwise all matrices is a missing year, not a note.
    missing = [entry for found in gaps for entry in found if entry.reason == NOTHING]
    for entry in missing if len(missing) == len(gaps) < len(members) else ():
        entry.suspect = True
    for name, place, found in members:
        for entry in found:
            entry.name = entry.name if entry.tabled else f"{name} {entry.name}".strip()
            entry.place = place + entry.place
    return [entry for _, _, found in members for entry in found]


def array_entries(
    array: np.ndarray,
    pages_last: bool,
    labels: Sequence[_Labels] = (),
    headings: Sequence[str] = (),
) -> list[Entry]:
    """A matrix, or each of a stack. `labels` and `headings` are those of its sides."""
    if array.dtype.kind not in "fiubO":
        what = "complex numbers" if array.dtype.kind == "c" else "text"
        return [
            left_out(what, extent=(array.shape[0], array.shape[1]) if array.ndim == 2 else (0, 0))
        ]
    if not array.size:
        return [left_out(NOTHING)]
    if array.ndim < 2:
        return [left_out("a number" if array.size == 1 else "a vector")]
    labels = [*labels, *[None] * array.ndim][: array.ndim]
    headings = [*headings, *[""] * array.ndim][: array.ndim]
    down, across = _matrix_sides(array.shape, labels, pages_last)
    others = [axis for axis in range(array.ndim) if axis not in (down, across)]
    if math.prod(array.shape[axis] for axis in others) > _MOST_PAGES:
        return [left_out("an array of too many pages")]
    stack = np.moveaxis(
        array if array.dtype == object else array.astype(float), (down, across), (-2, -1)
    )
    rows, columns = labels[down] or (), labels[across] or ()
    kept = [_before_margins(rows, columns), _before_margins(columns, rows)]
    details: tuple[str, ...] = ()
    if kept[0] == kept[1] > 1 and (margins := dict.fromkeys(rows[kept[0] :] + columns[kept[0] :])):
        stack, details = stack[..., : kept[0], : kept[0]], (f"{quoted(margins)} left out",)
        rows, columns = rows[: kept[0]], columns[: kept[0]]
    warnings: tuple[str, ...] = ()
    if array.ndim == 3 and len(set(array.shape)) == 1 < len(array) and len(set(labels)) == 1:
        warnings = (_CUBE.format("last" if pages_last else "first"),)
    entries = []
    for page in product(*(range(array.shape[axis]) for axis in others)):
        index = dict(zip(others, page, strict=True))
        names = (side[i] if (side := labels[axis]) else str(i + 1) for axis, i in index.items())
        place = ", ".join(
            str(index[axis] + 1) if axis in index else "" for axis in range(array.ndim)
        )
        entries.append(
            Entry(
                {"rates": stack[page]},
                " ".join(names),
                columns or None,
                rows or None,
                details=details,
                place=f"[{place}]" if page else "",
                warnings=warnings,
                from_in_rows="stated" if rows_are_from(headings[down], headings[across]) else None,
            )
        )
    return entries


def _before_margins(side: tuple[str, ...], other: tuple[str, ...]) -> int:
    """How many labels come before the totals and the like. A name on both sides is a stage."""
    size = len(side)
    while size and is_summary(last := side[size - 1]) and (is_total(last) or last not in other):
        size -= 1
    return size


def _matrix_sides(
    shape: tuple[int, ...], labels: Sequence[_Labels], pages_last: bool
) -> tuple[int, int]:
    """The two sides with the same labels; or else the same length; or else the usual two."""
    pairs = [(a, b) for a in range(len(shape)) for b in range(a + 1, len(shape))]
    pairs = pairs if pages_last else pairs[::-1]
    alike = [(a, b) for a, b in pairs if labels[a] and set(labels[a] or ()) == set(labels[b] or ())]
    equal = [(a, b) for a, b in pairs if shape[a] == shape[b]]
    return (alike or equal or pairs)[0]
