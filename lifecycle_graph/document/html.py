"""Documents as HTML."""

import html
from collections.abc import Sequence

from ..text.printable import printable
from .blocks import Block, Cells, Heading, Lines

_UNBROKEN = ";white-space:nowrap"


def html_text(text: str) -> str:
    return html.escape(printable(text))


def to_html(blocks: Sequence[Block], ruled: bool = False) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"<h{block.level + 1}>{html_text(block.text)}</h{block.level + 1}>")
        elif isinstance(block, Lines):
            parts.append(f"<p>{'<br>'.join(map(html_text, block.items))}</p>")
        elif isinstance(block, Cells):
            parts.append(_table(block, ruled))
        else:
            parts.append(f"<p>{html_text(block)}</p>")
    # The classes stop a notebook from reading dollar signs in names as mathematics.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "\n".join(parts) + "</div>"


def _table(table: Cells, ruled: bool) -> str:
    rows = [[column.heading for column in table.shown_columns], *table.shown_rows()]
    sides = ["right" if column.show else "left" for column in table.shown_columns]
    lines = []
    for index, row in enumerate(rows):
        edges = ["top", "bottom"] if index == 0 else ["bottom"] if index == len(rows) - 1 else []
        rules = "".join(f";border-{edge}:1px solid black" for edge in edges)
        tag, style = "td" if index else "th", f";padding:2px 8px{rules}" if ruled else ""
        styles = {"left": style, "right": style + _UNBROKEN if index else style}
        cells = (
            f'<{tag} style="text-align:{side}{styles[side]}">{html_text(cell)}</{tag}>'
            for cell, side in zip(row, sides, strict=True)
        )
        lines.append(f"<tr>{''.join(cells)}</tr>")
    caption = f"<p>{html_text(table.caption)}</p>" if table.caption else ""
    opening = '<table style="border-collapse:collapse">' if ruled else "<table>"
    content = f"{opening}<thead>{lines[0]}</thead><tbody>{''.join(lines[1:])}</tbody></table>"
    return f'{caption}<div style="overflow-x:auto">{content}</div>'


def to_page(blocks: Sequence[Block]) -> str:
    """A whole file. Word keeps rules only if they are on the cells themselves."""
    title = next((block.text for block in blocks if isinstance(block, Heading)), "Loop analysis")
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{html_text(title)}'
        f'</title></head>\n<body style="font-family:serif">\n{to_html(blocks, ruled=True)}\n'
        "</body></html>"
    )
