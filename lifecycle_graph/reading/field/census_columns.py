"""Which columns of a census say what: by the user's options, or by their usual names."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import FileError, OptionError
from ...stages.runs import items_of
from ...text.option_names import option
from ..options import ReadOptions
from ..selection import same
from .by_year import INDIVIDUAL, stacked, stems_in
from .records import Coded, Records, bare_name, column_in

_NOUN = "(?:stage|class|state|sizeclass|ageclass)"
STAGE = re.compile(rf"{_NOUN}(?:t0?|now|from)?|(?:from|current|start|initial){_NOUN}?")
FATE = re.compile(rf"fate|{_NOUN}(?:t(?:plus)?1|next|to)|(?:to|next|end|final){_NOUN}|to")
COUNT = re.compile("counts?|n|number|freq|frequency|individuals|nindividuals")
_SIZE, _NEXT_SIZE = re.compile("size(?:t0?)?"), re.compile("size(?:next|t(?:plus)?1)|nextsize")
_STATUS = re.compile("status")
ID = re.compile("id|(?:tag|plant|individual|indiv|ind|tree|animal)(?:id|no|num|number)?")
_TIMES = tuple(map(re.compile, ("year|yr", "(?:year|yr)(?:t0?|2)", "date", "time|census")))
_FEWEST_TAGS = 12


class Columns(NamedTuple):
    stage: int
    fate: int | None
    """None if the fate is the individual's next record."""
    individual: tuple[int, ...]
    time: int | None
    counts: int | None
    alive_next: int | None
    dead: Mapping[int, Sequence[str]]
    """Columns that note deaths, each with the values that mean one."""

    @property
    def used(self) -> set[int | None]:
        return {self.stage, self.fate, self.counts, self.alive_next, *self.dead}


def has_sizes(options: ReadOptions) -> bool:
    return options["breaks"] is not None or options["classes"] is not None


def stage_stem(header: Sequence[str], options: ReadOptions) -> str | None:
    """If the stages have a column for each census."""
    if options["fate"] or _ends(header, options, ())[0] is not None:
        return None
    stems = [stem for stem, years in stems_in(header).items() if len(years) > 1]
    if options["stage"]:
        return next((stem for stem in stems if same(stem, options["stage"])), None)
    found = (s for usual in _stage_names(options) for s in stems if usual.fullmatch(bare_name(s)))
    return next(found, None)


def has_stages(header: Sequence[str], options: ReadOptions, is_first: bool) -> bool:
    """Whether a row can be the header. Values can look like stems, so only the first has those."""
    summed = _terms(header, options["stage"])
    return (
        bool(summed or (is_first and stage_stem(header, options)))
        or _ends(header, options, ())[0] is not None
    )


def _stage_names(options: ReadOptions) -> tuple[re.Pattern[str], ...]:
    return (_SIZE, STAGE) if has_sizes(options) else (STAGE, _STATUS, _SIZE)


def _ends(
    header: Sequence[str], options: ReadOptions, taken: Sequence[int]
) -> tuple[int | None, int | None]:
    """The columns of stages and of fates. Those `taken` have another use."""
    free = ["" if column in taken else name for column, name in enumerate(header)]
    named = [column_in(header, options["stage"], STAGE, "stage")] if options["stage"] else []
    usual = (column_in(free, None, names, "stage") for names in _stage_names(options))
    stage = named[0] if named else next((c for c in usual if c is not None), None)
    sized = stage is not None and _SIZE.fullmatch(bare_name(header[stage]))
    fates = _NEXT_SIZE if sized else FATE
    return stage, column_in(header if options["fate"] else free, options["fate"], fates, "fate")


def _terms(header: Sequence[str], text: str | None) -> list[int]:
    """The columns of a sum such as "leaves + stems"; none if it is no such sum."""
    if not text or any(same(name, text) for name in header):
        return []
    found = [[c for c, name in enumerate(header) if same(name, term)] for term in text.split("+")]
    return [columns[0] for columns in found] if all(found) else []


def _add_sums(records: Records) -> None:
    for text in (records.options["stage"], records.options["fate"]):
        if text and (terms := _terms(records.header, text)):
            every = np.arange(len(records))
            sums = np.sum([records.numbers(column, every, least=-np.inf) for column in terms], 0)
            values, codes = np.unique(sums, return_inverse=True)
            records.add(text, Coded([f"{value:.15g}" for value in values.tolist()], codes))


def arranged(records: Records) -> tuple[Records, Columns | None]:
    """With a row for each individual and census. None if no column is left for the stages."""
    options = records.options
    _add_sums(records)
    if stem := stage_stem(records.header, options):
        for keyword in ("id", "time"):
            if options.get(keyword):
                raise OptionError(
                    f"Each row is one individual, with a column of '{stem}' for each census. "
                    f"Leave out {option(keyword)}."
                )
        records = stacked(records, stem)
    header, dead = records.header, _death_columns(records)
    alive_next = records.position(options["alive_next"]) if options["alive_next"] else None
    stage, fate = _ends(header, options, [*dead, *filter(None, [alive_next])])
    if stem:
        stage, fate = header.index(stem), None
    elif options["fate"] and fate is None:
        records.position(options["fate"])
    if stage is None:
        return records, None
    individual, time = ((0,), 1) if stem else _individual_and_time(records, fate is None)
    return records, Columns(stage, fate, individual, time, _count(records), alive_next, dead)


def death_marks(header: Sequence[str], options: ReadOptions) -> tuple[list[str], list[list[str]]]:
    """The labels that mean death, and the pairs of a column and such a value in it."""
    stated = options["dead"]
    if isinstance(stated, Mapping):
        return [], [[str(c), str(v)] for c, values in stated.items() for v in items_of(values)]
    pairs = [str(item).split("=", 1) for item in items_of(stated)]
    in_columns = [p for p in pairs if len(p) == 2 and any(same(name, p[0]) for name in header)]
    return ["=".join(pair) for pair in pairs if pair not in in_columns], in_columns


def _death_columns(records: Records) -> dict[int, list[str]]:
    found: dict[int, list[str]] = {}
    for name, value in death_marks(records.header, records.options)[1]:
        found.setdefault(records.position(name.strip()), []).append(value.strip())
    return found


def _individual_and_time(records: Records, needed: bool) -> tuple[tuple[int, ...], int | None]:
    """Beside a column of fates they only link the rows of an individual, so may be unclear."""
    options, header = records.options, records.header

    def usual(names: re.Pattern[str], keyword: str) -> int | None:
        several = sum(bool(name and names.fullmatch(bare_name(name))) for name in header) > 1
        return None if several and not needed else column_in(header, None, names, keyword)

    times = (usual(names, "time") for names in _TIMES)
    time = records.position(options["time"]) if options["time"] else None
    time = next((c for c in times if c is not None), None) if time is None else time
    if options["id"]:
        names = [part for item in items_of(options["id"]) for part in _names_in(header, item)]
        return tuple(map(records.position, names)), time
    individual = usual(ID, "id") if time is not None else None
    return (() if individual is None else (individual,)), time


def _names_in(header: Sequence[str], text: str) -> list[str]:
    return [text] if text in header else [part.strip() for part in text.split(",")]


def _count(records: Records) -> int | None:
    if stated := records.options["count"]:
        return records.position(stated)
    column = column_in(records.header, None, COUNT, "count")
    return None if column is None or _are_tags(records, column) else column


def _are_tags(records: Records, column: int) -> bool:
    """A column called "number" may number the individuals."""
    texts, rows = records.coded(column).texts, len(set(records.lines.tolist()))
    if records.header[0] == INDIVIDUAL and bare_name(records.header[column]) == "number":
        return True
    if len(texts) < max(rows, _FEWEST_TAGS) or not all(map(str.isdecimal, texts)):
        return False
    if max(map(int, texts)) - min(map(int, texts)) == len(texts) - 1:
        return True
    if len(texts) < 3 * _FEWEST_TAGS:
        return False
    name = records.header[column]
    raise FileError(
        f"No two rows have the same '{name}', so it may hold tags and not counts. Rename it or, "
        f"if they are counts, give {option('count', name)}."
    )
