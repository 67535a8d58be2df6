"""Documents as HTML."""

import html
from collections.abc import Sequence

from ..wording import printable
from .blocks import Block, Cells, Heading, Lines


def html_text(text: str) -> str:
    return html.escape(printable(text))


def to_html(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"<h{block.level + 1}>{html_text(block.text)}</h{block.level + 1}>")
        elif isinstance(block, Lines):
            parts.append(f"<p>{'<br>'.join(map(html_text, block.items))}</p>")
        elif isinstance(block, Cells):
            sides = ["right" if column.show else "left" for column in block.shown_columns]
            head = _html_row("th", [column.heading for column in block.shown_columns], sides)
            body = "".join(_html_row("td", row, sides) for row in block.shown_rows())
            caption = f"<p>{html_text(block.caption)}</p>" if block.caption else ""
            table = f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
            parts.append(f'{caption}<div style="overflow-x:auto">{table}</div>')
        else:
            parts.append(f"<p>{html_text(block)}</p>")
    # The classes stop a notebook from reading dollar signs in names as mathematics.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "\n".join(parts) + "</div>"


def _html_row(tag: str, cells: Sequence[str], sides: Sequence[str]) -> str:
    pairs = zip(cells, sides, strict=True)
    inner = "".join(f'<{tag} style="text-align:{s}">{html_text(c)}</{tag}>' for c, s in pairs)
    return f"<tr>{inner}</tr>"
