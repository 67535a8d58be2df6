"""`read`, `read_all` and the built-in examples."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._types import FilePath
from ..errors import FileError, LifeCycleError, OptionError, warn
from ..models import BaseModel, UnusableModel
from ..wording import count, quoted
from .assemble import combined, single, with_parts
from .entry import MAX_FILE_BYTES, Entry, ReadOptions
from .formats import entries_in
from .selection import catalogue, selected

_EXAMPLES = Path(__file__).parent.parent / "data"
_EXAMPLE = "example:"
_ROWS_ARE_FROM = {
    "stated": "The headings of {} say that its rows are 'from' and its columns 'to', so it was "
    "transposed. --transpose confirms this; --range with --labels both reads it as it stands.",
    "hinted": "A heading of {} suggests that its rows are 'from', but its columns were read as "
    "'from'. If the rows are, give --transpose.",
}

Sources = FilePath | Sequence[FilePath]


def examples() -> list[str]:
    """The names of the built-in models."""
    return sorted(path.stem for path in _EXAMPLES.glob("*.toml"))


def example(name: str) -> BaseModel:
    """A published model, with its citation in `source`.

    >>> example("coral").size
    '2 phases of 5 stages'
    """
    return read(f"{_EXAMPLE}{name}")


def read(
    source: Sources = (),
    *,
    select: Any = (),
    periodic: bool = False,
    stochastic: bool = False,
    mean: bool = False,
    probabilities: Sequence[float] | None = None,
    environment: Any = None,
    sequence: Any = None,
    survival: Sources = (),
    fecundity: Sources = (),
    clonal: Sources = (),
    **options: Any,
) -> BaseModel:
    """One model from a file or a list of them, "-" (standard input) or "example:NAME".

    Several matrices need `periodic`, `stochastic` (with `probabilities`, `environment` or
    `sequence`), `mean`, or a `select` that leaves one: a position from 1, a name, "COLUMN=VALUE",
    or a list of those. `survival`, `fecundity` and `clonal` are files of the parts. The other
    options settle how a file is read: `sheet`, `range`, `column`, `labels`, `decimal`,
    `delimiter`, `encoding`, `na_as_zero` and `transpose`.
    """
    chances = {"probabilities": probabilities, "environment": environment, "sequence": sequence}
    chances = {key: value for key, value in chances.items() if value is not None}
    ways = {"periodic": periodic, "stochastic": stochastic or chances, "mean": mean}
    if mean and not stochastic:
        del ways["stochastic"]
    if len(wanted := [way for way, asked in ways.items() if asked]) > 1:
        raise OptionError("Choose only one of periodic, stochastic and mean.")
    parts = {"survival": survival, "fecundity": fecundity, "clonal": clonal}
    numbered, inputs = _gather(source, parts, select, ReadOptions.of(options))
    entries = [entry for _, entry in numbered]
    if wanted:
        model = combined(entries, wanted[0], chances, inputs)
    elif len(entries) == 1:
        model = single(entries[0], inputs)
    else:
        raise OptionError(
            f"There are {len(entries):,} matrices:\n{catalogue(numbered)}\nSay what they are with "
            "--periodic (seasons, in order), --stochastic (random years) or --mean, or pick one "
            "with --select (a position, a name or COLUMN=VALUE). In Python: periodic=True, "
            "stochastic=True, mean=True, select=, or read_all."
        )
    warn(*model.warnings)
    return model


def read_all(
    source: Sources = (),
    *,
    select: Any = (),
    survival: Sources = (),
    fecundity: Sources = (),
    clonal: Sources = (),
    **options: Any,
) -> list[BaseModel | UnusableModel]:
    """Every model in the files, in order, with the options of `read`.

    A matrix that makes no model keeps its place as an `UnusableModel`. Warnings are not raised:
    each model has its own in `warnings`.
    """
    parts = {"survival": survival, "fecundity": fecundity, "clonal": clonal}
    numbered, inputs = _gather(source, parts, select, ReadOptions.of(options))
    models: list[BaseModel | UnusableModel] = []
    for _, entry in numbered:
        try:
            models.append(single(entry, inputs))
        except LifeCycleError as error:
            models.append(UnusableModel(entry.name, entry.metadata, error.with_traceback(None)))
    return models


def _gather(
    source: Sources, parts: dict[str, Sources], select: Any, options: ReadOptions
) -> tuple[list[tuple[int, Entry]], tuple[str, ...]]:
    names = {key: _names(given) for key, given in {"rates": source, **parts}.items()}
    found = {
        key: [entry for name in own for entry in _entries(name, options)]
        for key, own in names.items()
        if own
    }
    if not found:
        raise OptionError("Give a file to read, - for standard input, or example:NAME.")
    entries = found["rates"] if list(found) == ["rates"] else with_parts(found)
    inputs = tuple(os.path.abspath(os.path.expanduser(n)) for own in names.values() for n in own)
    return selected(entries, select), inputs


def _names(given: Any) -> list[str]:
    items = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(item, str | os.PathLike) for item in items):
        raise OptionError("Give the names of files. A matrix in memory goes to Model().")
    return [os.fspath(item) for item in items]


def _entries(name: str, options: ReadOptions) -> list[Entry]:
    label = "standard input" if name == "-" else name
    data = _content(name)
    try:
        entries = entries_in(data, name, options)
    except LifeCycleError as error:
        raise type(error)(f"In {label}: {error}") from None
    for number, entry in enumerate(entries, 1):
        entry.place = ", ".join(filter(None, [label, entry.place]))
        if not entry.name or (len(entries) == 1 and entry.captioned):
            entry.name = Path(label).stem + (f" {number}" if len(entries) > 1 else "")
    if name.startswith(_EXAMPLE):
        entries[0].place = ""
    return [_adjusted(entry, options) for entry in entries]


def _content(name: str) -> bytes:
    path = Path(os.path.expanduser(name))
    if name.startswith(_EXAMPLE):
        stem = name.removeprefix(_EXAMPLE).lower().replace("_", "-")
        if stem not in examples():
            raise OptionError(f"There is no example {stem!r}. There are {quoted(examples(), 20)}.")
        path = _EXAMPLES / f"{stem}.toml"
    try:
        if name == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        elif path.stat().st_size <= MAX_FILE_BYTES:
            with path.open("rb") as file:
                data = file.read(path.stat().st_size or MAX_FILE_BYTES + 1)
        else:
            data = None
    except (OSError, ValueError) as error:
        hint = f"Did you mean example:{name}?" if name in examples() else "Check the name."
        problem = getattr(error, "strerror", None) or error
        raise FileError(f"Cannot read '{name}': {problem}. {hint}") from None
    if data is None or len(data) > MAX_FILE_BYTES:
        raise FileError(f"'{name}' is over the limit of {MAX_FILE_BYTES >> 20} MB. Split it up.")
    return data


def _adjusted(entry: Entry, options: ReadOptions) -> Entry:
    if entry.model and options.transpose:
        raise OptionError(f"{entry.place or entry.name} is a model file: its columns are 'from'.")
    if options.na_as_zero and (gaps := sum(int(np.isnan(m).sum()) for m in entry.given.values())):
        entry = replace(
            entry,
            given={key: np.where(np.isnan(m), 0.0, m) for key, m in entry.given.items()},
            details=(*entry.details, f"{count(gaps, 'missing value')} read as 0"),
        )
    if entry.from_in_rows and not options.transpose:
        entry.warnings += (_ROWS_ARE_FROM[entry.from_in_rows].format(entry.place),)
    if options.transpose or entry.from_in_rows == "stated":
        entry = replace(
            entry,
            given={key: matrix.T for key, matrix in entry.given.items()},
            stages=entry.rows,
            rows=entry.stages,
            details=(*entry.details, "transposed, so that the file's rows are 'from'"),
        )
    return entry
