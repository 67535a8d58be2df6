"""Documents as Excel workbooks: a sheet for each table, unrounded, and one for the sentences."""

import io
import math
import re
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from ..text.printable import printable
from .blocks import Block, Cells, Heading, Lines
from .paper import is_percentage

_WIDEST, _LONGEST_NAME = 70, 28


def to_workbook(blocks: Sequence[Block], decimals: int | None) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    notes = book.worksheets[0]
    notes.title, notes.column_dimensions["A"].width = "Notes", 2 * _WIDEST
    sentences: list[str] = []
    for block in blocks:
        if isinstance(block, Cells):
            name = _sheet_name(block, len(book.worksheets))
            _fill(book.create_sheet(name, len(book.worksheets) - 1), block, decimals)
            if block.caption:
                sentences.append(f"Sheet '{name}': {block.caption.rstrip(':')}")
        elif isinstance(block, Lines):
            sentences += block.items
        else:
            sentences.append(block.text if isinstance(block, Heading) else block)
    for row, sentence in enumerate(sentences, 1):
        _put(notes, row, 1, sentence)
    book.active = 0
    book.save(file := io.BytesIO())
    return file.getvalue()


def _sheet_name(table: Cells, position: int) -> str:
    first = next((c.heading for c in table.shown_columns if c.heading != "#"), "")
    words = table.caption if first.startswith("to ") else first
    allowed = re.sub(r"[][:*?/\\']", "", printable(words))
    return f"{position} {allowed}"[:_LONGEST_NAME].strip()


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    if isinstance(value, Real) and math.isfinite(value):
        return sheet.cell(row, column, value if isinstance(value, Integral) else float(value))
    if value is None:
        return sheet.cell(row, column)
    cell = sheet.cell(row, column, printable(str(value)))
    cell.data_type = "s"  # Or a name that starts with = would be a formula.
    return cell


def _fill(sheet: Any, table: Cells, decimals: int | None) -> None:
    from openpyxl.styles import Border, Font, Side

    sheet.freeze_panes = "A2"
    for index, column in enumerate(table.columns, 1):
        heading = column.heading or column.key.replace("_", " ").capitalize()
        top = _put(sheet, 1, index, heading)
        top.font, top.border = Font(bold=True), Border(bottom=Side("thin"))
        percentage = is_percentage(column)
        places = decimals if decimals is not None else 1 if percentage else None
        pattern = "General" if places is None else f"{0:.{places}f}{'%' if percentage else ''}"
        widest = max(10, len(heading))
        for row, cells in enumerate(table.rows, 2):
            cell = _put(sheet, row, index, value := cells[index - 1])
            cell.number_format = pattern if isinstance(value, float) else "General"
            widest = max(widest, len(value) if isinstance(value, str) else 0)
        sheet.column_dimensions[top.column_letter].width = min(widest + 2, _WIDEST)
