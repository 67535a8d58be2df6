"""Numbers over time, from a starting population."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ...errors import NumericalError, OptionError
from ...models import BaseModel, StochasticModel, as_model
from ...models.environment import draw_years
from ...stages.labels import positions, series_labels
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.immutable import read_only
from ...values.options import whole_number
from ...values.types import Array, MatrixLike
from ..result import Result

_MOST_NUMBERS = 10**7


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Result):
    """A population over time, as `project` returns it.

    Attributes
    ----------
    model : BaseModel
        What was projected.
    numbers : numpy.ndarray
        A row for the start and for each step (or whole cycle), and a column for each stage.
    years : tuple of str
        In random years, the kind of year that each step met.
    seed : int or None
        What drew those years.
    """

    model: BaseModel
    numbers: Array
    years: tuple[str, ...] = ()
    seed: int | None = None

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs

    @property
    def totals(self) -> Array:
        """The whole population at the start and after each step."""
        return np.asarray(self.numbers.sum(axis=1))

    def __repr__(self) -> str:
        return f"<Projection over {count(len(self.numbers) - 1, 'step')}>"


def project(
    model: BaseModel | MatrixLike, start: Any, steps: int = 50, *, seed: int = 0
) -> Projection:
    """Follow a starting population through time.

    Parameters
    ----------
    model : BaseModel or matrix
        With seasons, a step is a whole cycle. With random years, one sequence is drawn.
    start : sequence or dict
        The number in each stage. A dict need name only the stages that are not empty.
    steps : int
        How far to go.
    seed : int
        For the random years.

    Returns
    -------
    Projection

    Examples
    --------
    >>> project([[0, 2], [0.5, 0.5]], [10, 0], 2).numbers.tolist()
    [[10.0, 0.0], [0.0, 5.0], [10.0, 2.5]]
    """
    model, seed = as_model(model), whole_number(seed, "seed")
    most = _MOST_NUMBERS // len(model.stages)
    if not isinstance(steps, Real) or not 0 <= float(steps) <= most or float(steps) % 1:
        raise OptionError(f"Give {option('steps')} a whole number up to {most:,}, not {steps!r}.")
    years, drawn = np.zeros(int(steps), dtype=int), False
    if isinstance(model, StochasticModel):
        if drawn := model.sequence is None:
            years[:] = draw_years(model.probabilities, model.environment, len(years), int(seed))
        elif model.sequence is not None:
            years[:] = np.resize(model.sequence, len(years))
    if seed and not drawn:
        raise OptionError(f"Nothing is drawn for this model. Leave out {option('seed')}.")
    numbers, phases = [_start(model, start)], model.years
    with np.errstate(over="ignore", invalid="ignore"):
        for year in years.tolist():
            now = numbers[-1]
            for matrix in phases[year]:
                now = matrix.rates @ now
            if not now.sum() < np.inf:
                raise NumericalError(
                    f"The numbers are beyond floating point after {len(numbers):,} steps. Take "
                    "fewer."
                )
            numbers.append(now)
    met = tuple(model.year_names[y] for y in years) if isinstance(model, StochasticModel) else ()
    return Projection(model, read_only(np.array(numbers)), met, int(seed) if drawn else None)


def _start(model: BaseModel, start: Any) -> Array:
    stages = model.stages
    if isinstance(start, Mapping):
        by_position = {model.names.find((0, name))[0][1]: many for name, many in start.items()}
        start = [by_position.get(stage, 0) for stage in range(len(stages))]
    elif (labels := series_labels(start)) and len(labels) == len(stages):
        start = np.asarray(start)[positions(labels, stages, "The starting numbers")]
    try:
        numbers = np.array(start, dtype=float).ravel()
    except (TypeError, ValueError):
        numbers = np.zeros(0)
    if len(numbers) != len(stages) or not (np.isfinite(numbers) & (numbers >= 0)).all():
        raise OptionError(
            f"Give {option('start')} a number, 0 or more, for each of {quoted(stages, 12)}."
        )
    return numbers
