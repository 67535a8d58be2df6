"""A row for each arc: from, to and a value, with columns that say which matrix it belongs to."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import accumulate

import numpy as np

from ...errors import FileError
from ...models.entries import MAX_STAGES
from ...models.matrix import KINDS
from ...stages.labels import GROUPING, simplified
from ...text.lists import quoted
from ..cells import Grid, Kind
from ..entry import Entry, left_out
from ..limits import MAX_CELLS
from .arc_columns import arc_columns, kind_named
from .headed import Headed
from .summaries import is_total

_ROWS_SAMPLED = 50
_MOST_DOUBTED = 50
_NEVER_GROUPS = {"", "n", "se", "sd", "id", "index", "note", "notes", "comment", "comments"}


def long_entries(table: Headed) -> list[Entry] | None:
    grid, _, header, rows, _, wanted = table
    worded = (grid.kinds[rows[:_ROWS_SAMPLED]] == Kind.TEXT).all(axis=0).tolist()
    if not (layouts := arc_columns(header, worded, wanted)):
        return None
    ends = layouts[0]["from"], layouts[0]["to"]
    kept = [
        row
        for row in rows
        if not any(is_total(grid.text(row, end) or grid.text(row, 0)) for end in ends)
    ]
    taken = {column for roles in layouts for column in roles.values()}
    others = [c for c in range(grid.width) if header[c] and c not in taken]
    details = ("totals are left out",) if kept != rows else ()
    slips = _misspelt(*({grid.text(row, end) for row in kept} for end in ends))
    entries = []
    for roles in layouts if kept else ():
        found = _entries(grid, header, kept, roles, others)
        doubts = () if wanted else _unused_rates(grid, header, kept, roles, others)
        for entry in found:
            entry.details += details
            entry.warnings += doubts + slips
            if len(layouts) > 1:
                entry.name = f"{entry.name} {header[roles['rates']]}".strip()
        entries += found
    kept_as_facts = {name for entry in entries for name in entry.metadata}
    unused = (c for c in others if header[c] not in kept_as_facts and not worded[c])
    return entries + [left_out("not the rates", f"the column '{header[c]}'") for c in unused]


def _entries(
    grid: Grid, header: list[str], rows: list[int], roles: dict[str, int], others: list[int]
) -> list[Entry]:
    texts = {c: [grid.text(row, c) for row in rows] for c in (roles["from"], roles["to"], *others)}
    for column in others:
        if column < roles["from"] or simplified(header[column]) in GROUPING:
            # A year is often written once, or in merged cells.
            texts[column] = list(accumulate(texts[column], _filled_down))
    arcs = list(zip(texts[roles["from"]], texts[roles["to"]], strict=True))
    kind = next((c for c in others if _holds_kinds(texts[c])), None) if len(roles) == 3 else None
    parts = [""] * len(rows) if kind is None else [kind_named(text) or "" for text in texts[kind]]
    cells = list(zip(arcs, parts, strict=True))
    others = [c for c in others if c != kind]
    grouping = _grouping(grid, header, rows, {c: texts[c] for c in others}, cells)
    for column in grouping:
        gaps = [row for row, text in zip(rows, texts[column], strict=True) if text == "NA"]
        if 0 < len(gaps) < len(rows) and simplified(header[column]) in GROUPING:
            raise FileError(
                f"Row {gaps[0] + grid.top + 1} has no {header[column]}, so it belongs to no "
                "matrix. Fill it in."
            )
    groups: dict[tuple[str, ...], list[int]] = {}
    for line in range(len(rows)):
        groups.setdefault(tuple(texts[c][line] for c in grouping), []).append(line)
    tail, head, *values = (header[column] for column in roles.values())
    entries, room = [], MAX_CELLS
    for key, lines in groups.items():
        fixed = [c for c in others if len({texts[c][line] for line in lines}) == 1]
        entry = Entry(
            {},
            " ".join(key),
            metadata={header[c]: texts[c][lines[0]] for c in fixed},
            place=f"rows {rows[lines[0]] + grid.top + 1} to {rows[lines[-1]] + grid.top + 1}",
            details=(f"a row for each arc from '{tail}' to '{head}'", f"rates in {quoted(values)}"),
            heading=values[0] if len(values) == 1 else "",
            sparse=True,
            tabled=True,
        )
        entry.stages, entry.unordered = _stages([arcs[line] for line in lines])
        entry.rows = entry.stages
        if (room := room - len(entry.stages) ** 2) < 0 or len(entry.stages) > MAX_STAGES:
            raise FileError("The table names too many stages. Check its from and to columns.")
        _fill(entry, grid, roles, [(rows[line], *cells[line]) for line in lines])
        entries.append(entry)
    return entries


def _filled_down(above: str, text: str) -> str:
    return text or above


def _holds_kinds(texts: list[str]) -> bool:
    kinds = set(map(kind_named, set(texts)))
    return None not in kinds and {"survival", "fecundity"} <= kinds


def _unused_rates(
    grid: Grid, header: list[str], rows: list[int], roles: dict[str, int], others: list[int]
) -> tuple[str, ...]:
    """A column that is filled in where the rates are 0, and not everywhere, may hold rates too."""
    values = np.nan_to_num(grid.values[rows]) != 0
    unrated = ~values[:, list(roles.values())[2:]].any(axis=1)
    named = [c for c in others if simplified(header[c]) not in _NEVER_GROUPS | GROUPING]
    return tuple(
        f"The column '{header[c]}' is not used, though it has numbers for arcs whose rate is 0. If "
        "it holds rates, call the columns survival, fecundity and clonal."
        for c in named
        if values[unrated, c].any() and not values[:, c].all()
    )


def _misspelt(tails: set[str], heads: set[str]) -> tuple[str, ...]:
    """A slip in typing makes a stage that is only ever left, or only ever entered."""
    sound, doubts = sorted(tails & heads), []
    for stage in sorted(tails ^ heads)[:_MOST_DOUBTED]:
        near = get_close_matches(stage, sound, 1, 0.7) or [s for s in sound if s[2:] and s in stage]
        if near and re.sub(r"\d", "", near[0]) != re.sub(r"\d", "", stage):
            doubts.append(
                f"The stage {stage!r} is at only one end of its arcs. If it means {near[0]!r}, "
                "correct its spelling."
            )
    return tuple(doubts)


def _grouping(
    grid: Grid,
    header: list[str],
    rows: list[int],
    texts: dict[int, list[str]],
    cells: Sequence[object],
) -> list[int]:
    """The columns that tell matrices apart, as against those that describe an arc."""

    def different(columns: list[int]) -> int:
        return len(set(zip(cells, *(texts[c] for c in columns), strict=True)))

    chosen = [c for c in texts if simplified(header[c]) in GROUPING]
    for column in sorted(texts, key=lambda c: len(set(texts[c]))):
        values = np.nan_to_num(grid.values[rows, column])
        measured = (values != values.round()).any() and len(set(texts[column])) > len(rows) / 4
        usable = not measured and simplified(header[column]) not in _NEVER_GROUPS
        if usable and different([*chosen, column]) > different(chosen):
            chosen.append(column)
    return sorted(chosen)


def _stages(arcs: list[tuple[str, str]]) -> tuple[tuple[str, ...], bool]:
    """In order of number if they are numbered, else as they first appear; and whether so."""
    tails, heads = (list(dict.fromkeys(ends)) for ends in zip(*arcs, strict=True))
    stages = list(dict.fromkeys([*tails, *heads]))
    numbered = [re.fullmatch(r"(\D*)([0-9]{1,9})\+?", stage) for stage in stages]
    if all(numbered) and len({match[1] for match in numbered if match}) == 1:
        stages.sort(key=lambda stage: int(re.sub(r"\D", "", stage)))
        return tuple(stages), False
    return tuple(stages), True


def _fill(
    entry: Entry, grid: Grid, roles: dict[str, int], lines: list[tuple[int, tuple[str, str], str]]
) -> None:
    position = {stage: index for index, stage in enumerate(entry.stages or ())}
    spellings: dict[str, str] = {}
    seen: dict[tuple[tuple[str, str], str], int] = {}
    for row, (tail, head), part in lines:
        number = row + grid.top + 1
        problem = "" if tail and head else f"Row {number} has no from or no to. Fill it in."
        for stage in (tail, head):
            plain = re.sub(r"[\s_]|\.$", "", unicodedata.normalize("NFKC", stage).casefold())
            if (other := spellings.setdefault(plain, stage)) != stage:
                problem = f"Row {number} has {stage!r}, and another {other!r}. Spell it one way."
        if (first := seen.setdefault(((tail, head), part), number)) != number:
            problem = (
                f"Rows {first} and {number} both give the arc {tail} → {head}. Remove one, or add "
                "a column, such as year, that tells their matrices apart."
            )
        for key in ("rates", *KINDS):
            if (column := roles.get(key)) is not None:
                if (part or key) not in entry.arrays:
                    entry.arrays[part or key] = np.zeros((len(position),) * 2)
                # Here an arc with no rate is left out, so an empty value is a missing one.
                empty = grid.kinds[row, column] <= Kind.BLANK and len(roles) == 3
                value = np.nan if empty else grid.values[row, column]
                entry.arrays[part or key][position[head], position[tail]] = value
                problem = problem or grid.problem(row, column)
        if problem:
            entry.error = FileError(problem)
            return
