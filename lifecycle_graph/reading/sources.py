"""`read`, `read_all` and the built-in examples."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, Unpack, overload

from ..errors import FileError, LifeCycleError, OptionError, warn
from ..models import BaseModel, Model, PeriodicModel, StochasticModel, UnusableModel, as_model
from ..models.base import changed, with_stage_marks
from ..models.step import checked_step, in_years
from ..stages.names import distinct
from ..text.lists import quoted
from ..text.option_names import option
from ..values.immutable import ReadOnlyDict
from ..values.options import spelled_out
from ..values.types import MatrixLike
from .assemble import combined, mean_of_years, single
from .built_in import EXAMPLE, example_names
from .doubts import doubt_elasticities, doubt_spreads, doubt_values
from .entry import Entry
from .field.life_tables import AGES_AS_YEARS
from .gathering import gather
from .limits import without_collection
from .options import ReadOptions, Sources, by_columns, from_field, read_options
from .parts import doubt_lone_parts
from .patches import chances_in, joined_patches
from .selection import catalogue, divided, picks_by_name
from .years import doubt_seasons, seasonal_years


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
def example(name: Literal["hudsonia", "lobularia", "oilseed-rape"]) -> StochasticModel: ...
@overload
def example(name: Literal["annual-plant", "coral", "foxtail", "two-season"]) -> PeriodicModel: ...
@overload
def example(
    name: Literal["collinsia", "ice-plant", "killer-whale", "loggerhead", "teasel"],
) -> Model: ...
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


@spelled_out
def read(
    source: Sources = (),
    *,
    periodic: bool = False,
    stochastic: bool = False,
    mean: bool = False,
    probabilities: Any = None,
    environment: MatrixLike = None,
    sequence: Any = None,
    year: str | None = None,
    patches: bool | Mapping[str, Any] = False,
    movement: MatrixLike = None,
    movers: Any = None,
    **options: Unpack[ReadOptions],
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
    year : str, optional
        With both `periodic` and `stochastic` (or `mean`), the matrices are seasons in random years,
        and this column gives each one's year. Several periodic model files need only `stochastic`.
    patches : bool or dict
        The matrices are patches, which `from_patches` joins. A dict is the same as `patch`.
    movement, movers : optional
        As for `from_patches`.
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
    if stochastic and mean:
        raise OptionError(
            f"Choose only one of {option('stochastic', True)} and {option('mean', True)}."
        )
    random = "mean" if mean else "stochastic" if stochastic or chances else ""
    way = random or ("periodic" if periodic else "")
    if year and not (periodic and random):
        raise OptionError(
            f"{option('year')} is for seasons in random years. Give {option('periodic', True)} and "
            f"{option('stochastic', True)} too."
        )
    if isinstance(patches, Mapping):
        options["patch"], patches = patches, False
    reading = read_options(options)
    if patches:
        if way or reading["patch"]:
            raise OptionError(
                f"With {option('patches', True)}, each matrix or model file is one patch. Leave "
                f"out {option(way, True) if way else option('patch')}."
            )
        return _of_patches(source, reading, movement, movers)
    if movement is not None or movers is not None:
        stated = "movers" if movement is None else "movement"
        raise OptionError(f"{option(stated)} needs {option('patches', True)}.")
    numbered, inputs = gather(source, reading, as_phases=periodic, pooled=not way)
    if isinstance(environment, str | os.PathLike):
        chances["environment"] = chain = chances_in(environment)
        inputs += chain.provenance.inputs
    entries = [entry for _, entry in numbered]
    if not way and sum(not entry.suspect for entry in entries) == 1:
        entries = [entry for entry in entries if not entry.suspect]
    _doubt(entries, reading, periodic, refuse=bool(way) and not picks_by_name(reading["select"]))
    if reading["by"] and not from_field(reading):
        entries = _averaged(entries, reading, inputs)
        numbered = list(enumerate(entries, 1))
    whole = [entry.model for entry in entries if entry.model and entry.model.has_seasons]
    if random and (len(entries) > 1 if whole else periodic):
        years = seasonal_years(entries, year, chances, inputs)
        model: BaseModel = mean_of_years(years) if mean else years
    elif way:
        if way == "periodic" and len(varying := _varying(entries, reading)) > 1:
            raise OptionError(
                f"Both {quoted(varying)} vary, so these are not the phases of one cycle. Keep one "
                f"value of '{varying[0]}' with {option('select')}."
            )
        entries[0].warnings += tuple(doubt_seasons(entries)) if random else ()
        model = combined(entries, way, chances, inputs)
    elif len(entries) == 1:
        model = single(entries[0], inputs)
    else:
        raise OptionError(
            f"There are {len(entries):,} matrices:\n{catalogue(numbered)}\nSay what they are with "
            f"{option('periodic', True)} (seasons, in order), {option('stochastic', True)} (random "
            f"years) or {option('mean', True)}, or pick one with {option('select')} (a position, a "
            "name or COLUMN=VALUE)."
        )
    model = as_described(model, reading)
    warn(*model.warnings)
    return model


@spelled_out
def read_all(
    source: Sources = (), **options: Unpack[ReadOptions]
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


@without_collection()
def _models(
    source: Sources, options: ReadOptions, unread: list[FileError] | None
) -> list[BaseModel | UnusableModel]:
    numbered, inputs = gather(source, options, unread=unread)
    entries = [entry for _, entry in numbered]
    _doubt(entries, options, as_phases=False, refuse=False)
    models: list[BaseModel | UnusableModel] = []
    checked_step(options["step"])
    averaging = options["by"] and not from_field(options)
    for entry in _averaged(entries, options, inputs) if averaging else entries:
        try:
            models.append(as_described(single(entry, inputs), options))
        except LifeCycleError as error:
            models.append(UnusableModel(entry.name, entry.metadata, error.with_traceback(None)))
    return models


def as_described(model: BaseModel, options: ReadOptions) -> BaseModel:
    """With what the options say of it, beyond how to read it."""
    if options["next_generation"] and not isinstance(model, Model):
        raise OptionError(
            f"{option('next_generation', True)} is for one matrix, not a {model.kind} model."
        )
    if options["next_generation"]:
        model = changed(model, next_generation=True)
    if options["dormant"] is not None or options["patch"]:
        model = with_stage_marks(model, options["dormant"], options["patch"])
    return model if options["step"] is None else _with_step(model, options["step"])


def _with_step(model: BaseModel, wanted: str | float) -> BaseModel:
    step, provenance = checked_step(wanted), model.provenance
    if model.step and not math.isclose(in_years(step), in_years(model.step), rel_tol=0.02):
        # A life table's ages are taken as years only for want of a unit.
        guessed = AGES_AS_YEARS in model.origin and str(step).split()[0] == model.step.split()[0]
        if not guessed:
            doubt = (
                f"The file has a step of {model.step}, but {option('step', step)} is used. Leave "
                "that out to keep the file's."
            )
            provenance = provenance._replace(warnings=(*provenance.warnings, doubt))
    origin = provenance.origin.replace(f"; {AGES_AS_YEARS}", "")
    return changed(model, stated_step=step, provenance=provenance._replace(origin=origin))


def _of_patches(source: Sources, options: ReadOptions, movement: Any, movers: Any) -> BaseModel:
    models = list(map(as_model, _models(source, options, None)))
    titles, files = [m.title for m in models], [m.provenance.file_name for m in models]
    names = titles if len(set(titles)) == len(titles) and all(titles) else distinct(files)
    model = joined_patches(dict(zip(names, models, strict=True)), movement, movers)
    warn(*model.warnings)
    return model


def _averaged(entries: list[Entry], options: ReadOptions, inputs: tuple[str, ...]) -> list[Entry]:
    """The mean of the matrices that share their values in some columns."""
    means = []
    for values, members in divided(entries, by_columns(options)).items():
        name = " ".join(values)
        metadata = ReadOnlyDict(zip(by_columns(options), values, strict=True))
        if len(members) == 1:
            means.append(replace(members[0], name=name))
            continue
        try:
            members[0].warnings += tuple(doubt_seasons(members))
            model = changed(combined(members, "mean", {}, inputs), title=name, metadata=metadata)
            place, doubts = f"the mean of {model.origin.rstrip('.')}", model.provenance.warnings
            means.append(
                Entry({}, name, metadata=metadata, model=model, place=place, warnings=doubts)
            )
        except LifeCycleError as error:
            means.append(Entry({}, name, metadata=metadata, error=error))
    return means


def _varying(entries: list[Entry], options: ReadOptions) -> list[str]:
    """Years that follow one another do make one long cycle."""
    columns = (name for name in by_columns(options) if "year" not in name.casefold())
    return [column for column in columns if len(divided(entries, [column])) > 1]


def _doubt(entries: list[Entry], options: ReadOptions, as_phases: bool, refuse: bool) -> None:
    if from_field(options):
        return
    doubt_spreads(entries, refuse)
    if options["next_generation"]:
        return
    if not as_phases:
        doubt_lone_parts(entries)
    for cycle in [entries] if as_phases else ([entry] for entry in entries):
        doubt_elasticities(cycle)
    for entry in entries:
        ours, first = entry.stages or (), entries[0].stages or ()
        reordered = ours != first and set(ours) == set(first)
        doubt_values(entry, as_phases, options["transpose"], not reordered)
