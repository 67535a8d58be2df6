"""The intervals of several models, such as the sites of one census."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from ..document.blocks import Block, Column, Heading, sampled, shown
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..document.json import VERSION
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..text.lists import quoted
from ..text.numbers import share
from ..values.options import spelled_out
from ..values.types import FilePath
from .intervals import Intervals, plot_intervals
from .loop_tables import or_default

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SeveralIntervals(Displayed, Mapping[str, Intervals]):
    """Each model's `Intervals` by its name, as `intervals` returns them for a dict of models."""

    def __init__(self, models: Mapping[str, Intervals]) -> None:
        self._models = dict(models)

    def __getitem__(self, name: str) -> Intervals:
        return self._models[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._models)

    def __len__(self) -> int:
        return len(self._models)

    def table(self, top: int | None = None) -> Table:
        tables = {name: model.table(top) for name, model in self.items()}
        first = next(iter(tables.values()))
        rows = [[name, *row] for name, table in tables.items() for row in table.rows]
        return Table([Column("model", "Model"), *first.columns], rows, first.caption)

    def _side_by_side(self, top: int) -> Table:
        """λ is written out, so that the decimals of percentages do not round it away."""
        found = [{row.name: row for row in model._plotted(None, top)[1]} for model in self.values()]
        rates = (
            shown(sampled(m.growth_rate, m.growth_rate_interval), "{:.3f}".format)
            for m in self.values()
        )
        rows: list[list[Any]] = [["λ", *rates]]
        for name in dict.fromkeys(name for named in found for name in named):
            cells = (named.get(name) for named in found)
            rows.append([name, *(row and sampled(row.value, row.interval) for row in cells)])
        columns = [Column("name", "Pathway"), *(Column(name, name, share) for name in self)]
        level = next(iter(self.values()))._options.name
        return Table(columns, rows, f"λ and the elasticity of each pathway, with {level}s:")

    def document(self, top: int | None = None) -> Document:
        blocks: list[Block] = [self._side_by_side(or_default(top, 10))]
        for name, model in self.items():
            blocks.append(Heading(name, 1))
            for block in model.document(top).blocks:
                if isinstance(block, Table):
                    blocks.append(Table(block.columns, block.rows, f"{name}: {block.caption}"))
                elif not isinstance(block, Heading) and not (
                    isinstance(block, str) and block in blocks
                ):
                    blocks.append(block)
        return Document(blocks)

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result: under "models", each model's own, with its "name".

        Parameters
        ----------
        top : int, optional
            List only this many loops, ages or routes.

        Returns
        -------
        dict
        """
        return {
            "version": VERSION,
            "models": [{"name": n, **m.to_dict(top)} for n, m in self.items()],
        }

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        show: str | None = None,
        top: int = 6,
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """As `Intervals.plot`, with a colour for each model.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        show : str, optional
            As for `Intervals.plot`.
        top : int
            The most loops, arcs or routes of each model.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        return plot_intervals(self, path, show, top, chart_options(options))

    def __repr__(self) -> str:
        return f"<SeveralIntervals of {quoted(self)}>"
