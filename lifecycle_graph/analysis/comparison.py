"""Loops side by side: of several models with the same stages, or by several methods."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar, Unpack

from ..document.blocks import Block, Column, Lines, estimate
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError
from ..text.lists import listing, quoted
from ..text.numbers import ERROR_KEY, share, signed_share
from ..text.option_names import option
from ..values.options import spelled_out
from ..values.types import FilePath
from .aligned import Aligned, Row
from .decomposition import Decomposition
from .flow_result import FlowResult
from .loop_tables import cut_caption, loop_name, or_default
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ENDS = ("least", "greatest")

Compared = TypeVar("Compared", bound=FlowResult)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Tabulated, Generic[Compared]):
    """Each loop's share in several models, or under several methods.

    Attributes
    ----------
    decompositions : mapping of str to Decomposition
        By the name of the model or method.
    results : mapping of str to Analysis
        Each model's analysis; empty where methods are compared.
    """

    decompositions: Mapping[str, Decomposition]
    results: Mapping[str, Compared]
    _bounded: bool = False

    @cached_property
    def _aligned(self) -> Aligned:
        return Aligned(list(self.decompositions.values()))

    def rows(self, top: int | None = None) -> list[Row]:
        """A row for each loop, by its largest share in any column.

        Parameters
        ----------
        top : int, optional
            Keep only this many of the largest.

        Returns
        -------
        list of Row
            Each has `loop`, `elasticities` and `errors`.
        """
        return self._aligned.rows(top, self._bounded)

    def table(self, top: int | None = None) -> Table:
        rows = self.rows(top)
        columns = [Column("loop", "Loop"), *(Column(n, n, share) for n in self.decompositions)]
        body = [[loop_name(row.loop), *row.cells] for row in rows]
        for index, (name, loops) in enumerate(self.decompositions.items()):
            if loops._simulated:
                columns.append(Column(f"standard_error of {name}", "", share))
                for cells, row in zip(body, rows, strict=True):
                    cells.append(row.errors[index])
            if loops._bounded and self.results:
                columns += [
                    Column(f"{end} in {name}", f"{end.title()} in {name}", share) for end in _ENDS
                ]
                for cells, row in zip(body, rows, strict=True):
                    cells += self._aligned.bounds(row, index) or (None, None)
        if self._bounded:
            columns += [Column("least", "Least", share), Column("greatest", "Greatest", share)]
            for cells, row in zip(body, rows, strict=True):
                cells += row.bounds or (None, None)
        if self.results:
            columns += difference_columns(list(self.results))
            body = [cells + difference(row.cells) for cells, row in zip(body, rows, strict=True)]
        return Table(columns, body, cut_caption("Loop elasticities", len(rows), len(self._aligned)))

    def document(self, top: int | None = None) -> Document:
        return Document(list(self._blocks(or_default(top))))

    def _blocks(self, top: int) -> Iterator[Block]:
        if self.results:
            yield Lines([f"{name}: {r._growth_per_step()}" for name, r in self.results.items()])
        yield self.table(top)
        if any(loops._simulated for loops in self.decompositions.values()):
            yield ERROR_KEY
        ambiguous = [name for name, loops in self.decompositions.items() if not loops.unique]
        if self.results and ambiguous:
            yield f"The split into loops is not unique in {listing(ambiguous)}."
        elif ambiguous:
            yield (
                "The split is not unique, so the methods can differ. 0 means that a method does "
                "without the loop; ← marks a step against an arrow."
            )
        elif not self.results:
            yield "The split is unique: every method that follows the arrows gives the same values."
        if self._bounded and any(
            loops._list.against or (loops._list.values < 0).any()
            for loops in self.decompositions.values()
        ):
            yield (
                "Least and Greatest hold for splits whose loops all follow the arrows and are not "
                "negative. A split with other loops can lie outside them."
            )
        if any(None in row.elasticities for row in self.rows(top)):
            yield "– marks a loop that is too small to be listed there."

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        top: int = 10,
        show: str = "loops",
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """A line for each of the largest loops, with a mark for each model or method.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            How many loops to show.
        show : {"loops", "triangle"}
            The second is the triangle plot of each model's summed elasticities.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        if show == "triangle" and self.results:
            figure = charts.triangle_chart(
                triangle_of(self.results), look, species_of(self.results)
            )
        elif show == "loops":
            rows = [
                charts.Dots(r.loop.short_name, r.elasticities, r.bounds) for r in self.rows(top)
            ]
            figure = charts.dot_chart(
                rows, list(self.decompositions), look, species_of(self.results)
            )
        else:
            raise OptionError(
                f"Give {option('show')} 'loops' or, for models, 'triangle', not {show!r}. Bars "
                "need "
                f"{option('groups')} or {option('lives')}."
            )
        inputs = [name for loops in self.decompositions.values() for name in loops._inputs]
        return charts.saved(figure, look, path, inputs)

    def __repr__(self) -> str:
        return f"<Comparison of {quoted(self.decompositions)}>"


def difference_columns(names: Sequence[str]) -> list[Column]:
    """Of two models, the second minus the first; of more, the largest minus the smallest."""
    if len(names) == 2:
        return [Column("difference", "Difference", signed_share)]
    return [Column("range", "Range", share)]


def difference(cells: Sequence[float | None]) -> list[float | None]:
    known = [cell for cell in cells if cell is not None]
    if len(known) < len(cells):
        return [None]
    first, second = known if len(known) == 2 else (min(known), max(known))
    # Runs with one seed share their years, so only the sum of the errors is sure to cover this.
    error = sum(getattr(cell, "error", 0.0) for cell in (first, second))
    return [estimate(second - first if abs(second - first) > 1e-13 else 0.0, error)]


def species_of(results: Mapping[str, FlowResult]) -> list[str]:
    return list({name for result in results.values() for name in result._source.species})


def triangle_of(results: Mapping[str, FlowResult]) -> dict[str, tuple[float, float, float]]:
    """Growth (with clonal growth), stasis (with shrinkage) and fecundity, for each model."""
    corners = {}
    for name, result in results.items():
        if not result._kinds:
            raise OptionError(
                f"The triangle needs models that are split, and '{name}' is not. Give its "
                f"reproduction with {option('fecundity')}."
            )
        growth = fecundity = 0.0
        for phase in result.phases:
            forward = result.names.directions(phase.index) > 0
            growth += float(phase.kinds["survival"][forward].sum()) + phase.sums["clonal"]
            fecundity += phase.sums["fecundity"]
        growth, fecundity = growth / len(result.phases), fecundity / len(result.phases)
        corners[name] = growth, 1 - growth - fecundity, fecundity
    return corners
