"""Numbers over time, from a starting population."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ..document.blocks import Block, Column
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import NumericalError, OptionError
from ..models import BaseModel, StochasticModel, as_model
from ..models.environment import draw_years
from ..stages.labels import positions, series_labels
from ..text.lists import count, quoted
from ..text.numbers import number
from ..text.option_names import option
from ..values.immutable import read_only
from ..values.options import spelled_out, whole_counts
from ..values.types import Array, FilePath, MatrixLike
from .loop_tables import or_default
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NUMBERS = 10**7
_MOST_STAGES_SHOWN = 12


@dataclass(frozen=True, eq=False, repr=False)
class Projection(Tabulated):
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
    def totals(self) -> Array:
        """The whole population at the start and after each step."""
        return np.asarray(self.numbers.sum(axis=1))

    def table(self, top: int | None = None) -> Table:
        return self._table(range(len(self.numbers))[:top], True)

    def _table(self, steps: Any, by_stage: bool) -> Table:
        totals, length = self.totals.tolist(), self.model.step_in_years
        before = [0, *totals]
        columns: dict[Column, list[Any]] = {Column("step", "Step", str): list(steps)}
        if length and length != 1:
            columns[Column("time_in_years", "Years", number)] = [step * length for step in steps]
        if self.years:
            columns[Column("year", "After")] = [
                self.years[step - 1] if step else "" for step in steps
            ]
        for index, stage in enumerate(self.model.names.labels[0] if by_stage else ()):
            columns[Column(stage, stage, number)] = self.numbers[list(steps), index].tolist()
        ends = Column("total", "Total", number), Column("growth", "Growth", number)
        sums = [[totals[s], totals[s] / before[s] if before[s] else None] for s in steps]
        rows = [[*row, *end] for *row, end in zip(*columns.values(), sums, strict=True)]
        return Table([*columns, *ends], rows, "Numbers at the start, and after each step:")

    def document(self, top: int | None = None) -> Document:
        last, most = len(self.numbers) - 1, or_default(top, 21)
        stride = -(-last // max(1, most - 1)) or 1
        steps = sorted({*range(0, last, stride), last})[:most]
        blocks: list[Block] = [self._table(steps, len(self.model.stages) <= _MOST_STAGES_SHOWN)]
        if len(steps) <= last:
            blocks.append(f"These are {len(steps)} of {last + 1:,} rows. Growth is over one step.")
        if self.model.has_seasons:
            blocks.append(
                f"A step is a whole cycle, from the start of {self.model.names.phases[0]}."
            )
        if self.seed is not None:
            blocks.append(
                f"This is one run of random years (seed {self.seed}); others will differ."
            )
        return Document(blocks)

    @spelled_out(ChartOptions)
    def plot(
        self, path: FilePath | None = None, top: int = 7, **options: Unpack[ChartKeywords]
    ) -> "Figure":
        """The total and the largest stages over time, on a log scale if they span a wide range.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            The most stages to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look, length = chart_options(options), self.model.step_in_years
        shares = self.numbers / np.maximum(self.totals, 1e-300)[:, None]
        largest = sorted(np.argsort(-shares.mean(axis=0), kind="stable")[:top].tolist())
        series = {self.model.names.labels[0][i]: self.numbers[:, i].tolist() for i in largest}
        times = (np.arange(len(self.numbers)) * (length or 1)).tolist()
        label = "Years" if length else "Generations" if self.model.next_generation else "Steps"
        figure = charts.numbers_chart(times, series, self.totals.tolist(), label, look)
        return charts.saved(figure, look, path, self.model.provenance.inputs)

    def __repr__(self) -> str:
        return f"<Projection over {count(len(self.numbers) - 1, 'step')}>"


@whole_counts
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
    model = as_model(model)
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
