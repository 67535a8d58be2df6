"""Tables and documents that can show themselves in any format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from ..errors import OptionError
from ..names import distinct
from ..wording import quoted
from .blocks import Block, Brief, Cells, Column
from .csv import to_csv
from .html import to_html
from .latex import to_latex
from .markdown import to_markdown
from .terminal import to_text

if TYPE_CHECKING:
    import pandas as pd

RENDERERS: dict[str, Callable[[Sequence[Block]], str]] = {
    "text": to_text,
    "markdown": to_markdown,
    "latex": to_latex,
    "html": to_html,
    "csv": to_csv,
}

Item = TypeVar("Item")


class _Rendered:
    def _blocks(self) -> Sequence[Block]:
        raise NotImplementedError

    def render(self, format: str = "text") -> str:
        """Write it out as text.

        Parameters
        ----------
        format : {"text", "markdown", "latex", "html", "csv"}
            CSV is unrounded, and holds the first table alone.

        Returns
        -------
        str
        """
        if format not in RENDERERS:
            raise OptionError(f"There is no format {format!r}. Use {quoted(RENDERERS, last='or')}.")
        return RENDERERS[format](self._blocks())

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        return self.render("html")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


class Table(Cells, _Rendered):
    """Rows of numbers and names, rounded only when they are shown.

    Attributes
    ----------
    columns : sequence of Column
        Each has a `key` for data formats and a `heading` for people.
    rows : sequence of sequences
        The unrounded values.
    caption : str
        What stands above the table.
    """

    def _blocks(self) -> Sequence[Block]:
        return [self]

    def records(self) -> list[dict[str, Any]]:
        """The unrounded values, by each column's key.

        Returns
        -------
        list of dict
            One for each row.
        """
        keys = distinct([column.key for column in self.columns])
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def to_dataframe(self) -> "pd.DataFrame":
        """The unrounded values, with each column's key as its name.

        Returns
        -------
        pandas.DataFrame
        """
        import pandas as pd

        rows = [[cell[:] if isinstance(cell, Brief) else cell for cell in row] for row in self.rows]
        return pd.DataFrame(rows, columns=list(distinct([column.key for column in self.columns])))


def table_of(
    items: Iterable[Item],
    columns: Sequence[tuple[Column, Callable[[Item], Any]]],
    caption: str = "",
) -> Table:
    """A row for each item, given each column with the function that finds its cell."""
    rows = [[cell(item) for _, cell in columns] for item in items]
    return Table([column for column, _ in columns], rows, caption)


@dataclass(frozen=True)
class Document(_Rendered):
    """Headings, sentences and tables, such as a result prints.

    Attributes
    ----------
    blocks : sequence
        Its parts, in order.
    """

    blocks: Sequence[Block]

    def _blocks(self) -> Sequence[Block]:
        return self.blocks
