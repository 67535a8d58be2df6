"""A table of records under one header, read column by column so that it can be very long."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import FileError
from ...stages.labels import simplified
from ...text.lists import quoted
from ...text.option_names import option
from ...values.types import Array, Indices
from ..cells import Grid, Kind, is_missing, tidy
from ..options import ReadOptions, by_columns
from ..selection import column_named, same, split_wishes

Rows = Sequence[Sequence[Any]]
Levels = Mapping[str, Sequence[str]]
"""The order of the values of each column that is a factor."""

_ROWS_SEARCHED = 30


class NotThisTableError(FileError):
    """The table lacks the columns. Another sheet or object of the same file may have them."""


class Coded(NamedTuple):
    """A column as its different texts, and each record's position among them."""

    texts: list[str]
    codes: Indices


def text_of(cell: Any) -> str:
    """pandas writes a column's 2 as 2.0 once any of its values is missing."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(tidy(str(cell)).split())
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def headers(rows: Rows) -> Iterator[tuple[int, list[str]]]:
    """Each early row that could be the header."""
    for top, row in enumerate(rows[:_ROWS_SEARCHED]):
        if len(row) < 1000:
            yield top, list(map(text_of, row))


def column_in(
    header: Sequence[str], stated: str | None, usual: re.Pattern[str], keyword: str
) -> int | None:
    """The column that the user named, or else the only one with a usual name."""
    if stated:
        alike = [c for c, name in enumerate(header) if name == stated.strip()]
        alike = alike or [c for c, name in enumerate(header) if same(name, stated)]
    else:
        alike = [c for c, name in enumerate(header) if name and usual.fullmatch(bare_name(name))]
    if len(alike) > 1:
        raise FileError(
            f"Any of the columns {quoted(header[c] for c in alike)} could be the {keyword}. Give "
            f"each its own name, and name one with {option(keyword)}."
        )
    return alike[0] if alike else None


def bare_name(name: str) -> str:
    """Simplified, but "t+1" stays unlike "t1"."""
    return simplified(name.replace("+", "plus")) or name.casefold()


class Records:
    """The rows below a header. Empty rows, and repeats of the header, are no records."""

    def __init__(
        self, rows: Rows, top: int, options: ReadOptions, first_row: int, levels: Levels
    ) -> None:
        self.levels = levels
        self.header, self.options = list(map(text_of, rows[top])), options
        width, title = len(self.header), list(rows[top])
        lines = [
            line
            for line in range(top + 1, len(rows))
            if (row := rows[line]).count("") < len(row) and (row[:1] != title[:1] or row != title)
        ]
        self._rows = [rows[line] for line in lines]
        self.lines = np.array(lines, dtype=np.intp) + first_row
        """Each record's row in the file, from 1."""
        self.absent: list[str] = []
        """Values that were selected, but that no row has."""
        self._coded: dict[int, Coded] = {}
        for line, row in zip(lines, self._rows, strict=True):
            if len(row) > width and any(cell != "" for cell in row[width:]):
                raise FileError(
                    f"Row {line + first_row} has more cells than the header. Put quotes round "
                    "any text that holds the separator."
                )

    def __len__(self) -> int:
        return len(self._rows)

    def coded(self, column: int) -> Coded:
        if column not in self._coded:
            cells: dict[Any, int] = {}
            column_cells = (row[column] if column < len(row) else "" for row in self._rows)
            codes = np.fromiter((cells.setdefault(c, len(cells)) for c in column_cells), np.intp)
            texts: dict[str, int] = {}
            merged = [texts.setdefault(text_of(cell), len(texts)) for cell in cells]
            self._coded[column] = Coded(list(texts), np.array(merged, dtype=np.intp)[codes])
        return self._coded[column]

    def text(self, column: int, record: int) -> str:
        texts, codes = self.coded(column)
        return texts[int(codes[record])]

    def problem(self, column: int, record: int, what: str) -> FileError:
        return FileError(
            f"Row {self.lines[record]} has {self.text(column, record)[:40]!r} in the column "
            f"'{self.header[column]}'{what}"
        )

    def numbers(
        self, column: int, records: Indices, blank: float = np.nan, least: float = 0
    ) -> Array:
        """NaN for a missing value. Anything else that is no number from `least` is refused."""
        texts, codes = self.coded(column)
        grid, codes = Grid([texts], self.options["decimal"]), codes[records]
        values = np.where(grid.kinds[0] == Kind.BLANK, blank, grid.values[0])
        unclear = np.array([text in grid.unclear for text in texts])
        marks = f"{option('decimal', ',')} or {option('decimal', '.')}"
        for faulty, what in (
            (unclear, f", whose mark may be decimal or may group thousands. Give {marks}."),
            (grid.kinds[0] == Kind.TEXT, ", which is not a number. Correct it."),
            (np.isinf(values), ". Give a finite number."),
            (values < least, ", which cannot be negative. Correct it."),
        ):
            if faulty[codes].any():
                raise self.problem(column, records[faulty[codes].argmax()], what)
        return np.asarray(values[codes])

    def births(self, column: int, records: Indices) -> Array:
        """A blank is none, but NA is unknown."""
        values = self.numbers(column, records, blank=0.0)
        if np.isnan(values).any() and not self.options["na_as_zero"]:
            remedy = f". Fill it in or, if it means none, give {option('na_as_zero', True)}."
            raise self.problem(column, records[np.isnan(values).argmax()], remedy)
        return np.nan_to_num(values)

    def position(self, name: str) -> int:
        return self.header.index(column_named([filter(None, self.header)], name))

    def groups(self) -> Iterator[tuple[dict[str, str], Indices]]:
        """The records that are selected, divided by their values in some columns."""
        kept = np.ones(len(self), dtype=bool)
        wishes = split_wishes(self.options["select"])[1]
        for name, values in wishes.items():
            texts, codes = self.coded(self.position(name))
            fits = np.array([any(same(text, value) for value in values) for text in texts])
            absent = [value for value in values if not any(same(text, value) for text in texts)]
            self.absent += [f"{name} = {value!r}" for value in absent]
            if not (kept := kept & fits[codes]).any():
                raise NotThisTableError(
                    f"no row has {name} = {quoted(values, last='or')}, only {quoted(texts)}"
                )
        if not kept.any():
            raise FileError("There are no rows below the header. Add the records.")
        records, columns = np.flatnonzero(kept), list(map(self.position, by_columns(self.options)))
        keys = np.zeros(len(records), dtype=np.intp)
        for column in columns:
            texts, codes = self.coded(column)
            self._refuse_gaps(column, records)
            # Years come in order, and names as their factor has them or as they first appear.
            ranks = {name: at for at, name in enumerate(self.levels.get(self.header[column], ()))}
            numeric = all(text.isdecimal() or is_missing(text) for text in texts)
            asked = [v for name, vs in wishes.items() if self.position(name) == column for v in vs]
            order = np.argsort(
                [t.zfill(20) if numeric else ranks.get(t, 0) for t in texts], kind="stable"
            )
            if len(asked) > 1:
                order = np.argsort(
                    [[*(same(t, v) for v in asked), True].index(True) for t in texts]
                )
            keys = np.unique(keys * len(texts) + order.argsort()[codes[records]], False, True)[1]
        order = keys.argsort(kind="stable")
        for members in np.split(records[order], np.flatnonzero(np.diff(keys[order])) + 1):
            yield {self.header[c]: self.text(c, members[0]) for c in columns}, members

    def _refuse_gaps(self, column: int, records: Indices) -> None:
        texts, codes = self.coded(column)
        gaps = np.array(list(map(is_missing, texts)))[codes[records]]
        if gaps.any():
            raise self.problem(
                column, records[gaps.argmax()], ", so it belongs to no model. Fill it in."
            )

    def selection(self) -> tuple[str, ...]:
        filters = split_wishes(self.options["select"])[1].items()
        kept = (f"only {name} {quoted(values, last='or')}" for name, values in filters)
        return (*kept, *(f"no row has {wish}" for wish in self.absent))
