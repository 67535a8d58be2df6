"""Headings, paragraphs and tables, kept apart from the format that they will be shown in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import OptionError
from ..models.names import distinct
from ..wording import quoted

FORMATS = ("text", "markdown", "latex", "html", "csv")


class Column(NamedTuple):
    key: str
    """Its name in CSV and DataFrames, which hold unrounded values."""
    heading: str
    """Its name for people; a column without one is left out of their tables."""
    show: Callable[[Any], str] | None = None
    """How a number is written. Columns of text have none."""


class Brief(str):
    """Text with a shorter form for people's tables. Data formats get all of it."""

    short: str

    def __new__(cls, whole: str, short: str = "") -> "Brief":
        text = super().__new__(cls, whole)
        text.short = short
        return text


class _Rendered:
    def _blocks(self) -> "Sequence[Block]":
        raise NotImplementedError

    def render(self, format: str = "text") -> str:
        """As "text", "markdown", "latex", "html" or "csv"."""
        if format not in FORMATS:
            raise OptionError(f"There is no format {format!r}. Use {quoted(FORMATS, last='or')}.")
        if format == "text":
            from .terminal import to_text

            return to_text(self._blocks())
        from . import markup

        return markup.RENDERERS[format](self._blocks())

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        return self.render("html")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


@dataclass(frozen=True)
class Table(_Rendered):
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    caption: str = ""

    def _blocks(self) -> "Sequence[Block]":
        return [self]

    @property
    def shown_columns(self) -> list[Column]:
        return [column for column in self.columns if column.heading]

    def shown_rows(self) -> list[list[str]]:
        return [
            [_shown(cell, c) for cell, c in zip(row, self.columns, strict=True) if c.heading]
            for row in self.rows
        ]

    def records(self) -> list[dict[str, Any]]:
        """A dict of unrounded values for each row."""
        keys = distinct([column.key for column in self.columns])
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def to_dataframe(self) -> Any:
        """A `pandas.DataFrame` of the unrounded values."""
        import pandas as pd

        rows = [[cell[:] if isinstance(cell, Brief) else cell for cell in row] for row in self.rows]
        return pd.DataFrame(rows, columns=distinct([column.key for column in self.columns]))


def _shown(cell: Any, column: Column) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, str):
        return cell.short if isinstance(cell, Brief) else cell
    return (column.show or str)(cell)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Lines:
    """Short statements, each on its own line."""

    items: Sequence[str]


Block = Heading | Lines | Table | str


@dataclass(frozen=True)
class Document(_Rendered):
    blocks: Sequence[Block]

    def _blocks(self) -> Sequence[Block]:
        return self.blocks
