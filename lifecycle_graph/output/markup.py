"""Documents as Markdown, LaTeX, HTML and CSV. Users' text stays text in each."""

import csv
import html
import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..wording import printable
from .document import Block, Heading, Lines, Table

_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": r"\textasciigrave{}",
    "–": "--",
    "…": r"\dots{}",
    **{
        sign: f"${command}$"
        for sign, command in zip(
            "→←±×−≥≤λθμσ",
            r"\to \gets \pm \times - \geq \leq \lambda \theta \mu \sigma".split(),  # noqa: SIM905
            strict=True,
        )
    },
}


def _markdown_text(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&~$#]", r"\\\g<0>", printable(text).strip())
    return re.sub(r"^(\d*)([-+=]|(?<=\d)[.)])(?=\s|$|[-=])", r"\1\\\2", escaped)


def _markdown(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {_markdown_text(block.text)}")
        elif isinstance(block, Lines):
            parts.append("\n".join(f"- {_markdown_text(item)}" for item in block.items))
        elif isinstance(block, Table):
            rows = [[column.heading for column in block.shown_columns], *block.shown_rows()]
            cells = [list(map(_markdown_text, row)) for row in rows]
            cells.insert(1, ["--:" if column.show else "---" for column in block.shown_columns])
            parts += [
                _markdown_text(block.caption),
                "\n".join(f"| {' | '.join(r)} |" for r in cells),
            ]
        else:
            parts.append(_markdown_text(block))
    return "\n\n".join(part for part in parts if part)


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in printable(text))


def _latex(blocks: Sequence[Block]) -> str:
    """A fragment that needs no package."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"\\{'sub' * block.level}section*{{{_latex_text(block.text)}}}")
        elif isinstance(block, Lines):
            parts.append(" \\\\\n".join(map(_latex_text, block.items)))
        elif isinstance(block, Table):
            columns, rows = block.shown_columns, block.shown_rows()
            layout = ""
            for index, column in enumerate(columns):
                long = any(len(row[index]) > 40 for row in rows)
                layout += "r" if column.show else r"p{0.45\linewidth}" if long else "l"
            head, *body = (
                " & ".join(map(_latex_text, row)) + r" \\"
                for row in ([column.heading for column in columns], *rows)
            )
            lines = [
                f"\\begin{{tabular}}{{{layout}}}",
                r"\hline",
                head,
                r"\hline",
                *body,
                r"\hline",
            ]
            parts += [_latex_text(block.caption), "\n".join([*lines, r"\end{tabular}"])]
        else:
            parts.append(_latex_text(block))
    return "\n\n".join(part for part in parts if part)


def html_text(text: str) -> str:
    return html.escape(printable(text))


def _html(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"<h{block.level + 1}>{html_text(block.text)}</h{block.level + 1}>")
        elif isinstance(block, Lines):
            parts.append(f"<p>{'<br>'.join(map(html_text, block.items))}</p>")
        elif isinstance(block, Table):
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


def _csv(blocks: Sequence[Block]) -> str:
    """The first table alone."""
    table = next((block for block in blocks if isinstance(block, Table)), Table([], []))
    return "\n".join(map(csv_line, [[column.key for column in table.columns], *table.rows]))


RENDERERS: dict[str, Callable[[Sequence[Block]], str]] = {
    "markdown": _markdown,
    "latex": _latex,
    "html": _html,
    "csv": _csv,
}
