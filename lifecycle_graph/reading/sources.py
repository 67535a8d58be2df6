"""`read`, `read_all` and the built-in examples."""

import os
from typing import Any, Literal, Unpack, overload

from .._types import FilePath, MatrixLike
from ..errors import FileError, LifeCycleError, OptionError, warn
from ..keywords import spelled_out
from ..models import BaseModel, Model, PeriodicModel, StochasticModel, UnusableModel
from ..spelling import option
from .assemble import combined, single
from .doubts import doubt_spreads, doubt_values
from .entry import Entry
from .gathering import EXAMPLE, example_names, gather
from .options import ReadKeywords, ReadOptions, Sources, read_options
from .parts import doubt_lone_parts
from .selection import catalogue, picks_by_name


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
    return example_names()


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
    return read(f"{EXAMPLE}{name}")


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
    or a `select` that leaves one. The model's `origin` says what was read, and its
    `left_out` what was not.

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
        How the years are drawn or weighted, as for `StochasticModel`. `environment` can be a file.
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
    reading = read_options(options)
    numbered, inputs = gather(source, reading, as_phases=periodic)
    if isinstance(environment, str | os.PathLike):
        chances["environment"] = chain = _environment(environment)
        inputs += chain.provenance.inputs
    entries = [entry for _, entry in numbered]
    if not wanted and sum(not entry.suspect for entry in entries) == 1:
        entries = [entry for entry in entries if not entry.suspect]
    _doubt(entries, reading, periodic, refuse=bool(wanted) and not picks_by_name(reading.select))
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
    return _models(source, read_options(options), None)


def read_each(
    sources: Sources, options: ReadOptions
) -> tuple[list[BaseModel | UnusableModel], list[FileError]]:
    """Like `read_all`, but one of several files that cannot be read is a faulty model."""
    unread: list[FileError] = []
    return _models(sources, options, unread), unread


def read_elasticities(source: Sources, options: ReadOptions) -> BaseModel:
    """As phases. They are no rates, so they are not doubted as rates would be."""
    numbered, inputs = gather(source, options, as_phases=True)
    model = combined([entry for _, entry in numbered], "periodic", {}, inputs)
    warn(*model.warnings)
    return model


def _models(
    source: Sources, options: ReadOptions, unread: list[FileError] | None
) -> list[BaseModel | UnusableModel]:
    numbered, inputs = gather(source, options, unread=unread)
    entries = [entry for _, entry in numbered]
    _doubt(entries, options, as_phases=False, refuse=False)
    models: list[BaseModel | UnusableModel] = []
    for entry in entries:
        try:
            models.append(single(entry, inputs))
        except LifeCycleError as error:
            models.append(UnusableModel(entry.name, entry.metadata, error.with_traceback(None)))
    return models


def _doubt(entries: list[Entry], options: ReadOptions, as_phases: bool, refuse: bool) -> None:
    doubt_spreads(entries, refuse)
    if not as_phases:
        doubt_lone_parts(entries)
    for entry in entries:
        ours, first = entry.stages or (), entries[0].stages or ()
        reordered = ours != first and set(ours) == set(first)
        doubt_values(entry, as_phases, options.transpose, not reordered)


def _environment(path: FilePath) -> BaseModel:
    numbered, inputs = gather(path, ReadOptions())
    if len(numbered) > 1:
        raise FileError(f"'{os.fspath(path)}' holds several matrices. Keep just the chances.")
    model = single(numbered[0][1], inputs)
    warn(*model.warnings)
    return model
