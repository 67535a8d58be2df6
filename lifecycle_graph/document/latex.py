"""Documents as LaTeX."""

import re
from collections.abc import Sequence

from ..text.latex import latex_text
from .blocks import Block, Cells, Heading, Lines

_RULES = "".join(rf"\providecommand{{\{r}rule}}{{\hline}}" for r in ("top", "mid", "bottom"))
_LETTERS_IN_A_LINE, _MOST_ROWS_IN_A_TABLE = 72, 30


def to_latex(blocks: Sequence[Block]) -> str:
    """A fragment that needs no package. It uses the rules of booktabs if that is loaded."""
    parts = [_RULES] if any(isinstance(block, Cells) for block in blocks) else []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"\\{'sub' * min(block.level, 2)}section*{{{latex_text(block.text)}}}")
        elif isinstance(block, Lines):
            parts.append(" \\\\\n".join(map(latex_text, block.items)))
        elif isinstance(block, Cells):
            parts += _tables(block)
        else:
            parts.append(latex_text(block))
    return "\n\n".join(part for part in parts if part)


def _tables(table: Cells) -> list[str]:
    """A table cannot break across pages, so a long one is continued in another."""
    columns, rows = table.shown_columns, table.shown_rows()
    headings = [column.heading.split() if column.show else [column.heading] for column in columns]
    widths = [
        max(map(len, [*words, *(row[i] for row in rows), ""])) + 2
        for i, words in enumerate(headings)
    ]
    layout = ["r" if column.show else "l" for column in columns]
    texts = [index for index, column in enumerate(columns) if not column.show]
    if texts and (excess := sum(widths) - _LETTERS_IN_A_LINE) > 0:
        longest = max(texts, key=widths.__getitem__)
        if widths[longest] > 18:
            share = max(18, widths[longest] - excess) / _LETTERS_IN_A_LINE
            layout[longest] = rf"p{{{share:.2f}\linewidth}}"
    head = " & ".join(map(_stacked, headings))
    caption = latex_text(table.caption.rstrip(":") or f"By {columns[0].heading.lower()}")
    tables = []
    for start in range(0, max(len(rows), 1), _MOST_ROWS_IN_A_TABLE):
        body = (
            " & ".join(map(_cell, row, layout))
            for row in rows[start : start + _MOST_ROWS_IN_A_TABLE]
        )
        lines = [
            r"\begin{table}[!htbp]\centering\small",
            rf"\caption{{{caption}{' (continued)' if start else ''}.}}\smallskip",
            rf"\begin{{tabular}}{{{''.join(layout)}}}",
            r"\toprule",
            head + r" \\",
            r"\midrule",
            *(row + r" \\" for row in body),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
        tables.append("\n".join(lines))
    return tables


def _cell(text: str, layout: str) -> str:
    if layout == "r":
        return latex_text(re.sub(r"(?<!\w)-(?=\d)", "−", text))
    return (
        latex_text(text)
        if layout == "l"
        else rf"\raggedright {latex_text(text)}\let\\\tabularnewline"
    )


def _stacked(words: Sequence[str]) -> str:
    """A long heading over numbers takes two lines."""
    if len(words) < 2 or len(" ".join(words)) < 12:
        return latex_text(" ".join(words))
    halves = (" ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :]))
    return r"\begin{tabular}[b]{@{}r@{}}" + r"\\".join(map(latex_text, halves)) + r"\end{tabular}"
