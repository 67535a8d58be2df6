"""Printing, notebook display and DataFrames, for any value that can say what it holds."""

from inspect import isfunction
from typing import TYPE_CHECKING, Any

from ..values.options import whole_counts
from .document import Document, Table
from .html import to_html

if TYPE_CHECKING:
    import pandas as pd


class Displayed:
    """A subclass gives its `table`, and its `document` if there is more to say."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name, member in list(vars(cls).items()):
            if (
                isfunction(member)
                and not name.startswith("_")
                and not hasattr(member, "__wrapped__")
            ):
                setattr(cls, name, whole_counts(member))

    def table(self, top: int | None = None) -> Table:
        """The main table.

        Parameters
        ----------
        top : int, optional
            Keep only this many loops, or other rows. By default all are kept.

        Returns
        -------
        Table
        """
        raise NotImplementedError

    @whole_counts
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
        return Document([self.table(top)])

    def to_dataframe(self) -> "pd.DataFrame":
        """The main table, unrounded and with every row.

        Returns
        -------
        pandas.DataFrame
        """
        return self.table().to_dataframe()

    def __str__(self) -> str:
        return self.document().render("text")

    def _repr_html_(self) -> str:
        return to_html(self.document().blocks)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
