"""The values that a workbook's cells really hold."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ...errors import FileError
from ..cells import UNCALCULATED, cell_position
from ..limits import parsing, refuse_vast

_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^>/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_YEARS = range(1800, 2200)

_Rows = list[list[Any]]
_Place = tuple[int, int]


class Sheet(NamedTuple):
    rows: _Rows
    hidden: bool
    hidden_rows: Sequence[int]
    """From 1."""
    checked: bool
    """Whether cells that show errors could be found."""


class _Unseen(NamedTuple):
    """What calamine does not tell of a sheet."""

    faults: dict[_Place, str]
    hidden_rows: list[int]


def sheets_in(data: bytes, of_records: bool) -> dict[str, Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError("This workbook has a password. Save a copy without one.")
    with parsing("workbook"):
        if not data.startswith(b"PK") and len(data) % 512:
            raise EOFError
        unseen = _unseen(data) if data.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
        sheets = {}
        for name in book.sheet_names:
            sheet, (faults, hidden_rows) = (
                book.get_sheet_by_name(name),
                unseen.get(name, _Unseen({}, [])),
            )
            refuse_vast(*(last + 1 for last in sheet.end or (0, 0)))
            rows = [
                [str(cell).upper() if isinstance(cell, bool) else cell for cell in row]
                for row in sheet.to_python(skip_empty_area=False)
            ]
            for place, text in faults.items():
                _put(rows, place, text)
            for first, last in sheet.merged_cell_ranges or _merged_in_ods(data, name):
                _spread(rows, first, last, of_records)
            filled = [
                n for n in hidden_rows if n <= len(rows) and any(c != "" for c in rows[n - 1])
            ]
            sheets[name] = Sheet(rows, name in hidden, filled, bool(unseen))
    return sheets


def _put(rows: _Rows, place: _Place, value: Any) -> None:
    row, column = place
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = value


def _spread(rows: _Rows, first: _Place, last: _Place, of_records: bool) -> None:
    """A merged cell holds its value in every place, unless it is a heading."""
    (top, left), (bottom, right) = first, last
    value = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
    if of_records:
        is_heading = top == bottom and not isinstance(value, int | float)
    else:
        is_heading = not isinstance(value, int | float) or (
            value % 1 == 0 and (value in _YEARS or not left)
        )
    if value != "" and not is_heading:
        refuse_vast(bottom + 1, right + 1)
        for place in product(range(top, bottom + 1), range(left, right + 1)):
            _put(rows, place, value)


def _merged_in_ods(data: bytes, name: str) -> Iterator[tuple[_Place, _Place]]:
    """calamine gives the merged cells of Excel's formats alone."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    content = (
        archive.read("content.xml") if archive and "content.xml" in archive.namelist() else b""
    )
    if b"-spanned=" not in content:
        return

    def number(element: ElementTree.Element, key: str) -> int:
        return int(next((value for k, value in element.items() if k.endswith(f"number-{key}")), 1))

    tables = ElementTree.fromstring(content).iterfind(".//{*}table")
    sheet = next(t for t in tables if any(k.endswith("}name") and v == name for k, v in t.items()))
    top = 0
    for row in sheet.iterfind(".//{*}table-row"):
        left = 0
        for cell in row:
            down, across = number(cell, "rows-spanned"), number(cell, "columns-spanned")
            if down * across > 1:
                yield (top, left), (top + down - 1, left + across - 1)
            left += number(cell, "columns-repeated")
        top += number(row, "rows-repeated")


def _unseen(data: bytes) -> dict[str, _Unseen]:
    """Empty unless it is an .xlsx."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    workbook = archive.read("xl/workbook.xml")
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', workbook))
    found = {}
    for sheet in ElementTree.fromstring(workbook).iterfind(".//{*}sheet"):
        content = archive.read(files[next(v for key, v in sheet.items() if key.endswith("}id"))])
        hidden_rows = list(map(int, _HIDDEN_ROW.findall(content)))
        found[sheet.get("name", "")] = _Unseen(_faults(content, stale), hidden_rows)
    return found


def _faults(content: bytes, stale: bool) -> dict[_Place, str]:
    """Errors, and formulas with no true value: calamine gives those as blank or 0."""
    faults, lowest, widest = {}, 0, 0
    for attributes, body in _CELL.findall(content):
        if not (name := re.search(rb'\br="([A-Z]+\d+)"', attributes)):
            continue
        place = cell_position(name[1].decode())
        lowest, widest = max(lowest, place[0]), max(widest, place[1])
        value = re.search(rb"v>([^<]+)<", body)
        unknown = (stale and value[1] == b"0") if value else b't="str"' not in attributes
        if b't="e"' in attributes:
            faults[place] = value[1].decode() if value else "#N/A"
        elif unknown and re.search(rb"<(\w+:)?f[ >/]", body):
            faults[place] = UNCALCULATED
    refuse_vast(lowest + 1, widest + 1)
    return faults
