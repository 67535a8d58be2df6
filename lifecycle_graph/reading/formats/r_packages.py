"""The objects of COMPADRE, lefko3 and ipmr. Each reader gives None for any other value."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...errors import FileError
from ...models.matrix import numbered
from ...stages.labels import stage_names
from ...stages.names import distinct
from ...text.lists import quoted
from ..entry import Entry, left_out
from ..parts import part_named
from .r_arrays import numbers_of
from .r_values import NULL, RValue

_Members = Mapping[str, RValue]
_KERNEL = re.compile(r"([PFC])(?:_(.+))?")
_KERNEL_PARTS = {"P": "survival", "F": "fecundity", "C": "clonal"}


def _model(members: _Members, stages: tuple[str, ...] | None) -> Entry:
    entry = Entry({}, "", stages, stages, tabled=True)
    for name, member in members.items():
        if (key := part_named(name)) and member is not NULL:
            array = numbers_of(member)
            if array is None or array.ndim > 2 or not array.size:
                entry.error = FileError(f"Its {name} is not a matrix of numbers. Correct it.")
            else:
                entry.arrays[key] = np.atleast_2d(array)
    return entry


def columns_of(members: _Members, rows: int) -> dict[str, list[Any]]:
    return {name: cells for name, column in members.items() if len(cells := column.cells()) == rows}


def _rest(members: _Members, used: tuple[str, ...], reason: str) -> list[Entry]:
    return [left_out(reason, f"${name}") for name in members if name not in used]


def _compadre_model(matrix: RValue, classes: RValue) -> Entry:
    members = dict(matrix.members()) if "Dim" not in matrix.attributes else {}
    about = dict(members.get("matrixClass", classes).members())
    entry = _model(members or {"A": matrix}, about.get("MatrixClassAuthor", NULL).labels())
    kinds = about.get("MatrixClassOrganized", NULL).labels() or ()
    if "dorm" in kinds and len(kinds) == entry.shape[1]:
        labels = distinct(stage_names(entry.stages, entry.rows) or numbered(len(kinds)))
        entry.dormant = tuple(s for s, kind in zip(labels, kinds, strict=False) if kind == "dorm")
    return entry


def _compadre(value: RValue, members: _Members) -> list[Entry] | None:
    if value.kind == "object" and "matA" in members:
        return [_compadre_model(value, NULL)]
    matrices = members.get("mat", NULL).members()
    bare = any("dim" in matrix.attributes for _, matrix in matrices[:1])
    if not matrices or not ("metadata" in members or (value.is_frame and not bare)):
        return None
    table = dict(members["metadata"].members()) if "metadata" in members else members
    columns = columns_of(table, len(matrices))
    classes = members.get("matrixClass", NULL).members()
    entries = []
    for index, (_, matrix) in enumerate(matrices):
        entry = _compadre_model(matrix, classes[index][1] if classes else NULL)
        entry.metadata = {name: cells[index] for name, cells in columns.items()}
        name = entry.metadata.get("SpeciesAccepted") or entry.metadata.get("SpeciesAuthor")
        entry.name, entry.place = str(name or index + 1), f" model {index + 1}"
        entries.append(entry)
    used = ("mat", "metadata", "matrixClass", *columns)
    return entries + _rest(members, used, "notes on the database")


def _lefko(value: RValue, members: _Members) -> list[Entry] | None:
    if not {"A", "ahstages", "labels"} <= members.keys() or members["A"].kind != "list":
        return None
    parts = {key: members[key].value for key in "AUF" if members.get(key, NULL).kind == "list"}
    labels = columns_of(dict(members["labels"].members()), len(parts["A"]))
    entries = []
    for index in range(len(parts["A"])):
        entry = _model({key: matrices[index] for key, matrices in parts.items()}, None)
        entry.stages = entry.rows = _lefko_stages(members, entry.shape[0])
        entry.metadata = {name: cells[index] for name, cells in labels.items()}
        telling = [str(cells[index]) for cells in labels.values() if len(set(cells)) > 1]
        entry.name, entry.place = " ".join(telling), f"$A[[{index + 1}]]"
        entries.append(entry)
    used = (*parts, "ahstages", "hstages", "agestages", "labels")
    return entries + _rest(members, used, "lefko3's own records")


def _lefko_stages(members: _Members, size: int) -> tuple[str, ...] | None:
    """A historical model's states are pairs of stages, and an age-by-stage model's have an age."""
    forms = {
        "hstages": ("{} after {}", "stage_2", "stage_1"),
        "agestages": ("{}, age {}", "stage", "age"),
        "ahstages": ("{}", "stage"),
    }
    for table, (form, *names) in forms.items():
        columns = columns_of(dict(members.get(table, NULL).members()), size)
        if set(names) <= columns.keys():
            return tuple(
                form.format(*row) for row in zip(*map(columns.__getitem__, names), strict=True)
            )
    return None


def _ipmr(value: RValue, members: _Members) -> list[Entry] | None:
    if not (kernels := dict(members.get("sub_kernels", NULL).members())):
        return None
    sets: dict[str, dict[str, RValue]] = {}
    for name, kernel in kernels.items():
        if match := _KERNEL.fullmatch(name):
            sets.setdefault(match[2] or "", {})[_KERNEL_PARTS[match[1]]] = kernel
    entries = [_model(parts, None) for parts in sets.values()]
    whole = all({"survival", "fecundity"} <= parts.keys() for parts in sets.values())
    general = any(name.startswith("general") for name in value.classes)
    if general or not whole or sum(map(len, sets.values())) < len(kernels):
        error = FileError(
            f"This ipmr model has the sub-kernels {quoted(kernels)}. Only P, F and C over one "
            "state are read. Put them together with ipmr's make_iter_kernel(), and save that."
        )
        return [Entry({}, place="$sub_kernels", error=error)]
    for name, entry in zip(sets, entries, strict=True):
        entry.name, entry.place = name, f"$sub_kernels {name}".strip()
    return entries + _rest(members, ("sub_kernels",), "ipmr's own records")


PACKAGES: tuple[Callable[[RValue, _Members], list[Entry] | None], ...] = (_compadre, _lefko, _ipmr)
