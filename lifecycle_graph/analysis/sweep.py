"""How a stochastic model's elasticities move as its variability grows from none to all of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Unpack

import numpy as np

from ..document.blocks import Column, Lines, estimate
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError, placed
from ..loops.options import LoopOptions
from ..models import BaseModel, StochasticModel
from ..text.lists import quoted
from ..text.numbers import ERROR_KEY, number
from ..text.option_names import option
from ..values.options import spelled_out
from ..values.types import FilePath
from .aligned import Aligned, Row, loop_columns, loop_key, loop_series
from .analyse import analyse
from .loop_tables import LOOPS_AS_COLUMNS, cut_caption, or_default
from .options import AnalysisKeywords, RunOptions, refuse_bounds
from .stochastic import StochasticAnalysis
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ARC_QUANTITIES = {
    "elasticity": "Stochastic elasticity $E^S$",
    "elasticity_to_mean": r"Elasticity to the mean $E^{S\mu}$",
    "elasticity_to_variance": r"Elasticity to the variance $E^{S\sigma}$",
}


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Tabulated):
    """A stochastic model at several levels of variability, as `sweep` returns it.

    Attributes
    ----------
    thetas : tuple of float
        The levels, from 0 for the mean matrix to 1 for the model itself.
    results : tuple of StochasticAnalysis
        The analysis at each.
    """

    thetas: tuple[float, ...]
    results: tuple[StochasticAnalysis, ...]

    @cached_property
    def _aligned(self) -> Aligned:
        return Aligned([result.loops for result in self.results])

    def rows(self, top: int | None = None) -> list[Row]:
        """A row for each loop, with its elasticity at each θ.

        Parameters
        ----------
        top : int, optional
            Keep only this many of the largest.

        Returns
        -------
        list of Row
            Each has `loop`, `elasticities` and `errors`.
        """
        return self._aligned.rows(top)

    def table(self, top: int | None = None) -> Table:
        rows = self.rows(top)
        columns = [
            Column("theta", "θ", number),
            Column("log_growth_rate", "log λs", lambda value: f"{value:.4f}"),
            Column("log_growth_rate_error", "", number),
            *loop_columns(rows),
            *(Column(f"standard_error of {row.loop.name}", "", number) for row in rows),
        ]
        body = [
            [
                theta,
                estimate(result.log_growth_rate, result.log_growth_rate_error),
                result.log_growth_rate_error,
            ]
            + [row.cells[index] for row in rows]
            + [row.errors[index] for row in rows]
            for index, (theta, result) in enumerate(zip(self.thetas, self.results, strict=True))
        ]
        return Table(columns, body, cut_caption("Loop elasticities", len(rows), len(self._aligned)))

    def document(self, top: int | None = None) -> Document:
        rows = self.rows(top := or_default(top, LOOPS_AS_COLUMNS))
        return Document(
            [
                "Variability runs from none (θ = 0, the mean matrix) to that of the model (θ = 1).",
                *([f"λs is per {step}."] if (step := self.results[0].model.step) else []),
                self.table(top),
                Lines(loop_key(rows)),
                *([] if self.results[0].seed is None else [ERROR_KEY]),
            ]
        )

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        show: str = "loops",
        top: int = 7,
        axes: "Axes | None" = None,
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """A line against θ for each of the largest loops or arcs.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        show : {"loops", "elasticity", "elasticity_to_mean", "elasticity_to_variance"}
            The loops' shares, or that quantity of each arc.
        top : int
            How many lines to show.
        axes : matplotlib.axes.Axes, optional
            Draw into a figure of your own.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        if show == "loops":
            series, label = loop_series(self.rows(top)), "Loop elasticity"
        elif show in _ARC_QUANTITIES:
            series, label = self._arc_series(show, top), _ARC_QUANTITIES[show]
        else:
            choices = quoted(["loops", *_ARC_QUANTITIES], last="or")
            raise OptionError(f"Show {choices}, not {show!r}.")
        figure = charts.line_chart(self.thetas, series, "Variability θ", label, look, axes)
        return charts.saved(figure, look, path, self.results[0]._inputs)

    def _arc_series(self, quantity: str, top: int) -> dict[str, Sequence[float | None]]:
        flow = self.results[0]._flow
        values = np.column_stack(
            [flow.per_arc([getattr(p, quantity) for p in result.phases]) for result in self.results]
        )
        arcs = np.argsort(-abs(values).max(axis=1), kind="stable")[:top].tolist()
        return {flow.arc_name(arc): values[arc].tolist() for arc in arcs}

    def __repr__(self) -> str:
        return f"<Sweep of {len(self.thetas)} values of θ>"


@spelled_out(LoopOptions, RunOptions)
def sweep(
    model: BaseModel, thetas: int | Iterable[float] = 11, **options: Unpack[AnalysisKeywords]
) -> Sweep:
    """Turn a stochastic model's variation up from none to all, and watch the loops' shares move.

    Each matrix X becomes mean + θ (X - mean). Every run has the same years, so differences between
    them are not the luck of the draw.

    Parameters
    ----------
    model : StochasticModel
        The model at θ = 1.
    thetas : int or sequence of float
        Values from 0 to 1, or how many even ones to take.
    **options

    Returns
    -------
    Sweep

    Examples
    --------
    >>> from lifecycle_graph import StochasticModel
    >>> years = StochasticModel({"good": [[1.5]], "bad": [[0.5]]}, sequence=["good", "bad"])
    >>> [round(result.growth_rate, 3) for result in sweep(years, 3).results]
    [1.0, 0.968, 0.866]
    """
    if not isinstance(model, StochasticModel):
        remedy = option("stochastic", True)
        raise OptionError(f"A sweep of variability needs a stochastic model ({remedy}).")
    if isinstance(thetas, Integral):
        thetas = np.linspace(0, 1, max(int(thetas), 0)).round(12).tolist()
    if not isinstance(thetas, Iterable) or not (values := tuple(map(float, thetas))):
        raise OptionError("Give a list of values of θ from 0 to 1, or how many to take.")
    refuse_bounds(options, "a sweep")
    progress, results = options.pop("progress", None), []
    for theta, moved in [(theta, model.with_variability(theta)) for theta in values]:
        with placed(f"At θ = {theta:g}"):
            results.append(analyse(moved, **options))
        if progress:
            progress("Sweeping θ", len(results), len(values))
    return Sweep(values, tuple(results))
