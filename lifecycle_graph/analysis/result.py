"""The few methods that every result answers."""

from typing import TYPE_CHECKING, Any, Unpack

from ..document.document import Document, Table
from ..drawing.options import ChartOptions, chart_options
from ..text.printable import for_the_console
from ..values.options import spelled_out, whole_number
from ..values.types import FilePath
from . import views

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Result:
    """What every result shares. Results are immutable, and print as tables."""

    @property
    def inputs(self) -> tuple[str, ...]:
        """The files that it came from, which none of its own may overwrite."""
        return ()

    def table(self, top: int | None = None) -> Table:
        """The main table.

        Parameters
        ----------
        top : int, optional
            Keep only this many loops, or other rows. By default all are kept. A short fixed table,
            such as that of the types of loop, is never cut.

        Returns
        -------
        Table
        """
        return views.table(self, whole_number(top, "top"))

    def document(self, top: int | None = None) -> Document:
        """All that `print` shows, ready to render in another format.

        Parameters
        ----------
        top : int, optional
            How many loops, or other rows, to show. By default as many as are easy to read.

        Returns
        -------
        Document
        """
        return Document(list(views.blocks(self, whole_number(top, "top"))))

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result, or this result's part of it. Positions count from 0.

        Parameters
        ----------
        top : int, optional
            List only this many loops, or other rows. By default all are listed.

        Returns
        -------
        dict
        """
        return views.json(self, whole_number(top, "top"))

    def to_dataframe(self) -> "pd.DataFrame":
        """The main table, unrounded and with every row.

        Returns
        -------
        pandas.DataFrame
        """
        return self.table().to_dataframe()

    @spelled_out
    def plot(
        self, path: FilePath | None = None, top: int | None = None, **options: Unpack[ChartOptions]
    ) -> "Figure":
        """The main table as a chart.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int, optional
            The most loops, or other rows, to show. By default as many as are easy to read.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        return plotted(self, path, top, options)

    def __str__(self) -> str:
        return for_the_console(self.document().render("text"))

    def _repr_html_(self) -> str:
        return views.notebook(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def plotted(
    result: Result, path: FilePath | None, top: int | None, options: ChartOptions, **more: Any
) -> "Figure":
    """`more` is for a result that has several charts."""
    from ..drawing.charts import saved

    look = chart_options(options)
    figure = views.chart(result, whole_number(top, "top"), look, **more)
    return saved(figure, look, path, result.inputs)
