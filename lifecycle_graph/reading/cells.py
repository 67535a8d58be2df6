"""What each cell of a text file or sheet holds: a number, nothing, a gap in the data, or text."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import chain, islice
from typing import Any

import numpy as np

from ..text.lists import count
from ..text.option_names import option
from .limits import refuse_vast


class Kind(IntEnum):
    ABSENT = 0
    """Beyond the end of its line."""
    BLANK = 1
    TEXT = 2
    ZERO = 3
    """A dash, or a blank that labels show to be inside a matrix."""
    NUMBER = 4
    """NaN where the value is missing."""


UNCALCULATED = "a formula that was never calculated"
RECALCULATE = "Open the workbook, recalculate it (in LibreOffice: Ctrl+Shift+F9), and save it."
_DASHES = {"-", "–", "—", "--", "\N{MINUS SIGN}", "·"}
_MISSING = re.compile(r"(?i)<?na>?|nan|n/a|null|none|\?|#n/a")
_FAILED = re.compile(r"(?i)#(?!n/a)[a-z/0]+[!?]?|err:\d+")
_NUMBER = re.compile(
    r"(?a)([-+]?)(\d[\d.,]*|[.,]\d+|[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d*)?)([eE][-+]?\d+)?( ?%)?"
)
FRACTION = re.compile(
    r"(?!(?:1[89]|2[01])\d\d/)(0|[1-9]\d{0,8}|\d{1,9}\.\d+) ?[/\N{FRACTION SLASH}] ?([1-9]\d{0,8})"
)
_PLAIN = re.compile(r"[0-9]+|0\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})(?:e[-+]?[0-9]+)?")
"""Numbers that can be read in only one way."""
WITH_SPREAD = re.compile(r"[\d.,]+ ?(±|\+/?-) ?[\d.,]+")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[-. ][^\W\d]{3,4}\.?|[^\W\d]{3}[- ]\d\d?|\d\d?/\d\d?/\d+|0\d/\d\d"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}


def tidy(text: str) -> str:
    """Without surrounding space, or the guards that keep a spreadsheet from changing a cell."""
    text = unicodedata.normalize("NFC", text).strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if re.match(r"'[-=+@]|'[\d.,]+$", text) else text


def number_parts(text: str) -> re.Match[str] | None:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text) if "²" not in text and "³" not in text else text
        text = re.sub("[\N{MINUS SIGN}–](?=[\\d.,])", "-", text.replace("’", "'"))
    return _NUMBER.fullmatch(text)


class NumberReader:
    """Reads the numbers of one file, whose unambiguous cells show its decimal mark."""

    def __init__(self, texts: Iterable[str], decimal: str | None) -> None:
        self._stated = decimal
        bodies = (match[2] for text in texts if (match := number_parts(text)))
        self._marks = {mark for body in bodies if (mark := _evident_mark(body))}

    def read(self, text: str) -> tuple[Kind, float]:
        """Raises ValueError for a number that could be read in two ways."""
        if not text:
            return Kind.BLANK, 0.0
        if match := number_parts(text):
            sign, body, exponent, percent = match.groups("")
            mark = _evident_mark(body) or self._mark_for(body)
            whole, _, fraction = re.sub("[ ']", "", body).partition(mark)
            grouping = "," if mark == "." else "."
            if re.search("[.,]", fraction) or (
                grouping in whole and not _GROUPED[grouping].fullmatch(whole)
            ):
                return Kind.TEXT, 0.0
            digits = f"{sign}{whole.replace(grouping, '')}.{fraction}"
            value = float(digits + (exponent or ("e-2" if percent else "")))
            return Kind.NUMBER, value / 100 if percent and exponent else value
        if fraction_of := FRACTION.fullmatch(
            unicodedata.normalize("NFKC", text) if len(text) == 1 else text
        ):
            return Kind.NUMBER, float(fraction_of[1]) / float(fraction_of[2])
        if WITH_SPREAD.fullmatch(text):
            return Kind.NUMBER, math.nan
        if text in _DASHES:
            return Kind.ZERO, 0.0
        if re.fullmatch(r"(?i)[-+]?inf(inity)?", text):
            return Kind.NUMBER, math.inf
        return (
            (Kind.NUMBER, math.nan)
            if _MISSING.fullmatch(text) or is_failed_formula(text)
            else (Kind.TEXT, 0.0)
        )

    def _mark_for(self, body: str) -> str:
        """For "1,234" or "1.234", whose one mark may be the point or may group thousands."""
        if self._stated or not re.search("[.,]", body):
            return self._stated or "."
        if self._marks == {"."} or ("." in body and not self._marks):
            return "."
        if "," in body and self._marks == {","}:
            return ","
        raise ValueError(body)


def _evident_mark(body: str) -> str | None:
    marks = re.findall("[.,]", body)
    if len(set(marks)) == 1 and _GROUPED[marks[0]].fullmatch(body):
        return None if len(marks) == 1 else {",": ".", ".": ","}[marks[0]]
    return marks[-1] if marks else None


class Grid:
    """Rows of cells. `top` and `left` place it in its file or sheet, from 0."""

    def __init__(
        self, rows: Sequence[Sequence[Any]], decimal: str | None, top: int = 0, left: int = 0
    ) -> None:
        self.top, self.left = top, left
        self.height, self.width = len(rows), max(map(len, rows), default=0)
        refuse_vast(self.height, self.width)
        self._rows = rows
        self.unclear: set[str] = set()
        self.kinds = np.zeros((self.height, self.width), dtype=np.int8)
        self.values = np.zeros((self.height, self.width))
        # Each different cell is read once.
        codes = {cell: code for code, cell in enumerate(set(chain.from_iterable(rows)))}
        texts = {c: tidy(c) for c in codes if isinstance(c, str) and not _PLAIN.fullmatch(c)}
        pointed = (c for c in codes if isinstance(c, str) and "." in c and c not in texts)
        self.numbers = NumberReader([*texts.values(), *islice(pointed, 1)], decimal)
        known = {cell: self._read(text) for cell, text in texts.items()}
        self.thousands = [
            f"{text} read as {known[cell][1]:.0f}"
            for cell, text in texts.items()
            if known[cell][1] >= 1000 and re.fullmatch(r"[0-9]{1,3}[.,][0-9]{3}", text)
        ]
        read = np.array([known.get(cell) or _typed(cell) for cell in codes]).reshape(-1, 2)
        kinds, values = read[:, 0].astype(np.int8), read[:, 1].copy()
        for index, row in enumerate(rows):
            cells = np.fromiter(map(codes.__getitem__, row), np.intp, len(row))
            self.kinds[index, : len(row)], self.values[index, : len(row)] = (
                kinds[cells],
                values[cells],
            )

    def _read(self, text: str) -> tuple[Kind, float]:
        try:
            return self.numbers.read(text)
        except ValueError:
            self.unclear.add(text)
            return Kind.NUMBER, math.nan

    def text(self, row: int, column: int) -> str:
        cells = self._rows[row] if 0 <= row < self.height else ()
        cell = cells[column] if 0 <= column < len(cells) else ""
        return f"{cell:.15g}" if isinstance(cell, float) else tidy(str(cell))

    def name(self, row: int, column: int) -> str:
        """Such as "B4"."""
        letters, number = "", column + self.left + 1
        while number:
            number, last = divmod(number - 1, 26)
            letters = chr(65 + last) + letters
        return f"{letters}{row + self.top + 1}"

    def range(self, rows: Sequence[int], columns: Sequence[int]) -> str:
        return f"{self.name(rows[0], columns[0])}:{self.name(rows[-1], columns[-1])}"

    def problem(self, row: int, column: int) -> str:
        """Why a cell cannot be a rate, or "" if it can."""
        text = self.text(row, column)
        where = f"Cell {self.name(row, column)} (row {row + self.top + 1}) holds {text[:40]!r}"
        if WITH_SPREAD.fullmatch(text):
            return f"{where}, a rate with its spread. Keep just the rates."
        if text in self.unclear:
            return (
                f"{where}, whose mark may be a decimal point or may group thousands. Say which "
                f"mark is the decimal one: {option('decimal', ',')} or {option('decimal', '.')}."
            )
        if text == UNCALCULATED:
            return f"{where}. {RECALCULATE}"
        if is_failed_formula(text):
            return f"{where}, which a formula gave instead of a number. Correct the formula."
        if self.kinds[row, column] == Kind.TEXT and _DATE.fullmatch(text):
            return (
                f"{where}. A spreadsheet makes a date of a fraction such as 1/2, and sometimes of "
                "a decimal. Format the cell as a number, and type =1/2."
            )
        if self.kinds[row, column] == Kind.TEXT:
            return f"{where}, which is not a number. Correct it; formulas belong in a model file."
        return ""


def blanks_among(kinds: np.ndarray) -> int:
    return int(((kinds == Kind.BLANK) | (kinds == Kind.ZERO)).sum())


def zeros_detail(kinds: np.ndarray) -> tuple[str, ...]:
    zeros = blanks_among(kinds)
    return (f"{count(zeros, 'blank or dash', 'blanks or dashes')} read as 0",) if zeros else ()


def _typed(cell: Any) -> tuple[Kind, float]:
    if isinstance(cell, int | float | str):
        return Kind.NUMBER, float(cell)
    return Kind.TEXT, 0.0


def cell_position(name: str) -> tuple[int, int]:
    """(row, column) from 0, for a name such as "B4"."""
    letters = name.rstrip("0123456789").upper()
    column = sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1]))
    return int(name[len(letters) :]) - 1, column - 1


def is_failed_formula(text: str) -> bool:
    return bool(_FAILED.fullmatch(text))


def is_missing(text: str) -> bool:
    return not text or text in _DASHES or text == "." or bool(_MISSING.fullmatch(text))
