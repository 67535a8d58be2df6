"""Many models that the data could as well have given, as stacks of matrices."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import ModelError, OptionError
from ..text.lists import quoted
from ..text.option_names import option
from ..values.types import Array, Mask
from .base import BaseModel
from .entries import Entries
from .matrix import KINDS, Matrix
from .parameters import Parameters

Random = np.random.Generator
Parts = dict[str, Array]
"""Stacks of one phase, under "rates" and, if the model is split, under each kind."""


class Drawn(NamedTuple):
    """Some draws. A draw with no finite rates has NaN."""

    phases: list[Parts]
    parameters: Sequence[Mapping[str, float]] = ()


class Draws(NamedTuple):
    """A source of draws."""

    take: Callable[[int, int], Drawn]
    """Gives those from a first to a last, and must be asked in order."""
    arcs: list[Mask]
    """Per phase, every arc that a draw can have."""
    how: str
    notes: tuple[str, ...] = ()

    def noting(self, note: str) -> "Draws":
        return self._replace(notes=(*self.notes, note))


def parts_of(matrix: Matrix, split: bool) -> Parts:
    return {"rates": matrix.rates, **(matrix.parts if split else {})}


def is_uncertain(model: BaseModel) -> bool:
    return bool(model.parameters.errors) or any(matrix.sample for matrix in model.matrices)


def stated_draws(models: Sequence[BaseModel], split: bool) -> Draws:
    """The user's own."""

    def take(first: int, last: int) -> Drawn:
        by_phase = zip(*(model.matrices for model in models[first:last]), strict=True)
        return Drawn([_stacked([parts_of(m, split) for m in phase]) for phase in by_phase])

    by_phase = zip(*(model.matrices for model in models), strict=True)
    arcs = [np.asarray(sum(matrix.rates for matrix in phase)) > 0 for phase in by_phase]
    return Draws(take, arcs, "that were given")


def _stacked(draws: Sequence[Parts]) -> Parts:
    return {key: np.array([parts[key] for parts in draws]) for key in draws[0]}


def draws_at(model: BaseModel, table: Mapping[str, Array], how: str) -> Draws:
    """`table` has a column of values for some of the parameters."""

    def values(first: int, last: int) -> list[dict[str, float]]:
        rows = zip(*(column[first:last].tolist() for column in table.values()), strict=True)
        return [{**model.parameters, **dict(zip(table, row, strict=True))} for row in rows]

    def take(first: int, last: int) -> Drawn:
        drawn = values(first, last)
        return Drawn([evaluated(m, drawn, model.is_split) for m in model.matrices], drawn)

    probed = take(0, 100).phases
    arcs = [
        possible_arcs(matrix) | (parts["rates"] > 0).any(axis=0)
        for matrix, parts in zip(model.matrices, probed, strict=True)
    ]
    fixed = [name for name in model.parameters if name not in table]
    draws = Draws(take, arcs, how)
    return draws.noting(f"Held fixed: {quoted(fixed, 20)}.") if fixed else draws


def possible_arcs(matrix: Matrix) -> Mask:
    arcs = matrix.rates > 0
    for entries in matrix.definition.values():
        for cell in entries.cells if isinstance(entries, Entries) else ():
            arcs[cell] = True
    return arcs


def evaluated(matrix: Matrix, values: Sequence[Mapping[str, float]], split: bool) -> Parts:
    """A matrix at each of many sets of parameters."""

    def at(entries: Array | Entries, parameters: Mapping[str, float]) -> Array:
        try:
            return entries.value(parameters) if isinstance(entries, Entries) else entries
        except ModelError:
            return np.full(matrix.rates.shape, np.nan)

    stacks = {
        key: np.array([at(entries, parameters) for parameters in values])
        for key, entries in matrix.definition.items()
    }
    zero = np.zeros((len(values), *matrix.rates.shape))
    parts = {kind: stacks.get(kind, zero) for kind in KINDS}
    rates = stacks["rates"] if "rates" in stacks else np.sum(list(parts.values()), axis=0)
    if "rates" in stacks and "survival" not in stacks:
        rest = rates - parts["fecundity"] - parts["clonal"]
        parts["survival"] = np.where(abs(rest) > 1e-15 * rates, rest, 0.0)
    return {"rates": rates, **(parts if split else {})}


def drawn_parameters(parameters: Parameters, many: int, random: Random) -> dict[str, Array]:
    """Each distribution has the value as its mean and the standard error as its spread."""
    table = {}
    for name, (se, distribution) in parameters.errors.items():
        mean = parameters[name]
        if distribution == "beta" and se:
            size = mean * (1 - mean) / se**2 - 1
            table[name] = random.beta(mean * size, (1 - mean) * size, many)
        elif distribution == "lognormal" and se:
            variance = np.log1p((se / mean) ** 2)
            table[name] = random.lognormal(np.log(mean) - variance / 2, variance**0.5, many)
        else:
            table[name] = random.normal(mean, se, many)
    return table


def sample_draws(model: BaseModel, random: Random, parents: Array | None = None) -> Draws:
    """Follow each sample again. `parents` are those whose offspring were counted, if others."""
    if not model.is_split:
        raise OptionError(
            "Fates and offspring are drawn in different ways, so the model must be split. Give "
            f"its reproduction with {option('fecundity')}."
        )

    def take(first: int, last: int) -> Drawn:
        return Drawn([_resampled(m, last - first, random, parents) for m in model.matrices])

    take(0, 0)
    samples = [matrix.sample for matrix in model.matrices if matrix.sample]
    members = [
        s for sample in samples for s in ([m.sample for _, m in sample.averaged] or [sample])
    ]
    how = "of fates and offspring, at the sample sizes"
    if all(sample.outcomes for sample in members):
        how = "of the census's individuals, within each stage"
    notes = ["A transition that was never seen is never drawn, so rare ones may be missing."]
    if fixed := [matrix.name for matrix in model.matrices if not matrix.sample]:
        notes.append(f"Held fixed, for want of sample sizes: {quoted(fixed)}.")
    return Draws(take, [matrix.rates > 0 for matrix in model.matrices], how, tuple(notes))


def _resampled(matrix: Matrix, many: int, random: Random, parents: Array | None) -> Parts:
    shape, sample = (many, *matrix.rates.shape), matrix.sample
    if not sample:
        return {key: np.broadcast_to(part, shape) for key, part in parts_of(matrix, True).items()}
    if sample.averaged:
        mean = {key: np.zeros(shape) for key in ("rates", *KINDS)}
        for weight, year in sample.averaged:
            for key, part in _resampled(year, many, random, parents).items():
                mean[key] += weight * part
        return mean
    parts = {kind: np.zeros(shape) for kind in KINDS}
    for stage, size in enumerate(sample.sizes.astype(int).tolist()):
        if sample.outcomes and size:
            seen = sample.outcomes[stage]
            # In parts, since each individual may have an outcome of its own.
            for rows in np.array_split(np.arange(many), 1 + many * len(seen.counts) // 2_000_000):
                counts = random.multinomial(size, seen.counts / size, len(rows)).astype(float)
                survival, fecundity = seen.rates(counts, shape[1])
                parts["survival"][rows, :, stage] = survival
                parts["fecundity"][rows, :, stage] = fecundity
            continue
        chances = _chances(matrix, stage, size)
        parts["survival"][..., stage] = random.multinomial(size, chances, many)[:, :-1] / max(
            size, 1
        )
        counted = size if parents is None else parents[stage]
        for kind in KINDS[1:]:
            expected = counted * matrix.parts[kind][:, stage]
            if matrix.parts[kind][:, stage].any():
                parts[kind][..., stage] = random.poisson(expected, shape[:2]) / counted
    return {"rates": np.sum(list(parts.values()), axis=0), **parts}


def _chances(matrix: Matrix, stage: int, size: int) -> Array:
    """Of each fate, with death last."""
    alive = matrix.parts["survival"][:, stage]
    place = f"'{matrix.stages[stage]}'" + (f" in '{matrix.name}'" if matrix.name else "")
    if alive.sum() > 1 + 1e-9:
        raise ModelError(
            f"Survival out of {place} sums to {alive.sum():.10g}, which no sample can give. "
            "Correct the column, or mark its reproduction as such."
        )
    if not size and matrix.rates[:, stage].any():
        raise ModelError(f"The stage {place} has rates, but a sample size of 0. Correct it.")
    return np.append(alive / max(alive.sum(), 1), max(1 - alive.sum(), 0))
