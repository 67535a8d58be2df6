"""Matrices whose names say that they are the parts of one model, such as matU and matF."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import FileError, LifeCycleError, ShapeError
from ..stages.labels import order_of
from ..text.lists import listing
from ..text.option_names import option
from ..values.types import Array
from .entry import Entry

_NAMES = {
    "rates": ("a", "mx", "rates"),
    "survival": ("u", "t", "survival"),
    "fecundity": ("f", "fecundity", "fertility", "reproduction", "recruitment", "sexual"),
    "clonal": ("c", "clonal", "clonality", "vegetative", "asexual"),
}
_LOOSE_NAMES = {
    "rates": ("k", "as", "ks"),
    "survival": ("p", "s", "us", "ts", "ps", "surv", "transition", "transitions"),
    "fecundity": ("r", "fs", "rs", "fec", "fert", "repro", "fecundities", "fertilities"),
    "clonal": ("cs", "clo", "clone"),
    "growth": ("g", "growth"),
}
"""These also name other things, such as summer and fall, so the numbers must bear them out."""
_WORD = re.compile(r"[A-Z]?[a-z]+(?![^\W\dA-Z_])|[A-Z]+(?![^\W\dA-Z_])|\d+|[^\W\d_]+")
_SURVIVAL_AT_MOST = 1.02


def _bare(name: str) -> str:
    return re.sub(r"^mat(rix)?|mat(rix)?$", "", re.sub(r"[\W_]", "", name.casefold()))


@lru_cache(1024)
def part_named(name: str, loosely: bool = False) -> str | None:
    """ "matU", "Umat", "U matrix" and "survival" all name the survival part."""
    tables = (_NAMES, _LOOSE_NAMES) if loosely else (_NAMES,)
    bare = _bare(name)
    return next((key for table in tables for key, names in table.items() if bare in names), None)


class _Slot(NamedTuple):
    """A name with one word taken out: "wet U 2001" and "wet F 2001" fill the same slot."""

    before: tuple[str, ...]
    after: tuple[str, ...]


_Filled = list[tuple[str, Entry]]


def _words(name: str) -> tuple[str, ...]:
    return tuple(word for word in _WORD.findall(name) if _bare(word))


def _slots(entries: Sequence[Entry]) -> Iterator[tuple[_Slot, _Filled]]:
    """The slots that a part's name fills, with each word that fills them. Last words come first."""
    slots: dict[_Slot, _Filled] = {}
    for entry in entries:
        could_be = min(entry.shape) > 1 if entry.reason else len(entry.arrays) < 2
        words = _words(entry.name) if could_be and not entry.model else ()
        for at, word in enumerate(words):
            if part_named(word, True) or (len(word) == 1 and word.isalpha()):
                slots.setdefault(_Slot(words[:at], words[at + 1 :]), []).append((word, entry))
    for slot in sorted(slots, key=lambda slot: len(slot.after)):
        letters = {word.casefold() for word, _ in slots[slot]}
        # A, B, C … are sites, though some of those letters also name parts.
        if not ({"a", "b", "c"} <= letters or {"q", "r"} <= letters):
            yield slot, slots[slot]


def joined(entries: list[Entry], as_phases: bool = False) -> list[Entry]:
    """One entry in place of each set of parts. With `as_phases`, S and F stay two seasons."""
    position = {id(entry): index for index, entry in enumerate(entries)}
    starts: dict[tuple[str, ...], int] = {}
    for index, entry in enumerate(entries if len(entries) > 1 else ()):
        starts.setdefault(_words(entry.name)[:-1], index)
    wholes = []
    for slot, filled in _slots(entries if len(entries) > 1 else ()):
        free = [(word, entry) for word, entry in filled if id(entry) in position]
        if parts := _set_of_parts(free, as_phases and slot == ((), ())):
            first = min(position.pop(id(entry)) for entry in parts.values())
            name = _without_part(next(iter(parts.values())).name, slot)
            # A whole model comes before the other members of its list.
            at = first if slot.after else starts.get(slot.before, first)
            wholes.append((at - 0.5, replace(join(parts), name=name)))
    rest = [(position[id(entry)], entry) for entry in entries if id(entry) in position]
    return [entry for _, entry in sorted([*wholes, *rest], key=lambda pair: pair[0])]


def _without_part(name: str, slot: _Slot) -> str:
    found = [word for word in _WORD.finditer(name) if _bare(word[0])]
    before = name[: found[len(slot.before) - 1].end()] if slot.before else ""
    after = name[found[-len(slot.after)].start() :] if slot.after else ""
    return f"{before} {after}".strip(" )]}")


def _set_of_parts(filled: _Filled, strictly: bool) -> dict[str, Entry]:
    parts: dict[str, Entry] = {}
    for word, entry in filled:
        if (key := part_named(word)) and parts.setdefault(key, entry) is not entry:
            return {}
    if {"survival", "fecundity"} <= parts.keys():
        return parts
    for word, entry in () if strictly else filled:
        if key := part_named(word, True):
            parts.setdefault(key, entry)
    enough = {"survival", "fecundity"} <= parts.keys() and "growth" not in parts
    return parts if enough and _borne_out(parts) else {}


def _borne_out(parts: dict[str, Entry]) -> bool:
    if any(entry.error or entry.reason for entry in parts.values()):
        return True
    if len({entry.shape for entry in parts.values()}) > 1:
        return False
    values = {key: entry.numbers() for key, entry in parts.items()}
    if (whole := values.pop("rates", None)) is not None:
        return bool(np.allclose(sum(values.values()), whole, rtol=0.01, atol=0.002))
    # Reproduction leaves some stage without newborns, as no whole model does.
    newborn = values["fecundity"].sum(axis=1)
    return _could_be_survival(parts["survival"]) and bool(newborn.min() <= 1e-3 * newborn.max())


def _could_be_survival(entry: Entry) -> bool:
    return not entry.arrays or bool(entry.numbers().sum(axis=0).max() <= _SURVIVAL_AT_MOST)


def doubt_lone_parts(entries: Sequence[Entry]) -> None:
    """Warn of each matrix that is named as a part, but belongs to no set."""
    doubted: dict[int, tuple[str, Entry]] = {}
    for _, filled in _slots([entry for entry in entries if list(entry.arrays) == ["rates"]]):
        kinds = {part_named(word, True) for word, _ in filled}
        for word, entry in filled:
            kind = part_named(word, True)
            paired = {"survival", "fecundity"} <= kinds
            plain = part_named(word) and (
                len(word) > 1 or word == "U" or "mat" + word in entry.name
            )
            if kind not in (None, "rates") and (paired or plain):
                doubted[id(entry)] = str(kind), entry
    for entry in entries:
        if list(entry.arrays) == ["rates"] and (kind := part_named(entry.heading)) not in (
            None,
            "rates",
        ):
            doubted[id(entry)] = str(kind), entry
    for kind, entry in doubted.values():
        if kind != "survival" or _could_be_survival(entry):
            entry.warnings += (
                f"'{entry.heading or entry.name}' is named like the {kind} part of a model, but "
                "is used as a whole "
                f"one. If it is a part, give the parts with {option('survival')} and "
                f"{option('fecundity')}, or name them U and F within one file.",
            )


def join(parts: dict[str, Entry]) -> Entry:
    ordered = {key: parts[key] for key in _NAMES if key in parts}
    first = next(iter(ordered.values()))
    labelled = next((entry for entry in ordered.values() if entry.stages or entry.rows), first)
    arrays = {}
    error: LifeCycleError | None = None
    for key, entry in ordered.items():
        if entry.error or entry.reason:
            error = entry.error or FileError(f"The {key} part is {entry.reason}. Correct it.")
    for key, entry in ordered.items() if not error else ():
        if list(entry.arrays) != ["rates"]:
            error = FileError(f"{entry.place} holds a whole model, not just {key} rates.")
        elif entry.shape != first.shape:
            error = ShapeError(f"The {key} matrix is not the size of the others. Check the files.")
        else:
            arrays[key] = _in_line(entry, labelled)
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
        from_in_rows=labelled.from_in_rows,
        parameters={k: v for entry in ordered.values() for k, v in entry.parameters.items()},
        left_out=_all([entry.left_out for entry in ordered.values()]),
        error=error,
    )


def _in_line(entry: Entry, labelled: Entry) -> Array:
    """The entry's matrix, with the direction and the order of stages of another."""
    matrix, have = entry.arrays["rates"], [entry.rows or entry.stages, entry.stages or entry.rows]
    if any(have) and (entry.from_in_rows == "stated") != (labelled.from_in_rows == "stated"):
        matrix, have = matrix.T, have[::-1]
    wanted = labelled.rows or labelled.stages, labelled.stages or labelled.rows
    for axis in (0, 1):
        if order := order_of(have[axis], wanted[axis]):
            matrix = np.take(matrix, order, axis)
    return matrix


def _all(groups: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for group in groups for text in group))
