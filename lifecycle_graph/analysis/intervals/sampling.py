"""Where a model's draws come from, and the interval that they give."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ...errors import ModelError, OptionError
from ...loops.loop_list import LoopList
from ...loops.shared import MOST_OF_A_PARTIAL_LIST
from ...loops.steps import Path
from ...models import BaseModel, as_model
from ...models.base import changed
from ...models.draws import Drawn, Draws, drawn_parameters, draws_at
from ...models.entries import Entries
from ...models.matrix import Matrix
from ...models.patches import is_movement
from ...models.sample import checked_sizes
from ...models.sample_draws import is_of_a_census, sample_draws
from ...text.numbers import percent
from ...text.option_names import option
from ...values.types import Array, Progress
from ..growth.analysis import Analysis
from .options import SamplingOptions, draws_wanted

CELLS_AT_ONCE = 1 << 22


def interval_name(level: float) -> str:
    return f"{100 * level:g}% sampling interval"


def ends_of(draws: Array, level: float) -> Array:
    """The two ends of each column's interval."""
    quantile = np.nanquantile if np.isnan(draws).any() else np.quantile
    return np.asarray(quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0)).T


def require_fixed_years(model: BaseModel, what: str) -> None:
    if model.has_random_years:
        raise OptionError(
            f"{what} are for constant and periodic models, and this one has random years. Use its "
            f"mean ({option('mean', True)}), or one year ({option('select')})."
        )


def with_sample_size(model: BaseModel, sizes: Any) -> BaseModel:
    if sizes is None:
        return model
    if any(m.sample and (m.sample.outcomes or m.sample.averaged) for m in model.matrices):
        raise OptionError(f"A census has its own sample sizes. Leave out {option('sample_size')}.")
    matrices = [
        m
        if is_movement(model, m)
        else Matrix(m.definition, m.stages, model.parameters, m.name, sizes)
        for m in model.matrices
    ]
    return changed(model, matrices=matrices)


def draws_of(model: BaseModel, options: SamplingOptions, random: np.random.Generator) -> Draws:
    """From the sample sizes that were given, or else from what the model knows of its data."""
    sampled = any(matrix.sample for matrix in model.matrices)
    if sampled and model.parameters.errors and options["sample_size"] is None:
        raise ModelError(
            "The model has both sample sizes and standard errors, which would count the same "
            "uncertainty twice. Keep one kind."
        )
    parents: list[Array | None] = [None] * len(model.matrices)
    if (counted := options["offspring_sample_size"]) is not None:
        if not sampled or any(map(is_of_a_census, model.matrices)):
            raise OptionError(
                f"{option('offspring_sample_size')} goes with {option('sample_size')}, and not "
                "with a census, which has its own."
            )
        parents = [checked_sizes(counted, m.stages, " of parents") for m in model.matrices]
        if not all(np.all(sizes) for sizes in parents):
            raise ModelError("Give every stage at least 1 as its sample size of parents.")
    if sampled:
        draws = sample_draws(model, random, parents, options["resample"])
        unused = "The parameters' standard errors are not used."
        return draws.noting(unused) if model.parameters.errors else draws
    if not model.parameters.errors:
        raise OptionError(
            f"Intervals need to know how good the data are. Give {option('sample_size')}, read "
            f"the records with {option('census', True)}, give parameters an se in a model file, "
            f"or give your own draws with {option('as_draws', True)} or "
            f"{option('parameter_draws')}."
        )
    if options["resample"]:
        raise OptionError(f"{option('resample', True)} is for a census or sample sizes.")
    table = drawn_parameters(model.parameters, draws_wanted(options), random)
    draws = draws_at(model, table, "of the parameters, by their standard errors")
    for note in _chances_above_one(model, table):
        draws = draws.noting(note)
    return draws


def _chances_above_one(model: BaseModel, table: Mapping[str, Array]) -> Iterator[str]:
    for name, values in table.items():
        if not 0 < model.parameters[name] <= 1 or not (above := float((values > 1).mean())):
            continue
        # In a split model, a parameter that is no part of survival need be no chance.
        if not model.is_split or any(_in_survival(name, model, m) for m in model.matrices):
            yield (
                f"'{name}' is above 1 in {percent(above)} of the draws. If it is a chance, give it "
                'distribution = "beta".'
            )


def _in_survival(name: str, model: BaseModel, matrix: Matrix) -> bool:
    entries = matrix.definition.get("survival", matrix.definition.get("rates"))
    slopes = entries.derivative(model.parameters, name) if isinstance(entries, Entries) else 0
    return bool(np.any(slopes * matrix.parts["survival"]))


def in_parts(
    many: int, cells: int, task: str, progress: Progress | None
) -> Iterator[tuple[int, int]]:
    """Ranges of draws that are small enough to hold, given the numbers that each needs."""
    size = min(1000, max(1, CELLS_AT_ONCE // cells))
    for first in range(0, many, size):
        yield first, (last := min(first + size, many))
        if progress:
            progress(task, last, many)


def faulty(drawn: Drawn, arcs: Iterable[Any]) -> Any:
    """Which draws have a negative or undefined rate."""
    for parts, possible in zip(drawn.phases, arcs, strict=True):
        if (parts["rates"][:, ~possible] > 0).any():
            raise ModelError(
                "The model's function gives some draws new arcs. Write it as formulas."
            )
    stacks = (stack for parts in drawn.phases for stack in parts.values())
    return ~np.all([((stack >= 0) & (stack < np.inf)).all(axis=(1, 2)) for stack in stacks], axis=0)


def leading(loops: LoopList) -> list[Path]:
    return loops.paths[:MOST_OF_A_PARTIAL_LIST]


def model_in(item: Any, what: str, random_years: bool = False) -> BaseModel:
    """A model, or that of a result which has made no choice that the draws would lose."""
    if isinstance(item, Analysis) and (
        item.solution.rivals or item.options["method"] != "canonical"
    ):
        raise OptionError(f"{what} are for the canonical loops of a whole model. Give the model.")
    model = item.model if isinstance(item, Analysis) else as_model(item)
    if not random_years:
        require_fixed_years(model, what)
    return model
