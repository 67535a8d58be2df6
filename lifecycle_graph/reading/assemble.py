"""Models from entries: one alone, or several as phases, environments or their mean."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._types import Array, ReadOnlyDict
from ..errors import LifeCycleError, MissingValuesError, OptionError, ShapeError
from ..models import BaseModel, Model, PeriodicModel, StochasticModel
from ..models.base import shared_parameters
from ..models.matrix import Matrix
from ..models.names import distinct
from ..models.stochastic import environment_fields
from ..wording import count, listing, quoted
from .entry import Entry
from .labels import automatic, better, keys, mismatch, order_of
from .parts import join

_SUMMARY = re.compile(r"(?<![a-z])(pooled|mean|average|avg)(?![a-z])", re.IGNORECASE)
_RESULT = re.compile(r"(?i)elasticit|sensitivit|standard (error|dev)|variance|\b(se|sd)\b")
_DEAD = re.compile(r"(?i)dead|deaths?|died")
_MOST_PLACES = 4


def with_parts(found: Mapping[str, list[Entry]]) -> list[Entry]:
    """Pair the matrices of separate survival, fecundity and clonal files, in order."""
    if len({len(entries) for entries in found.values()}) > 1:
        sizes = listing(f"{len(entries)} {key}" for key, entries in found.items())
        raise OptionError(f"There are {sizes} matrices. Give as many of each, in the same order.")
    sets = zip(*found.values(), strict=True)
    return [join(dict(zip(found, entries, strict=True))) for entries in sets]


def single(entry: Entry, inputs: tuple[str, ...]) -> BaseModel:
    if entry.model:
        return entry.model._replace(origin=entry.place, _inputs=inputs)
    try:
        entry = _in_order(entry, entry.stages)
        matrix, warnings = _matrix(entry, better(entry.stages, entry.rows), "", {})
        return Model._assemble(
            [matrix],
            title=entry.name,
            metadata=ReadOnlyDict(entry.metadata),
            origin=_origin([entry]),
            _reading_warnings=(*warnings, *mismatch(entry.rows, entry.stages)),
            _inputs=inputs,
        )
    except LifeCycleError as error:
        raise _placed(error, entry) from None


def combined(
    entries: list[Entry], way: str, chances: Mapping[str, Any], inputs: tuple[str, ...]
) -> BaseModel:
    first = entries[0].model
    if len(entries) == 1 and first and first.kind != "constant":
        return _recast(single(entries[0], inputs), way, chances)
    parameters = shared_parameters([entry.model for entry in entries], None)
    entries = _padded([_opened(entry) for entry in entries])
    names = distinct([entry.name for entry in entries])
    if way == "periodic":
        names = _shortened(names)
    matrices = []
    warnings: list[str] = []
    entries, labels = _aligned(entries, way)
    for name, entry, stages in zip(names, entries, labels, strict=True):
        try:
            matrix, own = _matrix(entry, stages, name, parameters)
        except LifeCycleError as error:
            raise _placed(error, entry) from None
        matrices.append(matrix)
        warnings += own
    following = [*entries[1:], entries[0]] if way == "periodic" else entries
    for entry, after in zip(entries, following, strict=True):
        warnings += mismatch(entry.rows, after.stages)
    warnings += _results_warnings(entries)
    if way != "periodic":
        warnings += _mixture_warnings(entries)
    fields = {
        "parameters": parameters,
        "origin": _origin(entries),
        "_reading_warnings": tuple(dict.fromkeys(warnings)),
        "_inputs": inputs,
    }
    if way == "periodic":
        return PeriodicModel._assemble(matrices, **fields)
    model = StochasticModel._assemble(matrices, **fields, **_environment(names, chances))
    return model if way == "stochastic" else _recast(model, way, {})


def _shortened(names: tuple[str, ...]) -> tuple[str, ...]:
    """Files called coral_winter and coral_summer give the phases winter and summer."""
    starts = (names[0][: match.end()] for match in re.finditer("^|[_ -]", names[0]))
    shared = max((start for start in starts if all(n.startswith(start) for n in names)), key=len)
    rest = tuple(name.removeprefix(shared) for name in names)
    return rest if len(names) > 1 and all(name[:2].isalpha() for name in rest) else names


def _environment(names: Sequence[str], chances: Mapping[str, Any]) -> dict[str, Any]:
    return environment_fields(
        names, *map(chances.get, ("probabilities", "environment", "sequence"))
    )


def _recast(model: BaseModel, way: str, chances: Mapping[str, Any]) -> BaseModel:
    if isinstance(model, StochasticModel) and way != "periodic":
        if chances:
            fresh = _environment([matrix.name for matrix in model.matrices], chances)
            model = model._replace(**{"environment": None, "sequence": None, **fresh})
        return model.mean()._replace(_inputs=model._inputs) if way == "mean" else model
    if model.kind != way:
        raise OptionError(
            f"The model file says that this model is {model.kind}: leave out --{way}."
        )
    return model


def _opened(entry: Entry) -> Entry:
    if not (model := entry.model):
        return entry
    if model.kind != "constant":
        raise OptionError(f"{entry.name} is a whole {model.kind} model, and cannot join others.")
    given: Any = model.matrices[0].definition
    return replace(entry, given=given, stages=model.stages, model=None)


def _padded(entries: list[Entry]) -> list[Entry]:
    """Lists of arcs leave out the stages that have none in a given year."""
    everything = tuple(dict.fromkeys(s for e in entries if e.sparse for s in e.stages or ()))
    fullest = max((e.stages or () for e in entries if e.sparse), key=len, default=())
    stages = fullest if len(fullest) == len(everything) else everything
    padded = []
    for entry in entries:
        if entry.sparse and entry.stages and entry.stages != stages:
            places = [stages.index(stage) for stage in entry.stages]
            given = {key: np.zeros((len(stages),) * 2) for key in entry.given}
            for key, matrix in entry.given.items():
                given[key][np.ix_(places, places)] = matrix
            entry = replace(entry, given=given, stages=stages, rows=stages)
        padded.append(entry)
    return padded


def _aligned(entries: list[Entry], way: str) -> tuple[list[Entry], list[tuple[str, ...] | None]]:
    """Put rows in the order of the columns that they lead to, and name each matrix's stages."""
    if way == "periodic":
        following = [*entries[1:], entries[0]]
        rows = [
            _in_order(entry, after.stages or entry.stages)
            for entry, after in zip(entries, following, strict=True)
        ]
        before = [rows[-1], *rows[:-1]]
        names = [better(e.stages, b.rows) for e, b in zip(rows, before, strict=True)]
        fitting = [
            n if n and len(n) == e.shape[1] else None for n, e in zip(names, rows, strict=True)
        ]
        return rows, fitting
    ordered = [_in_order(entry, entry.stages) for entry in entries]
    common = next(filter(None, (better(entry.stages, entry.rows) for entry in ordered)), None)
    for index, entry in enumerate(ordered):
        if order := order_of(entry.stages or entry.rows, common):
            given = {key: _taken(_taken(m, order, 0), order, 1) for key, m in entry.given.items()}
            ordered[index] = replace(entry, given=given, stages=common, rows=common)
    return ordered, [common if common and len(common) == e.shape[1] else None for e in ordered]


def _taken(matrix: Array, order: list[int], axis: int) -> Array:
    if not isinstance(matrix, np.ndarray):
        raise ShapeError("The model files list their stages in different orders. Use one order.")
    return matrix.take(order, axis)


def _in_order(entry: Entry, wanted: tuple[str, ...] | None) -> Entry:
    square = not entry.given or entry.shape[0] == entry.shape[1]
    have = entry.rows or (entry.stages if square else None)
    if not (order := order_of(have, wanted)) or not have:
        return entry
    return replace(
        entry,
        given={key: _taken(matrix, order, 0) for key, matrix in entry.given.items()},
        rows=tuple(have[index] for index in order),
        details=(*entry.details, "rows put in the order of the columns"),
    )


def _matrix(
    entry: Entry, stages: tuple[str, ...] | None, name: str, parameters: Mapping[str, float]
) -> tuple[Matrix, tuple[str, ...]]:
    if entry.error:
        raise entry.error
    given, warnings = entry.given, entry.warnings
    if stages and len(stages) != entry.shape[1]:
        stages = None
    warnings += _dead_warnings(entry, stages or ())
    try:
        return Matrix(given, stages, parameters, name), warnings
    except LifeCycleError:
        if "rates" not in given or len(given) == 1:
            raise
    whole = Matrix({"rates": given["rates"]}, stages, parameters, name)
    known = {key: np.where(np.isnan(part), 0.0, part) for key, part in given.items()}
    with contextlib.suppress(LifeCycleError):
        # If the known parts already add up to the whole, the missing ones can only be 0.
        if (split := Matrix(known, stages, parameters, name)).parts:
            return split, warnings
    problem = (
        f"The parts of {entry.name} have missing or negative entries. The whole matrix is used, "
        "without the split."
    )
    return whole, (*warnings, problem)


def _dead_warnings(entry: Entry, stages: tuple[str, ...]) -> tuple[str, ...]:
    """Markov chains keep their dead, whose loop of rate 1 would hide a decline."""
    if not stages or not _DEAD.fullmatch(stages[-1]):
        return ()
    if not any(isinstance(m, np.ndarray) and m[-1, -1] > 0 for m in entry.given.values()):
        return ()
    return (
        f"'{stages[-1]}' is counted as a stage of the population, with a loop of its own. Leave "
        "out its row and column, as with --range.",
    )


def _placed(error: LifeCycleError, entry: Entry) -> LifeCycleError:
    hint = ""
    if isinstance(error, MissingValuesError) and "is missing" in str(error):
        hint = " If every NA means 0, say so with --na-as-zero."
    elif isinstance(error, ShapeError) and "not square" in str(error) and entry.details:
        hint = " If some rows or columns are not rates, give --range or --labels."
    return type(error)(f"In {entry.place or entry.name}: {error}{hint}")


def _origin(entries: Sequence[Entry]) -> str:
    places = [entry.place or entry.name for entry in entries]
    if len(places) > _MOST_PLACES:
        places = [f"{len(places):,} matrices, from {places[0]} to {places[-1]}"]
    details = dict.fromkeys(detail for entry in entries for detail in entry.details)
    return "; ".join([*places, *details]) + "."


def _results_warnings(entries: list[Entry]) -> list[str]:
    results = [entry.name for entry in entries if _RESULT.search(entry.name)]
    if not 0 < len(results) < len(entries):
        return []
    return [
        f"{quoted(results)} may hold results, not rates, but is used as a projection matrix. Leave "
        "it out with --select."
    ]


def _mixture_warnings(entries: list[Entry]) -> list[str]:
    found = []
    words = [
        " ".join([e.name, *(str(v) for v in e.metadata.values() if len(str(v)) < 12)])
        for e in entries
    ]
    summaries = [e.name for e, text in zip(entries, words, strict=True) if _SUMMARY.search(text)]
    if 0 < len(summaries) < len(entries):
        found.append(
            f"{count(len(summaries), 'matrix looks', 'matrices look')} like a pooled or mean "
            f"matrix, not a year: {quoted(summaries)}. It is counted as a year; leave it out "
            "with --select."
        )
    named = [e.stages for e in entries if e.stages and not automatic(e.stages)]
    if other := next((own for own in named if keys(own) != keys(named[0])), None):
        found.append(
            f"The matrices name their stages differently: {quoted(named[0])}, but also "
            f"{quoted(other)}. They are matched by position."
        )
    return found
