"""A life table, as the Leslie model whose λ solves the Euler–Lotka equation."""

import re
from collections.abc import Sequence

import numpy as np

from ...errors import FileError, OptionError
from ...models.entries import MAX_STAGES, too_many_stages
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.types import Array, Indices
from ..cells import number_parts
from ..entry import Entry
from ..layouts.summaries import is_summary
from ..options import ReadOptions
from .records import (
    Levels,
    NotThisTableError,
    Records,
    Rows,
    bare_name,
    column_in,
    headers,
    records_below,
)

_AGE = re.compile("x|x?age(?:x|class|(?:in)?(?:year|month|week|day)s?)?|edad|alter|idade")
_UNIT = re.compile("year|month|week|day")
AGES_AS_YEARS = "ages taken as years"
_BIRTHS = re.compile("[mb]x|(?:births?|birthrate|fecundity|fertility|maternity)(?:[mbf]x)?")
_TOTAL_OR_EACH = re.compile("fx")
_MEANINGS = {
    "survivorship": re.compile("lx|survivorship(?:lx)?"),
    "numbers alive": re.compile("[na]x|n|(?:number|no|n)?alive|survivors|number"),
    "yearly survival": re.compile("[pg]x|(?:annual|yearly)survival|survivalpx"),
    "yearly deaths": re.compile("qx"),
    "either": re.compile("sx?|surv(?:ival)?(?:sx|rate|probability)?"),
}
"""In order of preference."""
_AGE_TEXT = re.compile(
    r"(?P<from>≥|>=)? ?(?P<age>\d+(?:[.,]\d+)?)"
    r"(?: ?(?:-|–|to) ?\d+(?:[.,]\d+)?| ?(?P<on>\+|or (?:more|older)|and (?:over|older)))?"
)


def looks_like_life_table(rows: Rows) -> bool:
    for _, header in headers(rows):
        names = list(map(bare_name, header))
        patterns = ([_AGE], [_BIRTHS, _TOTAL_OR_EACH], _MEANINGS.values())
        if all(any(p.fullmatch(name) for p in kind for name in names) for kind in patterns):
            return True
    return False


def life_table_entries(
    rows: Rows, options: ReadOptions, levels: Levels, first_row: int
) -> list[Entry]:
    for top, header in headers(rows):
        if (
            sum(map(bool, header)) > 2
            and (age := column_in(header, options["age"], _AGE, "age")) is not None
        ):
            if options["transpose"]:
                raise OptionError(
                    f"A life table has no direction. Leave out {option('transpose', True)}."
                )
            records = records_below(rows, top, options, first_row, levels)
            columns = age, *_survival_column(records), _births_column(records)
            return [
                _entry(records, values, members, *columns) for values, members in records.groups()
            ]
    raise NotThisTableError(
        f"it has no column of ages beside two others: name it with {option('age')}"
    )


def _survival_column(records: Records) -> tuple[int, str]:
    options, header = records.options, records.header
    if options["survivorship"] and options["yearly_survival"]:
        raise OptionError(
            f"Give only one of {option('survivorship')} and {option('yearly_survival')}."
        )
    if options["yearly_survival"]:
        return records.position(options["yearly_survival"]), "yearly survival"
    if options["survivorship"]:
        column = records.position(options["survivorship"])
        yearly = bare_name(header[column]) in ("px", "gx")
        return column, "yearly survival" if yearly else "survivorship"
    # Lx, with a capital, is the time lived within an age.
    names = ["" if re.fullmatch(r"L\W*x\W*", name) else name for name in header]
    for meaning, usual in _MEANINGS.items():
        if (found := column_in(names, None, usual, "survivorship")) is not None:
            return found, meaning
    raise FileError(
        f"None of {quoted(filter(None, header), 20)} has a usual name for survival. Name it with "
        f"{option('survivorship')} (or numbers alive) or {option('yearly_survival')}."
    )


def _births_column(records: Records) -> int:
    if records.options["births"]:
        return records.position(records.options["births"])
    if (column := column_in(records.header, None, _BIRTHS, "births")) is not None:
        return column
    raise FileError(
        f"Name the column of births per individual with {option('births')}, from "
        f"{quoted(filter(None, records.header), 20)}. Fx is often the births of a whole age class."
    )


def _is_note(records: Records, record: int, age: int) -> bool:
    """A row below the table, such as its totals. One full of numbers may be an age class."""
    if text := records.text(age, record):
        return is_summary(text) or bool(re.fullmatch(r"(?i)(r[0o]?|[tg]|λ) ?[=:]?|[Σ∑].*", text))
    cells = (records.text(column, record) for column in range(len(records.header)))
    return sum(bool(number_parts(cell)) for cell in cells) < len(records.header) - 1


def _ages(records: Records, members: Indices, column: int) -> tuple[Indices, Array, bool]:
    """The records that have an age, in order; those ages; and whether the last is open, as "5+"."""
    matches = [_AGE_TEXT.fullmatch(records.text(column, record)) for record in members]
    while matches and _is_note(records, members[len(matches) - 1], column):
        matches.pop()
    if not matches or not all(matches):
        first = next((at for at, match in enumerate(matches) if not match), 0)
        raise records.problem(column, members[first], ", which is no age. Write 3, 0-4 or 10+.")
    if len(matches) > MAX_STAGES:
        raise too_many_stages(len(matches), "the life table")
    ages = np.array([float(match["age"].replace(",", ".")) for match in matches if match])
    order = ages.argsort(kind="stable")
    members, ages, last = members[order], ages[order], matches[order[-1]]
    steps = np.diff(ages)
    if (steps == 0).any():
        remedy = f"Divide the table with {option('by')}, or keep one with {option('select')}."
        raise records.problem(column, members[(steps == 0).argmax() + 1], f" again. {remedy}")
    if len(ages) < 2:
        raise records.problem(column, members[0], ", the only age. Give two or more.")
    if (uneven := ~np.isclose(steps, steps[0])).any():
        remedy = (
            f", but ages go up by {steps[0]:g} before it. Give even steps: keep the rows whose "
            f"ages are multiples of {steps.max():g}, each with all the births of the step that "
            "ends there."
        )
        raise records.problem(column, members[uneven.argmax() + 1], remedy)
    if not np.isclose(ages[0], [0, steps[0]]).any():
        raise records.problem(column, members[0], ", the first age. Start the table at 0.")
    return members, ages, bool(last and (last["from"] or last["on"]))


def _settled(name: str, values: Array) -> str:
    """What a column such as S(x) holds, if its values say."""
    known = values[~np.isnan(values)]
    rises = (np.diff(known) > 0).any()
    if known.max(initial=0) > 1 or (values[0] == 1 and not rises):
        return "survivorship"
    if rises and values[0] < 1:
        return "yearly survival"
    raise FileError(
        f"The column '{name}' could be survivorship from birth, or survival from each age to the "
        f"next. Say which: {option('survivorship', name)} or {option('yearly_survival', name)}."
    )


def _survivorship(
    records: Records, members: Indices, column: int, meaning: str, from_birth: bool
) -> tuple[Array, str, bool]:
    """At each age and one beyond the table; the column's meaning; and whether it starts from 1."""
    values = records.numbers(column, members)
    meaning = _settled(records.header[column], values) if meaning == "either" else meaning
    yearly = meaning.startswith("yearly")
    values = 1 - values if meaning == "yearly deaths" else values
    needed = np.cumprod(np.append(1, values[:-1] != 0)) > 0
    needed[-1] &= not yearly
    if (gaps := np.isnan(values) & needed).any():
        raise records.problem(column, members[gaps.argmax()], ". Fill it in.")
    values = np.nan_to_num(values)
    if yearly:
        if (impossible := (values > 1) | (values < 0)).any():
            raise records.problem(
                column, members[impossible.argmax()], ". A chance lies from 0 to 1."
            )
        return np.cumprod(np.append(1, values)), meaning, True
    if (rises := np.diff(values) > 0).any():
        raise records.problem(
            column,
            members[rises.argmax() + 1],
            ", so survivorship rises with age. Correct it or, if the column is survival from each "
            f"age to the next, name it with {option('yearly_survival')}.",
        )
    if not values[0] or (from_birth and values[0] < 1):
        raise records.problem(
            column,
            members[0],
            ", but survivorship is 1 at birth. If the column is survival from each age to the "
            f"next, name it with {option('yearly_survival')}.",
        )
    meaning = "numbers alive" if values[0] > 1 else "survivorship"
    return np.append(values / max(values[0], 1), 0), meaning, bool(values[0] >= 1)


def _entry(
    records: Records,
    values: dict[str, str],
    rows: Indices,
    age: int,
    survival: int,
    meaning: str,
    births: int,
) -> Entry:
    members, ages, is_open = _ages(records, rows, age)
    alive, meaning, from_one = _survivorship(records, members, survival, meaning, not ages[0])
    living = members[alive[:-1] > 0]
    rates, names = records.births(births, living), [records.text(age, row) for row in living]
    header, timing = records.header, records.options["timing"] or "post"
    doubts = []
    if ages[0]:
        alive, rates, names = np.append(1, alive), np.append(0, rates), ["0", *names]
        if from_one:
            doubts.append(
                f"The table starts at age {ages[0]:g}, so every newborn is taken to reach it. If "
                "some do not, add a row for age 0."
            )
    if rates[0] or len(rates) < 2:
        raise records.problem(
            births,
            members[0],
            ". Newborns must first survive a step and then breed: put births at the age at which "
            "the parent has them.",
        )
    chances = alive[1 : len(rates) + 1] / alive[: len(rates)]
    if is_open and len(living) == len(members) and not chances[-1]:
        raise records.problem(
            age, members[-1], f", an open class, which needs its {option('yearly_survival')}."
        )
    if chances[-1] and not is_open:
        doubts.append(
            f"Some survive beyond age {names[-1]}, but are left out. If they go on as at that "
            f"age, write it as {names[-1]}+."
        )
    notes, interval = len(rows) - len(members), ages[1] - ages[0]
    unit = next(iter(_UNIT.findall(header[age].casefold())), "")
    return Entry(
        leslie(chances, rates, is_open, timing),
        " ".join(values.values()),
        tuple(f"age {name}" for name in names[timing == "pre" :]),
        metadata=values,
        details=(
            f"a life table with ages in '{header[age]}', {meaning} in '{header[survival]}' and "
            f"births per individual in '{header[births]}'",
            f"counted just {'before' if timing == 'pre' else 'after'} breeding",
            *([AGES_AS_YEARS] if interval != 1 and not unit else []),
            *records.selection(),
            *([f"{count(notes, 'last row')} with no age left out"] if notes else []),
        ),
        warnings=tuple(doubts),
        step=_step(interval, unit),
        tabled=True,
        from_field=True,
    )


def _step(interval: float, unit: str) -> str | None:
    """Ages that go up by 1 with no unit say nothing of the step."""
    if interval == 1:
        return f"1 {unit}" if unit else None
    return f"{interval:g} {unit or 'year'}s"


def leslie(
    chances: Array, births: Sequence[float] | Array, is_open: bool, timing: str
) -> dict[str, Array]:
    """Given the chance of living to the next age, and the births, at each age from 0."""
    survival = np.diag(chances[:-1], -1)
    survival[-1, -1] = chances[-1] * is_open
    fecundity = np.zeros_like(survival)
    if timing == "post":
        fecundity[0] = births @ survival
        return {"survival": survival, "fecundity": fecundity}
    fecundity[1] = chances[0] * np.asarray(births)
    return {"survival": survival[1:, 1:], "fecundity": fecundity[1:, 1:]}
