"""The stage matrices of a RAMAS Metapop file (.mp)."""

import re

import numpy as np

from ...errors import FileError
from ..entry import Entry, left_out
from ..limits import parsing
from ..options import ReadOptions

_HEADING = re.compile(r"(?m)^(\d+) type\(s\) of stage matrix *\n")


def entries(text: str, options: ReadOptions) -> list[Entry]:
    if not (heading := _HEADING.search(text)):
        raise FileError("This RAMAS file has no line 'type(s) of stage matrix'. Save it again.")
    first = text.count("\n", 0, heading.end()) + 1
    lines, at, found = text[heading.end() :].rstrip().split("\n"), 0, []
    with parsing("RAMAS file"):
        for _ in range(int(heading[1])):
            # Each has a name, multipliers of survival and of fecundity, a flag, and then its rows.
            size = len(lines[at + 4].split()) if at + 4 < len(lines) else 1
            rows = [line.replace(",", ".").split() for line in lines[at + 4 : at + 4 + size]]
            if len(rows) < size:
                raise EOFError
            entry = Entry(
                {"rates": np.array(rows, dtype=float).reshape(size, size)},
                lines[at].strip(),
                place=f"lines {first + at + 4} to {first + at + 3 + size}",
                details=("a RAMAS stage matrix",),
                captioned=True,
            )
            if any(float(line.replace(",", ".")) != 1 for line in lines[at + 1 : at + 3]):
                entry.error = FileError(
                    "RAMAS multiplies this matrix's survival or fecundity by a factor other than "
                    "1. Save the multiplied matrix as CSV."
                )
            found.append(entry)
            at += 4 + size
    return [
        *found,
        left_out("not rates", "the standard deviations and constraints"),
        left_out("not part of a stage matrix", "populations, dispersal and density dependence"),
    ]
