"""What a user can choose about draws, and where a model's draws come from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypedDict

import numpy as np

from ..errors import ModelError, OptionError
from ..loops.loop_list import LoopList
from ..loops.options import DEFAULTS
from ..loops.shared import MOST_OF_A_PARTIAL_LIST
from ..loops.steps import Path
from ..models import BaseModel, as_model
from ..models.base import changed
from ..models.draws import Drawn, Draws, drawn_parameters, draws_at, sample_draws
from ..models.matrix import Matrix
from ..models.sample import checked_sizes
from ..text.option_names import option
from ..values.options import refuse_unknown
from ..values.types import Array, Progress
from .deterministic import Analysis

CELLS_AT_ONCE = 1 << 22
_FEWEST, _MOST = 20, 10_000_000


@dataclass(frozen=True)
class SamplingOptions:
    """How models are drawn.

    Parameters
    ----------
    sample_size : int or sequence, optional
        How many individuals were followed: in every stage, or in each. A census needs none.
    offspring_sample_size : int or sequence, optional
        How many parents had their offspring counted, if that is another number.
    draws : int, optional
        How many models to draw; by default 2,000.
    level : float
        The share of the draws that an interval holds.
    seed : int
        For the draws.
    max_cycles : int
        Up to this many loops, all are followed. Beyond it, the 200 largest are.
    progress : callable, optional
        Called with (task, done, total) during long work.
    """

    sample_size: Any = None
    offspring_sample_size: Any = None
    draws: int | None = None
    level: float = 0.95
    seed: int = 0
    max_cycles: int = DEFAULTS.max_cycles
    progress: Progress | None = None

    @property
    def many(self) -> int:
        return 2000 if self.draws is None else int(self.draws)

    @property
    def name(self) -> str:
        return f"{100 * self.level:g}% sampling interval"

    def interval(self, draws: Array) -> Array:
        """The two ends, for each column."""
        quantile = np.nanquantile if np.isnan(draws).any() else np.quantile
        return np.asarray(quantile(draws, [(1 - self.level) / 2, (1 + self.level) / 2], axis=0)).T


class SamplingKeywords(TypedDict, total=False):
    sample_size: Any
    offspring_sample_size: Any
    draws: int | None
    level: float
    seed: int
    max_cycles: int
    progress: Progress | None


def sampling_options(keywords: Mapping[str, Any], may_be_none: bool = False) -> SamplingOptions:
    refuse_unknown(keywords, SamplingOptions.__dataclass_fields__, "draws")
    options = SamplingOptions(**keywords)
    if not isinstance(options.level, Real) or not 0 < options.level < 1:
        raise OptionError(f"Give {option('level')} a fraction such as 0.95, not {options.level!r}.")
    for name in ("draws", "seed", "max_cycles"):
        value = getattr(options, name) or 0
        if not isinstance(value, Real) or not 0 <= float(value) < 1e18 or value % 1:
            raise OptionError(f"Give {option(name)} a whole number, 0 or more, not {value!r}.")
    if not _FEWEST <= options.many <= _MOST and (options.many or not may_be_none):
        raise OptionError(f"Give {option('draws')} a number from {_FEWEST} to {_MOST:,}.")
    return options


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
        Matrix(m.definition, m.stages, model.parameters, m.name, sizes) for m in model.matrices
    ]
    return changed(model, matrices=matrices)


def draws_of(model: BaseModel, options: SamplingOptions, random: np.random.Generator) -> Draws:
    """From the sample sizes that were given, or else from what the model knows of its data."""
    sampled = any(matrix.sample for matrix in model.matrices)
    if sampled and model.parameters.errors and options.sample_size is None:
        raise ModelError(
            "The model has both sample sizes and standard errors, which would count the same "
            "uncertainty twice. Keep one kind."
        )
    parents = None
    if options.offspring_sample_size is not None:
        if not sampled or any(m.sample and m.sample.outcomes for m in model.matrices):
            raise OptionError(
                f"{option('offspring_sample_size')} goes with {option('sample_size')}."
            )
        for matrix in model.matrices:
            parents = checked_sizes(options.offspring_sample_size, matrix.stages, " of parents")
            if not parents.all():
                raise ModelError("Give every stage at least 1 as its sample size of parents.")
    if sampled:
        draws = sample_draws(model, random, parents)
        unused = ("The parameters' standard errors are not used.",) * bool(model.parameters.errors)
        return draws._replace(notes=draws.notes + unused)
    if not model.parameters.errors:
        raise OptionError(
            f"Intervals need to know how good the data are. Give {option('sample_size')}, read "
            f"the records with {option('census', True)}, give parameters an se in a model file, "
            f"or give your own draws with {option('as_draws', True)} or "
            f"{option('parameter_draws')}."
        )
    table = drawn_parameters(model.parameters, options.many, random)
    return draws_at(model, table, "of the parameters, by their standard errors")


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


def model_in(item: Any, what: str) -> BaseModel:
    """A model, or that of a result which has made no choice that the draws would lose."""
    if isinstance(item, Analysis) and (item._rivals or item._options.method != "canonical"):
        raise OptionError(f"{what} are for the canonical loops of a whole model. Give the model.")
    model = item.model if isinstance(item, Analysis) else as_model(item)
    require_fixed_years(model, what)
    return model
