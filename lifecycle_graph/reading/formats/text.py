"""Split a text file into rows of cells."""

import csv
import io
import re
from functools import lru_cache
from itertools import groupby, islice

import numpy as np

from ...errors import FileError, OptionError
from ...models.entries import MAX_STAGES, too_many_stages
from ..cells import FRACTION, WITH_SPREAD, number_parts, tidy
from ..entry import Entry
from ..layouts.sheets import matrices_among, sheet_entries
from ..layouts.summaries import is_summary
from ..limits import MAX_CELLS
from ..options import ReadOptions
from .consoles import without_console_marks

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_LINES_SAMPLED = 200
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')


def entries(text: str, options: ReadOptions) -> list[Entry]:
    _refuse_vast(text, whole=not options["range"])
    text = without_console_marks(text)
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(
        options["delimiter"] or "", options["delimiter"]
    )
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if delimiter and (len(delimiter) != 1 or delimiter in '"\n\r'):
        raise OptionError(f"Give the delimiter as one character, tab or space, not {delimiter!r}.")
    if not delimiter:
        sample = "".join(islice(io.StringIO(text[:200_000]), _LINES_SAMPLED))
        delimiter = max(_DELIMITERS, key=lambda mark: _score(sample, mark))
    rows = _rows(text, delimiter)
    if not options["range"]:
        _supply_corners(rows)
    found = matrices_among(sheet_entries(rows, options))
    for entry in found:
        entry.details = (f"separated by {_DELIMITERS.get(delimiter, delimiter)}", *entry.details)
    return found


def _refuse_vast(text: str, whole: bool) -> None:
    """By counting marks, since splitting a vast file into cells would take a minute."""
    if len(text) < MAX_STAGES**2:
        return
    cells, lines = sum(map(text.count, ",;\t")), text.count("\n")
    if cells < lines:
        gaps = np.frombuffer(text.encode(errors="replace"), np.uint8) <= ord(" ")
        cells = int(np.count_nonzero(gaps[1:] > gaps[:-1]))
    if cells > MAX_CELLS or lines > MAX_CELLS // 10:
        raise FileError(f"There are too many lines, or over {MAX_CELLS:,} cells. Split the file.")
    if whole and lines >= MAX_STAGES and (size := _stages_in(text)) > MAX_STAGES:
        raise too_many_stages(size, "the matrix")


def _stages_in(text: str) -> int:
    """If the text is one large matrix: the values in its middle rows, less any labels."""
    lines = [line for line in text.split("\n") if len(line) > MAX_STAGES]
    middle = "\n".join(lines[len(lines) // 2 :][:3])
    delimiter = max(_DELIMITERS, key=lambda mark: _score(middle, mark))
    rows = _rows(middle, delimiter) or [[]]
    firsts = [int(row[0]) for row in rows if row and row[0].isdecimal()]
    numbered = len(firsts) == 3 and firsts[0] < firsts[1] < firsts[2]
    totalled = bool(lines) and is_summary(lines[0].rpartition(delimiter)[2].strip('" '))
    return min(len(lines), sum(map(_is_value, rows[0])) - numbered - totalled)


def _rows(text: str, delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        return _with_whole_labels([_words(line) for line in text.split("\n")])
    if delimiter == "|":
        text = re.sub(r"(?m)^ *\|(?: *:?-{2,}:? *\|)+ *$|^ *\||\| *$", "", text)
    limit = csv.field_size_limit(max(len(text), csv.field_size_limit()))
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    finally:
        csv.field_size_limit(limit)
    # Excel wraps each line in quotes when it has opened a file with the wrong delimiter.
    if all(len(row) <= 1 for row in rows) and sum(delimiter in row[0] for row in rows if row) > 1:
        return _rows("\n".join(row[0] if row else "" for row in rows), delimiter)
    return rows


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]


@lru_cache(4096)
def _is_value(cell: str) -> bool:
    return bool(
        number_parts(cell := tidy(cell)) or FRACTION.fullmatch(cell) or WITH_SPREAD.fullmatch(cell)
    ) or cell in (
        "-",
        "–",
        "NA",
        "NaN",
    )


def _score(sample: str, delimiter: str) -> tuple[int, bool]:
    """The digits that land in numbers of a row of several cells; then whether it occurs at all."""
    rows = [row for row in _rows(sample, delimiter) if len(row) > 1]
    values = [tidy(cell) for row in rows for cell in row if _is_value(cell) or cell[:1] == "["]
    plausible = (
        cell for cell in values if cell[0] == "[" or not re.search(r",.*,|,$|\..*,.*\.", cell)
    )
    whole = (cell for cell in plausible if cell[0] != "[" or re.fullmatch(r"\[[^][]*\]", cell))
    return sum(sign.isdigit() for cell in whole for sign in cell), bool(rows)


def _trailing_values(words: list[str]) -> int:
    """How many values end a line that starts with a label; 0 for any other line."""
    if not words or not words[0] or _is_value(words[0]):
        return 0
    return next(many for many, word in enumerate(reversed(words)) if not _is_value(word))


def _with_whole_labels(lines: list[list[str]]) -> list[list[str]]:
    """Row labels of several words, such as "large plant" or "size 1", go back into one cell."""
    result = []
    for _, group in groupby(lines, lambda words: _trailing_values(words) > 1):
        run = list(group)
        tails = list(map(_trailing_values, run))
        size = min(tails)
        labels = [words[:-size] for words in run]
        numbered = [label[:-1] for label, tail in zip(labels, tails, strict=True) if tail > size]
        # "size 1" beside "size 2" is a label; a lone row with an extra number is a mistake.
        sound = all(numbered.count(stem) > 1 for stem in numbered) and max(tails) <= size + 1
        if size > 1 and sound and (size == len(run) or len(set(map(len, run))) > 1):
            run = [[" ".join(words[:-size]), *words[-size:]] for words in run]
        result += run
    return result


def _supply_corners(rows: list[list[str]]) -> None:
    """R's write.table and print leave out the cell above the row labels."""
    filled = [row for row in rows if any(row)]
    for index, header in enumerate(filled[:-1]):
        if len(filled[index + 1]) != len(header) + 1 or not all(header):
            continue
        below = []
        for row in islice(filled, index + 1, None):
            if len(row) != len(header) + 1:
                break
            below.append(row)
        if _are_labels(header) and _are_labels([row[0] for row in below]) and below[0][-1]:
            header.insert(0, "")


def _are_labels(cells: list[str]) -> bool:
    counts = [int(cell) for cell in cells if re.fullmatch(r" *[0-9]{1,9} *", cell)]
    plain = sum(not _is_value(cell) for cell in cells)
    rising = counts == sorted(set(counts)) and (len(counts) > 1 or plain > 0 or counts == [1])
    return all(cells) and plain + len(counts) == len(cells) and rising
