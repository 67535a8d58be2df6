"""Loops side by side: of several models with the same stages, or by several methods."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar, Unpack

from .._types import FilePath
from ..document.blocks import Block, Column, Lines
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..keywords import spelled_out
from ..wording import ERROR_KEY, listing, quoted, share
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
        return Table(columns, body, cut_caption("Loop elasticities", len(rows), len(self._aligned)))

    def document(self, top: int | None = None) -> Document:
        return Document(list(self._blocks(or_default(top))))

    def _blocks(self, top: int) -> Iterator[Block]:
        if self.results:
            yield Lines([f"{name}: {r._growth_text()}" for name, r in self.results.items()])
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
        self, path: FilePath | None = None, top: int = 10, **options: Unpack[ChartKeywords]
    ) -> "Figure":
        """A line for each of the largest loops, with a mark for each model or method.

        Parameters
        ----------
        path : str or path, optional
            Where to save it, as .svg, .png or .pdf.
        top : int
            How many loops to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        rows = [charts.Dots(r.loop.short_name, r.elasticities, r.bounds) for r in self.rows(top)]
        inputs = [name for loops in self.decompositions.values() for name in loops._inputs]
        return charts.saved(
            charts.dot_chart(rows, list(self.decompositions), look), look, path, inputs
        )

    def __repr__(self) -> str:
        return f"<Comparison of {quoted(self.decompositions)}>"
