"""Loops side by side: of several models with the same stages, or by several methods."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from .._types import FilePath
from ..document.blocks import Block, Column, Lines
from ..document.document import Document, Table
from ..wording import listing, quoted, share
from .aligned import Aligned, Row
from .decomposition import Decomposition
from .flow_result import FlowResult
from .loop_tables import DEFAULT_TOP, cut_caption, loop_name
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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
        body = [[loop_name(row.loop), *row.elasticities] for row in rows]
        if self._bounded:
            columns += [Column("least", "Least", share), Column("greatest", "Greatest", share)]
            for cells, row in zip(body, rows, strict=True):
                cells += row.bounds or (None, None)
        return Table(columns, body, cut_caption("Loop elasticities", len(rows), len(self._aligned)))

    def document(self, top: int | None = None) -> Document:
        return Document(list(self._blocks(top or DEFAULT_TOP)))

    def _blocks(self, top: int) -> Iterator[Block]:
        if self.results:
            yield Lines([f"{name}: {r._growth_text()}" for name, r in self.results.items()])
        yield self.table(top)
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
        if any(None in row.elasticities for row in self.rows(top)):
            yield "– marks a loop that is too small to be listed there."

    def plot(self, path: FilePath | None = None, top: int = 10) -> "Figure":
        """A line for each of the largest loops, with a mark for each model or method.

        Parameters
        ----------
        path : str or path, optional
            Where to save it, as .svg, .png or .pdf.
        top : int
            How many loops to show.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        rows = [charts.Dots(r.loop.short_name, r.elasticities, r.bounds) for r in self.rows(top)]
        inputs = [name for loops in self.decompositions.values() for name in loops._inputs]
        return charts.saved(charts.dot_chart(rows, list(self.decompositions)), path, inputs)

    def __repr__(self) -> str:
        return f"<Comparison of {quoted(self.decompositions)}>"
