"""Excel and OpenDocument workbooks, through python-calamine."""

import io
import posixpath
import re
import zipfile
from itertools import takewhile
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ...errors import FileError, LifeCycleError, OptionError
from ...text.lists import quoted
from ..cells import cell_position
from ..entry import Entry
from ..layouts.sheets import matrices_among, sheet_entries
from ..limits import parsing, refuse_vast
from ..options import ReadOptions
from ..parts import part_named

_STAGE_LIST = re.compile(r"(?i)(stage|class)(es|s)?[ _.]?(names?|labels?)?")
_ROWS_SEARCHED = 50
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^>/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_UNSEEN_ERRORS = (
    "Blank cells were read as 0. In this format a cell that shows an error, such as #DIV/0!, "
    "cannot be told from a blank: check that there is none, or save as .xlsx."
)

_Rows = list[list[Any]]


def entries(data: bytes, options: ReadOptions) -> list[Entry]:
    sheets, hidden, checked = _sheets(data)
    wanted = options["sheet"]
    if options["range"] and "!" in options["range"]:
        wanted, _, cells = options["range"].rpartition("!")
        wanted, options = wanted.strip("'"), options | {"range": cells}
    blocks = []
    for name in _chosen(list(sheets), wanted):
        try:
            found = sheet_entries(sheets[name], options) if sheets[name] else []
        except LifeCycleError as error:
            raise type(error)(f"On the sheet '{name}': {error}") from None
        squares = sum(block.shape[0] == block.shape[1] > 1 for block in found)
        unnamed = bool(re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja)\w* ?\d*", name))
        if not found and sheets[name]:
            reason = "a sheet with no numbers"
            blocks.append(
                Entry({}, "" if unnamed else name, place=f"sheet '{name}'", reason=reason)
            )
        for block in found:
            cells, block.place = block.place, f"sheet '{name}', {block.place}".rstrip(", ")
            if not block.tabled and not block.reason:
                block.name = (
                    name
                    if squares <= 1
                    else _block_name(block, name, cells, unnamed or len(sheets) == 1)
                )
                block.captioned = unnamed
            if block.from_field and not block.name and not unnamed:
                block.name, block.captioned = name, True
            if not checked and block.blanks:
                block.warnings += (_UNSEEN_ERRORS,)
            if name in hidden and wanted is None:
                block.warnings += (f"The sheet '{name}' is hidden in the workbook, but is used.",)
        blocks += found
    everything = matrices_among(blocks)
    if (listed := _stage_list(sheets)) and not options["labels"]:
        for entry in everything:
            if not (entry.stages or entry.rows) and entry.shape == (len(listed[1]),) * 2:
                entry.stages = entry.rows = listed[1]
                entry.details += (f"stage names from the sheet '{listed[0]}'",)
    return everything


def _block_name(block: Entry, sheet: str, cells: str, only_sheet: bool) -> str:
    """Parts are told apart by their sheets, as when each year's sheet has its U and F."""
    if not only_sheet and part_named(block.name, True):
        return f"{sheet} {block.name}"
    return block.name or f"{sheet} {cells}"


def _chosen(names: list[str], wanted: str | int | None) -> list[str]:
    if wanted is None:
        return names
    text = str(wanted).strip().casefold()
    if named := [name for name in names if name.strip().casefold() == text]:
        return named[:1]
    if text.isdecimal() and 1 <= int(text[:9]) <= len(names):
        return [names[int(text) - 1]]
    raise OptionError(f"There is no sheet {wanted!r}. The sheets are {quoted(names, 30)}.")


def _sheets(data: bytes) -> tuple[dict[str, _Rows], set[str], bool]:
    """Each sheet's rows, the hidden sheets, and whether cells that show errors could be found."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError("This workbook has a password. Save a copy without one.")
    with parsing("workbook"):
        if not data.startswith(b"PK") and len(data) % 512:
            raise EOFError
        faults = _faulty_cells(data) if data.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {}
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            refuse_vast(*(last + 1 for last in sheet.end or (0, 0)))
            sheets[name] = rows = [
                [str(cell).upper() if isinstance(cell, bool) else cell for cell in row]
                for row in sheet.to_python(skip_empty_area=False)
            ]
            for (row, column), text in (faults or {}).get(name, {}).items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
    hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
    return sheets, hidden, faults is not None


def _faulty_cells(data: bytes) -> dict[str, dict[tuple[int, int], str]] | None:
    """An .xlsx's errors, and formulas with no saved value: calamine gives both as blank."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return None
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    faults: dict[str, dict[tuple[int, int], str]] = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        cells = faults[sheet.get("name", "")] = {}
        lowest = widest = 0
        for attributes, body in _CELL.findall(archive.read(files[link])):
            if name := re.search(rb'\br="([A-Z]+\d+)"', attributes):
                place = cell_position(name[1].decode())
                lowest, widest = max(lowest, place[0]), max(widest, place[1])
                value = re.search(rb"v>([^<]+)<", body)
                if b't="e"' in attributes:
                    cells[place] = value[1].decode() if value else "#N/A"
                elif (
                    re.search(rb"<(\w+:)?f[ >/]", body)
                    and not value
                    and b't="str"' not in attributes
                ):
                    cells[place] = "a formula that was never calculated"
        refuse_vast(lowest + 1, widest + 1)
    return faults


def _stage_list(sheets: dict[str, _Rows]) -> tuple[str, tuple[str, ...]] | None:
    """A column headed "stage names" or the like, if the workbook has just one."""
    found = []
    for name, rows in sheets.items():
        for top, headings in enumerate(rows[:_ROWS_SEARCHED]):
            for column, heading in enumerate(headings):
                if _STAGE_LIST.fullmatch(str(heading).strip()):
                    below = (row[column] if column < len(row) else "" for row in rows[top + 1 :])
                    cells = list(takewhile(lambda cell: cell != "", below))
                    if cells and all(isinstance(cell, str) for cell in cells):
                        found.append((name, tuple(cell.strip() for cell in cells)))
    return found[0] if len(found) == 1 else None
