"""Tables printed in aligned columns, which R and pandas wrap in pieces when they are wide.

Each is rewritten whole, with its cells in quotes, so that names with spaces stay together.
"""

import re
from itertools import pairwise
from typing import NamedTuple

_VALUE = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|\d+/\d+|NA|NaN|Inf")
_NUMBERED_ROW = re.compile(r" *\[\d+,\]")


class _Piece(NamedTuple):
    above: str
    """The line that names the columns' side, if there is one."""
    corner: str
    header: list[str]
    labels: list[str]
    rows: list[list[str]]

    @property
    def lines(self) -> int:
        return bool(self.above) + 1 + len(self.rows)


def aligned_as_quoted(text: str) -> str:
    lines = [line.removesuffix("\\").rstrip(" ") or line[:1] for line in text.split("\n")]
    result, at = [], 0
    while at < len(lines):
        if not (table := _piece(lines, at)):
            result.append(lines[at])
            at += 1
            continue
        at += table.lines
        while more := _continuation(table, lines, at):
            table.header.extend(more[0].header)
            for row, rest in zip(table.rows, more[0].rows, strict=True):
                row.extend(rest)
            at = more[1]
        result += _quoted(table)
    return "\n".join(result)


def _continuation(table: _Piece, lines: list[str], at: int) -> tuple[_Piece, int] | None:
    """The next piece and the line after it, if it has the same rows and other columns."""
    for start in (at, at + 1) if at < len(lines) and not lines[at] else (at,):
        piece = _piece(lines, start)
        if not piece or piece.labels != table.labels:
            continue
        unnamed = not any(piece.header) and len(table.header) + len(piece.header) <= len(table.rows)
        others = all(piece.header) and not set(piece.header) & set(table.header)
        if unnamed or (others and (start == at or len(table.header) != len(table.rows))):
            return piece, start + piece.lines
    return None


def _piece(lines: list[str], at: int) -> _Piece | None:
    if at + 1 >= len(lines) or lines[at][:1] not in ("", " ") or "\t" in lines[at]:
        return None
    if not lines[at].strip():
        return _unheaded(lines, at) or (_headed(lines, at + 1, " ") if lines[at] else None)
    return _headed(lines, at, "") or _headed(lines, at + 1, lines[at].strip())


def _unheaded(lines: list[str], at: int) -> _Piece | None:
    """A sparse matrix with no names has a blank line where the header would be."""
    end = next(
        (i for i in range(at + 1, len(lines)) if not _NUMBERED_ROW.match(lines[i])), len(lines)
    )
    words = [line.split() for line in lines[at + 1 : end]]
    if len({len(row) for row in words}) != 1:
        return None
    return _Piece("", "", [""] * len(words[0][1:]), [r[0] for r in words], [r[1:] for r in words])


def _headed(lines: list[str], at: int, above: str) -> _Piece | None:
    if above and (not lines[at].strip() or _VALUE.fullmatch(above.rpartition(" ")[2])):
        return None
    end = at + 1
    while end < len(lines) and _is_row(lines[end], above):
        end += 1
    header, body = lines[at], lines[at + 1 : end]
    if not body or any(len(line) > len(header) or "\t" in line for line in body):
        return None
    words = [line.split() for line in body]
    names = header.split()[header[0] != " " :]
    if all(len(row) == len(names) + 1 and all(map(_VALUE.fullmatch, row[1:])) for row in words):
        return _Piece(
            above, header.partition(" ")[0], names, [r[0] for r in words], [r[1:] for r in words]
        )
    # A column ends where its name does, and no row has a character just after.
    ends = [
        word.end()
        for word in re.finditer(r"\S+", header)
        if all(line[word.end() : word.end() + 1] in ("", " ") for line in body)
        and any(
            line[word.end() - 1 : word.end()].strip() or _NUMBERED_ROW.match(line) for line in body
        )
    ]
    corner = header.partition(" ")[0]
    ends = [edge for edge in ends if edge > len(corner)]
    if not ends or ends[-1] != len(header):
        return None
    spans = list(pairwise([0, *ends]))
    cells = [[line[a:b].strip() for a, b in spans] for line in body]
    firsts = [row[0].rpartition(" ") for row in cells]
    rows = [[first[2], *row[1:]] for first, row in zip(firsts, cells, strict=True)]
    values = sum(bool(_VALUE.fullmatch(cell)) for row in rows for cell in row)
    labels = [first[0].strip() for first in firsts]
    sound = all(cell and not re.search(r"\d +[-\d.]", cell) for row in rows for cell in row)
    if (
        not all(labels)
        or not sound
        or not values
        or any(re.search(r"\.\d+$", s) and " " in s for s in labels)
    ):
        return None
    names = [header[max(a, len(corner)) : b].strip() for a, b in spans]
    return _Piece(above, corner, names, labels, rows)


def _is_row(line: str, above: str) -> bool:
    if above:
        return (
            line.startswith("  ")
            and bool(_VALUE.fullmatch(line.rpartition(" ")[2]))
            and line.strip() not in ("", above.strip())
        )
    return bool(_NUMBERED_ROW.match(line)) or (
        line[:1] not in ("", " ", ">", "$", "`") and " " in line
    )


def _quoted(table: _Piece) -> list[str]:
    rows = [[label, *row] for label, row in zip(table.labels, table.rows, strict=True)]
    header = [[table.corner, *table.header]] if any(table.header) else [[]]
    above = [["", table.above]] if table.above.strip() else []
    return [
        " ".join('"' + cell.replace('"', '""') + '"' for cell in row)
        for row in (*above, *header, *rows)
    ]
