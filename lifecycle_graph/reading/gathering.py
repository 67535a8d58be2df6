"""The entries of all the files that were named: placed, joined, adjusted and selected."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import FileError, ModelError, OptionError, placed
from ..files import opened, size_of
from ..models.matrix import KINDS
from ..stages.labels import marked_heads
from ..text.lists import count
from ..text.numbers import number
from ..text.option_names import option
from .accounting import accounted, mark_suspects
from .assemble import with_parts
from .built_in import EXAMPLE, example_content, example_names
from .entry import Entry
from .field.pooling import pooled_censuses
from .field.tables import field_data_among
from .formats.recognition import entries_in
from .limits import MAX_FILE_BYTES, without_collection
from .options import ReadOptions, Sources, from_field
from .parts import joined
from .selection import Numbered, selected, selected_from_field, split_wishes

_FOR_SOME_FORMATS = ("decimal", "delimiter", "encoding")


@without_collection()
def gather(
    source: Sources,
    options: ReadOptions,
    as_phases: bool = False,
    unread: list[FileError] | None = None,
    pooled: bool = False,
) -> tuple[Numbered, tuple[str, ...]]:
    """The entries, and the files. Given `unread`, a bad file among several is only noted."""
    parts = {kind: options.get(kind) for kind in KINDS}
    names = {
        key: listed
        for key, files in {"rates": source, **parts}.items()
        if (listed := _names(files))
    }
    if not names:
        raise OptionError("Give a file to read, - for standard input, or example:NAME.")
    whole = list(names) == ["rates"]
    used: set[str] = set()
    found: dict[str, list[Entry]] = {key: [] for key in names}
    for key, files in names.items():
        for name in files:
            try:
                found[key] += _entries(name, options, used, as_phases)
            except (FileError, ModelError) as error:
                if unread is None or len(files) < 2 or not whole or options["select"]:
                    raise
                unread += [error] if isinstance(error, FileError) else []
                found[key].append(Entry({}, name, error=error))
    for keyword in _FOR_SOME_FORMATS:
        if options.get(keyword) is not None and keyword not in used:
            raise OptionError(
                f"{option(keyword)} does not apply to this kind of file. Leave it out."
            )
    entries = found["rates"] if whole else with_parts(found)
    if options["census"]:
        picks = split_wishes(options["select"])[0]
        join = bool(options["by"]) or (pooled and not picks)
        entries = pooled_censuses(entries, join, as_phases)
    # Suspects come last, so that they take no matrix's position.
    entries.sort(key=lambda entry: entry.suspect)
    inputs = (os.path.abspath(os.path.expanduser(n)) for files in names.values() for n in files)
    choose = selected_from_field if from_field(options) else selected
    return choose(entries, options["select"]), tuple(inputs)


def _names(source: Any) -> list[str]:
    items = source if isinstance(source, list | tuple) else [source]
    if not all(isinstance(item, str | os.PathLike) for item in items):
        raise OptionError("Give the names of files. A matrix in memory goes to Model().")
    return [os.fspath(item) for item in items]


def _entries(name: str, options: ReadOptions, used: set[str], as_phases: bool) -> list[Entry]:
    label = "standard input" if name == "-" else name
    data = content(name)
    with placed(f"In {label}"):
        entries = entries_in(data, name, options, used)
        if from_field(options):
            entries = field_data_among(entries, options)
        else:
            mark_suspects(entries)
            entries = joined(entries, as_phases)
        entries = accounted(entries)
    matrices = sum(not entry.suspect for entry in entries)
    for position, entry in enumerate(entries, 1):
        entry.file_name = Path(label).stem
        entry.place = ", ".join(filter(None, [label, entry.place]))
        if not entry.name or (matrices == 1 and entry.captioned):
            entry.name = Path(label).stem + (f" {position}" if matrices > 1 else "")
    if name.startswith(EXAMPLE):
        entries[0].place = ""
    return [_adjusted(entry, options) for entry in entries]


def content(name: str) -> bytes:
    path = os.path.expanduser(name)
    if name.startswith(EXAMPLE):
        return example_content(name.removeprefix(EXAMPLE))
    try:
        size = size_of(path)
        with opened(path) as file:
            data = file.read(size or MAX_FILE_BYTES + 1) if size <= MAX_FILE_BYTES else None
    except (OSError, ValueError) as error:
        hint = f"Did you mean example:{name}?" if name in example_names() else "Check the name."
        problem = getattr(error, "strerror", None) or error
        raise FileError(f"Cannot read '{name}': {problem}. {hint}") from None
    if data is None or len(data) > MAX_FILE_BYTES:
        raise FileError(f"'{name}' is over the limit of {MAX_FILE_BYTES >> 20} MB. Split it up.")
    return data


def _adjusted(entry: Entry, options: ReadOptions) -> Entry:
    if entry.from_field:
        return entry
    if entry.model and options["transpose"]:
        raise OptionError(f"{entry.place or entry.name} is a model file: its columns are 'from'.")
    if options["na_as_zero"]:
        gaps = {key: np.isnan(entry.numbers(key)) for key in entry.arrays}
        entry = _zeroed(entry, gaps, "missing value", "")
    if options["negative_as_zero"] and entry.arrays:
        lowest = min(np.nan_to_num(entry.numbers(key)).min(initial=0) for key in entry.arrays)
        below = {key: entry.numbers(key) < 0 for key in entry.arrays}
        entry = _zeroed(entry, below, "negative value", f", down to {number(lowest)},")
    if heads := marked_heads(entry.rows, entry.stages):
        entry = replace(entry, stages=heads, from_in_rows="stated")
    elif heads := marked_heads(entry.stages, entry.rows):
        entry = replace(entry, rows=heads)
    if entry.from_in_rows and not options["transpose"]:
        entry.warnings += (_rows_are_from(entry),)
    if options["transpose"] or entry.from_in_rows == "stated":
        entry = replace(
            entry,
            arrays={key: matrix.T for key, matrix in entry.arrays.items()},
            stages=entry.rows,
            rows=entry.stages,
            details=(*entry.details, "transposed, so that the file's rows are 'from'"),
        )
    return entry


def _zeroed(entry: Entry, cells: dict[str, np.ndarray], noun: str, remark: str) -> Entry:
    if not (many := sum(int(mask.sum()) for mask in cells.values())):
        return entry
    return replace(
        entry,
        arrays={key: np.where(cells[key], 0.0, matrix) for key, matrix in entry.arrays.items()},
        details=(*entry.details, f"{count(many, noun)}{remark} read as 0"),
    )


def _rows_are_from(entry: Entry) -> str:
    if entry.from_in_rows == "stated":
        return (
            f"The headings of {entry.place} say that its rows are 'from' and its columns 'to', so "
            f"it was transposed. {option('transpose', True)} confirms this; if it is wrong, "
            "correct the headings."
        )
    return (
        f"A heading of {entry.place} suggests that its rows are 'from', but its columns were read "
        f"as 'from'. If the rows are, give {option('transpose', True)}."
    )
