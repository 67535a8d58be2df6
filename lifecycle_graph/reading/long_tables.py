"""A row for each arc: from, to and a value, with columns that say which matrix it belongs to."""

import re
from collections.abc import Sequence

import numpy as np

from ..errors import FileError
from ..models.entries import MAX_STAGES
from ..models.matrix import KINDS
from ..wording import listing
from .cells import Grid, Kind
from .entry import MAX_CELLS, Entry
from .parts import part_named

_ENDS = (
    ("from", "to"),
    ("fromstage", "tostage"),
    ("stagefrom", "stageto"),
    ("source", "target"),
    ("stage", "fate"),
    ("stage", "nextstage"),
    ("column", "row"),
    ("col", "row"),
    ("j", "i"),
)
_VALUES = ("value", "rate", "rates", "aij", "entry", "transition", "weight", "elasticity", "x")
_NEVER_GROUPS = {"", "n", "se", "sd", "id", "index", "note", "notes", "comment", "comments"}
_ALWAYS_GROUPS = {"year", "site", "species", "season", "phase", "population", "treatment", "matrix"}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def long_roles(header: Sequence[str]) -> dict[str, int] | None:
    """The columns of "from", "to" and the values; None if this is no such header."""
    names = list(map(_plain, header))
    ends = next((pair for pair in _ENDS if set(pair) <= set(names)), None)
    others = [c for c, name in enumerate(names) if name and ends and name not in ends]
    if not ends or not others:
        return None
    parts = {key: c for c in others if (key := part_named(header[c]))}
    if not {"survival", "fecundity"} <= parts.keys():
        value = next((names.index(name) for name in _VALUES if name in names), parts.get("rates"))
        if value is None and len(ends[0]) == 1:
            return None
        if value is None and len(others) > 1:
            raise FileError(
                f"This is a table of arcs, but any of {listing(header[c] for c in others)} "
                "could hold the rates. Call that column 'value'."
            )
        parts = {"rates": others[0] if value is None else value}
    return {"from": names.index(ends[0]), "to": names.index(ends[1]), **parts}


def long_entries(
    grid: Grid, header: list[str], rows: list[int], roles: dict[str, int]
) -> list[Entry]:
    texts = {c: [grid.text(row, c) for row in rows] for c in range(grid.width) if header[c]}
    arcs = list(zip(texts[roles["from"]], texts[roles["to"]], strict=True))
    others = [c for c in texts if c not in roles.values()]
    kind = next((c for c in others if _holds_kinds(texts[c])), None) if len(roles) == 3 else None
    parts = [part_named(text) or "" for text in texts[kind]] if kind else [""] * len(rows)
    cells = list(zip(arcs, parts, strict=True))
    others = [c for c in others if c != kind]
    grouping = _grouping(grid, header, rows, {c: texts[c] for c in others}, cells)
    groups: dict[tuple[str, ...], list[int]] = {}
    for line in range(len(rows)):
        groups.setdefault(tuple(texts[c][line] for c in grouping), []).append(line)
    entries, room = [], MAX_CELLS
    for key, lines in groups.items():
        fixed = [c for c in others if len({texts[c][line] for line in lines}) == 1]
        entry = Entry(
            {},
            " ".join(key),
            metadata={header[c]: texts[c][lines[0]] for c in fixed},
            place=f"rows {rows[lines[0]] + grid.top + 1} to {rows[lines[-1]] + grid.top + 1}",
            details=(
                f"a row for each arc, from '{header[roles['from']]}' to '{header[roles['to']]}'",
            ),
            sparse=True,
            tabled=True,
        )
        entry.stages = entry.rows = _stages([arcs[line] for line in lines])
        if (room := room - len(entry.stages) ** 2) < 0 or len(entry.stages) > MAX_STAGES:
            raise FileError("The table names too many stages. Check its from and to columns.")
        _fill(entry, grid, roles, [(rows[line], *cells[line]) for line in lines])
        entries.append(entry)
    return entries


def _holds_kinds(texts: list[str]) -> bool:
    kinds = set(map(part_named, set(texts)))
    return None not in kinds and {"survival", "fecundity"} <= kinds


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

    chosen = [c for c in texts if _plain(header[c]) in _ALWAYS_GROUPS]
    for column in sorted(texts, key=lambda c: len(set(texts[c]))):
        values = np.nan_to_num(grid.values[rows, column])
        measured = (values != values.round()).any() and len(set(texts[column])) > len(rows) / 4
        usable = not measured and _plain(header[column]) not in _NEVER_GROUPS
        if usable and different([*chosen, column]) > different(chosen):
            chosen.append(column)
    return sorted(chosen)


def _stages(arcs: list[tuple[str, str]]) -> tuple[str, ...]:
    """In order of number if they are numbered, else as they first appear."""
    tails, heads = (list(dict.fromkeys(ends)) for ends in zip(*arcs, strict=True))
    stages = list(dict.fromkeys([*tails, *heads]))
    numbered = [re.fullmatch(r"(\D*)([0-9]{1,9})\+?", stage) for stage in stages]
    if all(numbered) and len({match[1] for match in numbered if match}) == 1:
        stages.sort(key=lambda stage: int(re.sub(r"\D", "", stage)))
    return tuple(stages)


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
            if (other := spellings.setdefault(stage.casefold(), stage)) != stage:
                problem = f"Row {number} has {stage!r}, and another {other!r}. Spell it one way."
        if (first := seen.setdefault(((tail, head), part), number)) != number:
            problem = (
                f"Rows {first} and {number} both give the arc {tail} → {head}. Remove one, or add "
                "a column, such as year, that tells their matrices apart."
            )
        for key in ("rates", *KINDS):
            if (column := roles.get(key)) is not None:
                if (part or key) not in entry.given:
                    entry.given[part or key] = np.zeros((len(position),) * 2)
                # Here an arc with no rate is left out, so an empty value is a missing one.
                empty = grid.kinds[row, column] <= Kind.BLANK and len(roles) == 3
                value = np.nan if empty else grid.values[row, column]
                entry.given[part or key][position[head], position[tail]] = value
                problem = problem or grid.problem(row, column)
        if problem:
            entry.error = FileError(problem)
            return
