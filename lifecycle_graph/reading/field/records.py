"""A table of records under one header, read column by column so that it can be very long."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import FileError
from ...stages.labels import simplified
from ...text.lists import quoted
from ...text.option_names import option
from ...values.types import Array, Indices, Mask
from ..cells import RECALCULATE, UNCALCULATED, Grid, Kind, is_failed_formula, is_missing, tidy
from ..options import ReadOptions, by_columns
from ..selection import column_named, same, split_wishes

Rows = Sequence[Sequence[Any]]
Levels = Mapping[str, Sequence[str]]
"""The order of the values of each column that is a factor."""

_ROWS_SEARCHED = 30
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}


class NotThisTableError(FileError):
    """The table lacks the columns. Another sheet or object of the same file may have them."""

    def __init__(self, reason: str, advice: str = "") -> None:
        super().__init__(reason)
        self.advice = advice


class Coded(NamedTuple):
    """A column as its different texts, and each record's position among them."""

    texts: list[str]
    codes: Indices


def joined_columns(parts: Sequence[Coded]) -> Coded:
    """End to end."""
    index: dict[str, int] = {}
    moved = [
        np.array([index.setdefault(t, len(index)) for t in texts])[codes] for texts, codes in parts
    ]
    return Coded(list(index), np.concatenate(moved).astype(np.intp))


def text_of(cell: Any) -> str:
    """pandas writes a column's 2 as 2.0 once any of its values is missing."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(tidy(str(cell)).split())
    text = text.removesuffix(" 00:00:00")
    text = text if text.isascii() else text.translate(_FROM_FULL_WIDTH)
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
            f"each its own name, and name one with {option(keyword)}. If tables stand side by "
            f"side, read one at a time with {option('range')}."
        )
    return alike[0] if alike else None


def bare_name(name: str) -> str:
    """Simplified, but "t+1" stays unlike "t1"."""
    return simplified(name.replace("+", "plus")) or name.casefold()


class Records:
    """Named columns of equal length. Each is read when it is first wanted."""

    def __init__(
        self,
        header: Sequence[str],
        lines: Indices,
        read: Callable[[int], Coded],
        options: ReadOptions,
        levels: Levels,
    ) -> None:
        self.header, self.options, self.levels, self._read = list(header), options, levels, read
        self.lines = lines
        """Each record's row in the file, from 1."""
        self.absent: list[str] = []
        """Values that were selected, but that no row has."""
        self._coded: dict[int, Coded] = {}

    def __len__(self) -> int:
        return len(self.lines)

    def coded(self, column: int) -> Coded:
        if column not in self._coded:
            self._coded[column] = self._read(column)
        return self._coded[column]

    def add(self, name: str, column: Coded) -> None:
        self._coded[len(self.header)] = column
        self.header.append(name)

    def missing(self, column: int) -> Mask:
        texts, codes = self.coded(column)
        return np.array(list(map(is_missing, texts)), dtype=bool)[codes]

    def keys(self, columns: Sequence[int]) -> Indices:
        """A number from 0 for each different set of values in some columns."""
        keys = np.zeros(len(self), dtype=np.intp)
        for texts, codes in map(self.coded, columns):
            keys = np.unique(keys * len(texts) + codes, return_inverse=True)[1]
        return keys

    def dividing(self) -> list[int]:
        """The columns by which the records are divided or selected."""
        names = [*by_columns(self.options), *split_wishes(self.options["select"])[1]]
        return list(dict.fromkeys(map(self.position, names)))

    def text(self, column: int, record: int) -> str:
        texts, codes = self.coded(column)
        return texts[int(codes[record])]

    def problem(self, column: int, record: int, what: str) -> FileError:
        what = f". {RECALCULATE}" if self.text(column, record) == UNCALCULATED else what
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
            (np.array(list(map(is_failed_formula, texts))), ", a formula that failed. Correct it."),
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
        gaps = self.missing(column)[records]
        if gaps.any():
            raise self.problem(
                column, records[gaps.argmax()], ", so it belongs to no model. Fill it in."
            )

    def selection(self) -> tuple[str, ...]:
        filters = split_wishes(self.options["select"])[1].items()
        kept = (f"only {name} {quoted(values, last='or')}" for name, values in filters)
        return (*kept, *(f"no row has {wish}" for wish in self.absent))


def records_below(
    rows: Rows, top: int, options: ReadOptions, first_row: int, levels: Levels
) -> Records:
    """Empty rows, and repeats of the header, are no records."""
    width, title = len(rows[top]), list(rows[top])
    lines = [
        line
        for line in range(top + 1, len(rows))
        if (row := rows[line]).count("") < len(row) and (row[0] != title[0] or list(row) != title)
    ]
    if not lines:
        raise NotThisTableError("there are no rows below the header")
    kept = [rows[line] for line in lines]
    for line, row in zip(lines, kept, strict=True):
        if len(row) > width and any(cell != "" for cell in row[width:]):
            raise FileError(
                f"Row {line + first_row} has more cells than the header. Put quotes round any text "
                "that holds the separator."
            )

    def read(column: int) -> Coded:
        cells: dict[Any, int] = {}
        column_cells = (row[column] if column < len(row) else "" for row in kept)
        codes = np.fromiter((cells.setdefault(c, len(cells)) for c in column_cells), np.intp)
        texts: dict[str, int] = {}
        merged = [texts.setdefault(text_of(cell), len(texts)) for cell in cells]
        return Coded(list(texts), np.array(merged, dtype=np.intp)[codes])

    places = np.array(lines, dtype=np.intp) + first_row
    return Records(list(map(text_of, title)), places, read, options, levels)
