"""Split a text file into rows of cells."""

import csv
import io
import re
from itertools import groupby, islice

from ...errors import FileError, OptionError
from ..cells import number_parts, tidy
from ..entry import Entry
from ..layouts.sheets import matrices_among, sheet_entries
from ..limits import MAX_CELLS
from ..options import ReadOptions
from .consoles import without_console_marks
from .scripts import script_entries

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_LINES_SAMPLED = 200
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')


def text_entries(text: str, options: ReadOptions) -> list[Entry]:
    if text.count("\n") > MAX_CELLS // 10 or sum(map(text.count, ",;\t")) > MAX_CELLS:
        raise FileError(f"There are too many lines, or over {MAX_CELLS:,} cells. Split the file.")
    text = without_console_marks(text)
    if not options.range and (entries := script_entries(text)):
        return entries
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(
        options.delimiter or "", options.delimiter
    )
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if delimiter and (len(delimiter) != 1 or delimiter in '"\n\r'):
        raise OptionError(f"Give the delimiter as one character, tab or space, not {delimiter!r}.")
    if not delimiter:
        sample = "".join(islice(io.StringIO(text), _LINES_SAMPLED))[:200_000]
        delimiter = max(_DELIMITERS, key=lambda mark: _score(sample, mark))
    rows = _rows(text, delimiter)
    if not options.range:
        _supply_corners(rows)
    entries = matrices_among(sheet_entries(rows, options))
    for entry in entries:
        entry.details = (f"separated by {_DELIMITERS.get(delimiter, delimiter)}", *entry.details)
    return entries


def _rows(text: str, delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        lines = [[q.replace('""', '"') or w for q, w in _WORD.findall(s)] for s in text.split("\n")]
        return _with_whole_labels(lines)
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


def _is_value(cell: str) -> bool:
    return bool(number_parts(cell := tidy(cell))) or cell in ("-", "–", "NA", "NaN")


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
    if not words or _is_value(words[0]):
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
