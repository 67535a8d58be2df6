"""Tables as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from ..text.printable import printable
from .blocks import Block, Cells


def csv_line(cells: Iterable[Any]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="").writerow(map(_csv_cell, cells))
    return buffer.getvalue()


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        text = printable(cell)
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return str(cell).upper() if isinstance(cell, bool) else cell


def to_csv(blocks: Sequence[Block]) -> str:
    """The first table alone."""
    table = next((block for block in blocks if isinstance(block, Cells)), Cells([], []))
    return "\n".join(map(csv_line, [[column.key for column in table.columns], *table.rows]))
