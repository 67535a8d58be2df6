"""Everything in a file is used, or is listed as left out with the reason."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..errors import FileError
from ..text.lists import listing
from ..text.option_names import option
from .entry import Entry

_SIDE_APART = 2


def chain(entries: Sequence[Entry]) -> bool:
    """Whether each has as many rows as the next has columns, as the phases of a cycle do."""
    shapes = [entry.shape for entry in entries]
    following = [*shapes[1:], *shapes[:1]]
    return all(rows == after[1] for (rows, _), after in zip(shapes, following, strict=True))


def set_aside(entry: Entry, reason: str) -> Entry:
    rows, columns = entry.shape
    return Entry({}, entry.name, place=entry.place, reason=reason, extent=(rows, columns))


def without_vectors(entries: list[Entry]) -> list[Entry]:
    """Numbers and vectors beside matrices are left out, unless they are phases of one cycle."""
    arrays = [entry for entry in entries if entry.arrays and not entry.tabled]
    if chain(arrays) or not any(e.tabled or min(e.shape) > 1 for e in entries if not e.reason):
        return entries
    phases = [entry for entry in arrays if entry.shape != (1, 1)]
    thin = {id(e) for e in arrays if (max(e.shape) if chain(phases) else min(e.shape)) == 1}
    return [
        set_aside(e, "a number" if e.shape == (1, 1) else "a vector") if id(e) in thin else e
        for e in entries
    ]


def mark_suspects(entries: list[Entry]) -> None:
    """What is left out is suspect if it has nearly a matrix's size, or is numbered like one."""
    used = [entry for entry in entries if not entry.reason]
    if len(used) == len(entries):
        return
    sizes = {entry.shape[0] for entry in used if entry.shape[0] == entry.shape[1] > 1}
    names = {entry.name for entry in used}
    series = {_skeleton(name) for name in names if re.search(r"\d", name)}
    for entry in entries:
        if entry.reason:
            few, many = sorted(entry.extent)
            near = few > 1 and any(n <= many <= n + _SIDE_APART and few >= n - 1 for n in sizes)
            entry.suspect |= near or (entry.name not in names and _skeleton(entry.name) in series)


def _skeleton(name: str) -> str:
    return re.sub(r"\d+", "#", name)


def accounted(entries: list[Entry]) -> list[Entry]:
    """The matrices of one file, each told what is left out; then the suspects, as faults."""
    used = [entry for entry in entries if not entry.reason]
    rest = [entry for entry in entries if entry.reason]
    listed = tuple(
        f"{entry.place or entry.name or 'its content'} ({entry.reason})" for entry in rest
    )
    if not used and (advised := next((entry for entry in rest if entry.advice), None)):
        raise FileError(f"There is no matrix in it, only {listing(listed)}.{advised.advice}")
    if not used:
        raise FileError(
            f"There is no matrix in it{', only ' + listing(listed) if listed else ''}. A matrix is "
            "a square block of numbers, with or without labels, or a table with the columns from, "
            "to and value."
        )
    for entry in used:
        entry.left_out = listed
    return used + [replace(entry, error=unread(entry)) for entry in rest if entry.suspect]


def unread(entry: Entry) -> FileError:
    return FileError(
        f"This may be meant as one of the matrices, but it is {entry.reason}. Correct it, or name "
        f"those to use with {option('select')}."
    )
