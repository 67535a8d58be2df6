"""Matrices whose names say that they are the parts of one model: matU and matF, or U, F and C."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import FileError, ShapeError
from ..wording import listing
from .entry import Entry
from .labels import order_of

_NAMES = {
    "rates": ("a", "mx", "rates"),
    "survival": ("u", "t", "survival"),
    "fecundity": ("f", "fecundity", "fertility", "reproduction", "recruitment", "sexual"),
    "clonal": ("c", "clonal", "clonality", "vegetative", "asexual"),
}


def part_named(name: str) -> str | None:
    """ "matU", "Umat", "U matrix" and "survival" all name the survival part."""
    bare = re.sub(r"^mat(rix)?|mat(rix)?$", "", re.sub(r"[\W_]", "", name.casefold()))
    return next((key for key, names in _NAMES.items() if bare in names), None)


def joined_in_sets(entries: list[Entry]) -> list[Entry]:
    """Also for several sets, with names such as "U 2001", "F 2001", "U 2002" and "F 2002"."""
    sets: dict[str, list[Entry]] = {}
    for entry in entries:
        words = re.split(r"[\s_]+", entry.name)
        if len(named := [word for word in words if part_named(word)]) != 1:
            return joined_by_name(entries)
        rest = " ".join(word for word in words if word != named[0])
        sets.setdefault(rest, []).append(replace(entry, name=named[0]))
    joined = [joined_by_name(own, name) for name, own in sets.items()]
    whole = all(len(new) == 1 < len(old) for new, old in zip(joined, sets.values(), strict=True))
    return [own[0] for own in joined] if whole else joined_by_name(entries)


def joined_by_name(entries: list[Entry], name: str = "") -> list[Entry]:
    """One entry in place of siblings that are a set of parts; anything else as it is."""
    named = [(part_named(entry.name), entry) for entry in entries]
    parts = {key: entry for key, entry in named if key}
    # A, B and C are more likely three sites than a whole matrix and its clonal part.
    enough = {"survival", "fecundity"} <= parts.keys()
    if not enough or len(parts) < sum(key is not None for key, _ in named):
        return entries
    if any(len(entry.name.strip()) == 1 for key, entry in named if not key):
        return entries
    whole = replace(join(parts), name=name)
    return [whole, *(entry for key, entry in named if not key)]


def join(parts: dict[str, Entry]) -> Entry:
    ordered = {key: parts[key] for key in _NAMES if key in parts}
    first = next(iter(ordered.values()))
    labelled = next((entry for entry in ordered.values() if entry.stages or entry.rows), first)
    arrays, error = {}, next((entry.error for entry in ordered.values() if entry.error), None)
    for key, entry in ordered.items() if not error else ():
        if list(entry.arrays) != ["rates"]:
            error = FileError(f"{entry.place} holds a whole model, not just {key} rates.")
        elif entry.shape != first.shape:
            error = ShapeError(f"The {key} matrix is not the size of the others. Check the files.")
        else:
            matrix = entry.arrays["rates"]
            own = entry.rows or entry.stages, entry.stages or entry.rows
            wanted = labelled.rows or labelled.stages, labelled.stages or labelled.rows
            for axis in (0, 1):
                if order := order_of(own[axis], wanted[axis]):
                    matrix = np.take(matrix, order, axis)
            arrays[key] = matrix
    return Entry(
        arrays,
        first.name,
        labelled.stages,
        labelled.rows,
        first.metadata,
        listing(f"{entry.place or entry.name} ({key})" for key, entry in ordered.items()),
        _all([entry.details for entry in ordered.values()]),
        _all([entry.warnings for entry in ordered.values()]),
        tabled=first.tabled,
        from_in_rows=first.from_in_rows,
        error=error,
    )


def _all(groups: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for group in groups for text in group))
