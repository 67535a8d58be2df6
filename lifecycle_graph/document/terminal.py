"""Documents for the terminal. Users' text is never read as markup or escapes."""

import io
import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from ..text.printable import printable
from .blocks import Block, Cells, Heading, Lines

_WIDTH_WHEN_PIPED = 120
_NARROWEST_TEXT_COLUMN = 24


def to_text(blocks: Sequence[Block]) -> str:
    width = _WIDTH_WHEN_PIPED
    if sys.stdout and sys.stdout.isatty():
        width = max(40, shutil.get_terminal_size().columns)
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            text = printable(block.text)
            parts.append(f"{text}\n{('=' if block.level == 1 else '-') * min(len(text), width)}")
        elif isinstance(block, Cells):
            parts += _tables(block, width)
        elif isinstance(block, Lines):
            parts.append("\n".join(_filled(item, width, "  ") for item in block.items))
        else:
            parts.append(_filled(block, width))
    return "\n\n".join(part for part in parts if part)


def _filled(text: str, width: int, indent: str = "") -> str:
    whole_words: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.fill(printable(text), min(width, 100), subsequent_indent=indent, **whole_words)


def _tables(table: Cells, width: int) -> Iterator[str]:
    """A table too wide for the screen continues below, repeating its first column."""
    from rich import box, console, text
    from rich import table as rich_table
    from rich.cells import cell_len

    columns = table.shown_columns
    rows = [[printable(cell) for cell in row] for row in table.shown_rows()]
    headings = [printable(column.heading) for column in columns]
    needs = []
    for index, column in enumerate(columns):
        cells = max((cell_len(row[index]) for row in rows), default=1)
        words = max(map(cell_len, headings[index].split()), default=1)
        needs.append(max(cells if column.show else min(cells, _NARROWEST_TEXT_COLUMN), words))
    pages = [[0]]
    for index in range(1, len(columns)):
        if len(pages[-1]) > 1 and sum(needs[i] + 3 for i in [*pages[-1], index]) > width:
            pages.append([0])
        pages[-1].append(index)
    for number, page in enumerate(pages):
        grid = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index in page:
            heading = text.Text(headings[index])
            if columns[index].show:
                grid.add_column(
                    heading, justify="right", width=max(needs[index], 10 * (" " in heading))
                )
            else:
                grid.add_column(heading, overflow="fold")
        for row in rows:
            grid.add_row(*(text.Text(row[index]) for index in page))
        buffer = io.StringIO()
        plain = {"color_system": None, "force_jupyter": False, "legacy_windows": False}
        console.Console(file=buffer, width=width, **plain).print(grid)  # type: ignore[arg-type]
        caption = [_filled(table.caption, width)] if table.caption and not number else []
        yield "\n".join([*caption, *(line.rstrip() for line in buffer.getvalue().splitlines())])
