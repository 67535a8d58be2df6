"""Documents as LaTeX."""

from collections.abc import Sequence

from ..wording import printable
from .blocks import Block, Cells, Heading, Lines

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


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in printable(text))


def to_latex(blocks: Sequence[Block]) -> str:
    """A fragment that needs no package."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"\\{'sub' * block.level}section*{{{latex_text(block.text)}}}")
        elif isinstance(block, Lines):
            parts.append(" \\\\\n".join(map(latex_text, block.items)))
        elif isinstance(block, Cells):
            columns, rows = block.shown_columns, block.shown_rows()
            layout = ""
            for index, column in enumerate(columns):
                long = any(len(row[index]) > 40 for row in rows)
                layout += "r" if column.show else r"p{0.45\linewidth}" if long else "l"
            head, *body = (
                " & ".join(map(latex_text, row)) + r" \\"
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
            parts += [latex_text(block.caption), "\n".join([*lines, r"\end{tabular}"])]
        else:
            parts.append(latex_text(block))
    return "\n\n".join(part for part in parts if part)
