"""Documents as Markdown."""

import re
from collections.abc import Sequence

from ..text.printable import printable
from .blocks import Block, Cells, Heading, Lines


def _escaped(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&~$#]", r"\\\g<0>", printable(text).strip())
    return re.sub(r"^(\d*)([-+=]|(?<=\d)[.)])(?=\s|$|[-=])", r"\1\\\2", escaped)


def to_markdown(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {_escaped(block.text)}")
        elif isinstance(block, Lines):
            parts.append("\n".join(f"- {_escaped(item)}" for item in block.items))
        elif isinstance(block, Cells):
            rows = [[column.heading for column in block.shown_columns], *block.shown_rows()]
            cells = [list(map(_escaped, row)) for row in rows]
            cells.insert(1, ["--:" if column.show else "---" for column in block.shown_columns])
            parts += [
                _escaped(block.caption),
                "\n".join(f"| {' | '.join(r)} |" for r in cells),
            ]
        else:
            parts.append(_escaped(block))
    return "\n\n".join(part for part in parts if part)
