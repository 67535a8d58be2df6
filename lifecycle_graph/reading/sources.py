"""`read`, `read_all` and the built-in examples."""

import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Unpack, overload

import numpy as np

from .._types import MatrixLike
from ..errors import FileError, LifeCycleError, OptionError, warn
from ..keywords import spelled_out
from ..models import BaseModel, Model, PeriodicModel, StochasticModel, UnusableModel
from ..models.matrix import KINDS
from ..spelling import option
from ..wording import count, quoted
from .assemble import combined, single, with_parts
from .entry import Entry
from .formats.recognition import entries_in
from .limits import MAX_FILE_BYTES
from .options import ReadKeywords, ReadOptions, Sources, read_options
from .selection import catalogue, selected

_EXAMPLES = Path(__file__).parent.parent / "data"
_EXAMPLE = "example:"


def examples() -> list[str]:
    """The names of the built-in models.

    Returns
    -------
    list of str

    Examples
    --------
    >>> "teasel" in examples()
    True
    """
    return sorted(path.stem for path in _EXAMPLES.glob("*.toml"))


@overload
def example(name: Literal["hudsonia", "oilseed-rape"]) -> StochasticModel: ...
@overload
def example(name: Literal["annual-plant", "coral", "foxtail", "two-season"]) -> PeriodicModel: ...
@overload
def example(name: Literal["collinsia", "killer-whale", "loggerhead", "teasel"]) -> Model: ...
@overload
def example(name: str) -> BaseModel: ...
def example(name: str) -> BaseModel:
    """A published model, with its citation in `source`.

    Parameters
    ----------
    name : str
        One of `examples()`.

    Returns
    -------
    BaseModel

    Examples
    --------
    >>> example("coral").size
    '2 phases of 5 stages'
    """
    return read(f"{_EXAMPLE}{name}")


@spelled_out(ReadOptions)
def read(
    source: Sources = (),
    *,
    periodic: bool = False,
    stochastic: bool = False,
    mean: bool = False,
    probabilities: Any = None,
    environment: MatrixLike = None,
    sequence: Any = None,
    **options: Unpack[ReadKeywords],
) -> BaseModel:
    """Read one model from text, a workbook, R data, MATLAB or NumPy files, or a model file.

    Columns are "from" and rows are "to". Several matrices need `periodic`, `stochastic`, `mean`,
    or a `select` that leaves one. The model's `origin` says what was read.

    Parameters
    ----------
    source : path or sequence of paths
        Also "-" for standard input, or "example:NAME".
    periodic : bool
        The matrices are the phases of a cycle, in order of application.
    stochastic : bool
        They are random years.
    mean : bool
        Use their mean.
    probabilities, environment, sequence : optional
        How the years are drawn or weighted, as for `StochasticModel`.
    **options

    Returns
    -------
    BaseModel

    Examples
    --------
    >>> read("example:hudsonia", mean=True).size
    '6 stages'
    """
    chances = {"probabilities": probabilities, "environment": environment, "sequence": sequence}
    chances = {key: value for key, value in chances.items() if value is not None}
    ways = {"periodic": periodic, "stochastic": stochastic or chances, "mean": mean}
    if mean and not stochastic:
        del ways["stochastic"]
    if len(wanted := [way for way, asked in ways.items() if asked]) > 1:
        raise OptionError("Choose only one of periodic, stochastic and mean.")
    numbered, inputs = _gather(source, read_options(options))
    entries = [entry for _, entry in numbered]
    if wanted:
        model = combined(entries, wanted[0], chances, inputs)
    elif len(entries) == 1:
        model = single(entries[0], inputs)
    else:
        raise OptionError(
            f"There are {len(entries):,} matrices:\n{catalogue(numbered)}\nSay what they are with "
            f"{option('periodic', True)} (seasons, in order), {option('stochastic', True)} (random "
            f"years) or {option('mean', True)}, or pick one with {option('select')} (a position, a "
            "name or COLUMN=VALUE)."
        )
    warn(*model.warnings)
    return model


@spelled_out(ReadOptions)
def read_all(
    source: Sources = (), **options: Unpack[ReadKeywords]
) -> list[BaseModel | UnusableModel]:
    """Read every model in some files, such as a whole database.

    Warnings are not raised: each model has its own in `warnings`.

    Parameters
    ----------
    source : path or sequence of paths
        As for `read`.
    **options

    Returns
    -------
    list of BaseModel or UnusableModel
        In order. A matrix that makes no model keeps its place as an `UnusableModel`.

    Examples
    --------
    >>> [model.size for model in read_all(["example:teasel", "example:coral"])]
    ['6 stages', '2 phases of 5 stages']
    """
    numbered, inputs = _gather(source, read_options(options))
    models: list[BaseModel | UnusableModel] = []
    for _, entry in numbered:
        try:
            models.append(single(entry, inputs))
        except LifeCycleError as error:
            models.append(UnusableModel(entry.name, entry.metadata, error.with_traceback(None)))
    return models


def _gather(
    source: Sources, options: ReadOptions
) -> tuple[list[tuple[int, Entry]], tuple[str, ...]]:
    parts = {kind: getattr(options, kind) for kind in KINDS}
    names = {key: _names(files) for key, files in {"rates": source, **parts}.items()}
    found = {
        key: [entry for name in own for entry in _entries(name, options)]
        for key, own in names.items()
        if own
    }
    if not found:
        raise OptionError("Give a file to read, - for standard input, or example:NAME.")
    entries = found["rates"] if list(found) == ["rates"] else with_parts(found)
    inputs = tuple(os.path.abspath(os.path.expanduser(n)) for own in names.values() for n in own)
    return selected(entries, options.select), inputs


def _names(source: Any) -> list[str]:
    items = source if isinstance(source, list | tuple) else [source]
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
    if options.na_as_zero and (gaps := sum(int(np.isnan(m).sum()) for m in entry.arrays.values())):
        entry = replace(
            entry,
            arrays={key: np.where(np.isnan(m), 0.0, m) for key, m in entry.arrays.items()},
            details=(*entry.details, f"{count(gaps, 'missing value')} read as 0"),
        )
    if entry.from_in_rows and not options.transpose:
        entry.warnings += (_rows_are_from(entry),)
    if options.transpose or entry.from_in_rows == "stated":
        entry = replace(
            entry,
            arrays={key: matrix.T for key, matrix in entry.arrays.items()},
            stages=entry.rows,
            rows=entry.stages,
            details=(*entry.details, "transposed, so that the file's rows are 'from'"),
        )
    return entry


def _rows_are_from(entry: Entry) -> str:
    if entry.from_in_rows == "stated":
        return (
            f"The headings of {entry.place} say that its rows are 'from' and its columns 'to', so "
            f"it was transposed. {option('transpose', True)} confirms this; {option('range')} with "
            f"{option('labels', 'both')} reads it as it stands."
        )
    return (
        f"A heading of {entry.place} suggests that its rows are 'from', but its columns were read "
        f"as 'from'. If the rows are, give {option('transpose', True)}."
    )
