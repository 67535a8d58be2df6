"""The one table that every layout of a census comes to: individual, census, stage and fate."""

import re
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...errors import OptionError
from ...models.sample import DIED, UNMEASURED
from ...stages.labels import GROUPING
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.types import Indices, Mask
from ..cells import is_missing
from ..selection import folded, same
from .census_columns import Columns
from .census_times import Censuses
from .individuals import individuals_in, with_gaps
from .records import Records, bare_name
from .states import DORMANT, MISSING, States

if TYPE_CHECKING:
    import pandas as pd

LAST = -5
"""The fate of a record that no census follows."""
YES, NO = "1|y|yes|t|true|alive|live|living|a", "0|n|no|f|false|dead|died|d"


class Conflict(NamedTuple):
    """Records on which the file disagrees with itself."""

    rows: Mask
    what: str
    """A sentence with {rows} for their number and the first of them."""


class Transitions(NamedTuple):
    records: Records
    table: "pd.DataFrame"
    """A row for each record. `place` numbers the sites that are estimated apart, `new` marks a
    first sight after the first census, and `asleep` a dormancy that was filled in."""
    conflicts: list[Conflict]
    step: str | None = None


def transitions_of(records: Records, columns: Columns) -> tuple[Transitions, States]:
    individuals, censuses = individuals_in(records, columns)
    if records.options["absent"] == DORMANT:
        if columns.fate is not None or individuals is None or censuses is None:
            raise OptionError(
                f"{option('absent', DORMANT)} needs each individual's later records, and this "
                "table has its fates beside its stages. Write 'dormant' as their fate."
            )
        records, individuals, censuses = with_gaps(records, columns, individuals, censuses)
    import pandas as pd

    states, everyone = States(records, columns), np.arange(len(records))
    table = pd.DataFrame(
        {
            "individual": everyone if individuals is None else individuals,
            "census": censuses.of_record if censuses else 0,
            "stage": states.of(columns.stage),
            "asleep": False,
            "recruits_unseen": False,
        }
    )
    table["place"] = records.keys(_fixed(records, columns, table))
    if columns.fate is None:
        assert censuses
        conflicts = _pair(table, records, columns, states, censuses)
    else:
        conflicts = _side_by_side(table, records, columns, states.of(columns.fate))
    conflicts += _by_survival(table, records, columns)
    return Transitions(records, table, conflicts, censuses.step if censuses else None), states


def _fixed(records: Records, columns: Columns, table: "pd.DataFrame") -> list[int]:
    """Of the columns that divide or select the records, those that never change for anyone."""
    people = table["individual"].to_numpy()
    return [
        column
        for column in records.dividing()
        if column != columns.time
        and len(np.unique(people * len(records) + records.coded(column).codes)) == people.max() + 1
    ]


def _noted(records: Records, columns: Columns) -> tuple[Mask, Mask]:
    """Which records the columns of deaths mark as dead, and which as something else."""
    dead, other = np.zeros((2, len(records)), dtype=bool)
    for column, values in columns.dead.items():
        texts, codes = records.coded(column)
        for value in values:
            deadly = np.array([_means(text, value) for text in texts])
            if not deadly.any():
                name = records.header[column]
                raise OptionError(f"No row has {value!r} in '{name}', only {quoted(texts, 20)}.")
            dead |= deadly[codes]
        lost = re.compile(r"(?i)unknown|lost|missing|not ?found|nf|unk|gone")
        other |= np.array([not (is_missing(t) or lost.fullmatch(t)) for t in texts])[codes]
    return dead, other & ~dead


def _means(text: str, value: str) -> bool:
    """R's TRUE arrives as 1, and any missing value counts as NA."""
    alike = ({"1", "true"}, {"0", "false"})
    return (
        same(text, value)
        or any({folded(text), folded(value)} <= pair for pair in alike)
        or (folded(value) == "na" and is_missing(text))
    )


def _overruled(records: Records, columns: Columns, rows: Mask, ours: int) -> Conflict:
    names = quoted(records.header[column] for column in columns.dead)
    return Conflict(
        rows,
        f"{names} marks a death in {{rows}}, though '{records.header[ours]}' has a living "
        "stage there. They count as dead.",
    )


def _side_by_side(
    table: "pd.DataFrame", records: Records, columns: Columns, fates: Indices
) -> list[Conflict]:
    assert columns.fate is not None
    dead, alive = _noted(records, columns)
    conflict = _overruled(records, columns, dead & (fates >= 0), columns.fate)
    fates = np.where(dead, DIED, np.where(alive & (fates == MISSING), UNMEASURED, fates))
    if records.options["absent"] == "dead":
        fates[fates == MISSING] = DIED
    table["fate"] = fates
    table["new"] = (table["stage"] < 0) & (fates >= 0)
    table["born_as"], table["born_after"] = fates, table["census"]
    if not table["new"].any() and table["individual"].duplicated().any():
        # Newcomers get their first row a census later, so none follow the last rows.
        first = table.groupby("individual")["census"].transform("min")
        table["new"] = (table["census"] == first) & (first > 0) & (table["stage"] >= 0)
        table["born_as"], table["born_after"] = table["stage"], table["census"] - 1
        table["recruits_unseen"] = table["census"] == table["census"].max()
    return [conflict]


def _pair(
    table: "pd.DataFrame", records: Records, columns: Columns, states: States, censuses: Censuses
) -> list[Conflict]:
    """Each record's fate is the same individual's state at the very next census."""
    dead, alive = _noted(records, columns)
    stages, absent = table["stage"].to_numpy(), records.options["absent"]
    conflicts = [_overruled(records, columns, dead & (stages >= 0), columns.stage)]
    stages = np.where(dead, DIED, np.where(alive & (stages == MISSING), UNMEASURED, stages))
    living, when = (stages >= 0) | (stages == UNMEASURED), table["census"].to_numpy()
    seen_alive = table["census"].where(living).groupby(table["individual"])
    first, last = (seen_alive.transform(end).to_numpy() for end in ("min", "max"))
    if absent == DORMANT:
        table["asleep"] = asleep = (stages == MISSING) & (first < when) & (when < last)
        stages[asleep] = list(map(folded, states.stages)).index(DORMANT)
    table["stage"] = stages
    later = table[["individual", "census", "place"]].assign(census=when + 1)
    found = later.merge(table[["individual", "census", "stage"]], how="left")["stage"]
    fates = found.fillna(MISSING).to_numpy(np.intp, copy=True)
    visited = table.loc[stages != MISSING, ["place", "census"]].drop_duplicates().assign(made=1)
    followed = censuses.followed[when] & later.merge(visited, how="left")["made"].notna().to_numpy()
    gone = followed & (fates == MISSING) & (stages >= 0)
    if absent in ("dead", DORMANT):
        fates[gone] = np.where(last > when, UNMEASURED, DIED)[gone]
        conflicts += _whole_plots(table, records, columns, gone & (fates == DIED))
    table["fate"] = np.where(followed, fates, LAST)
    table["new"] = (stages >= 0) & (when == first) & (when > 0) & censuses.followed[when - 1]
    table["born_as"], table["born_after"] = stages, when - 1
    revived = (stages == DIED) & (first < when) & (when < last)
    what = "Some are dead in {rows}, and alive later. Each counts as a death, and then as another."
    return [*conflicts, Conflict(revived, what)]


def _whole_plots(
    table: "pd.DataFrame", records: Records, columns: Columns, vanished: Mask
) -> list[Conflict]:
    """A plot that was not visited looks like one in which all died."""
    named = {c for c, name in enumerate(records.header) if bare_name(name) in GROUPING}
    conflicts, when = [], table["census"].to_numpy()
    for column in sorted({*named, *columns.individual[:-1]} - {columns.time or -1}):
        visits = records.coded(column).codes * (int(when.max()) + 2) + when
        rows = vanished & ~np.isin(visits + 1, visits[table["stage"] != MISSING])
        name = records.header[column]
        what = (
            f"Nobody of the same {name} is recorded at the census after {{rows}}, and those count "
            "as dead. If it was not visited then, survival is too low: give "
            f"{option('by', name)}, or leave it out with {option('select')}."
        )
        conflicts.append(Conflict(rows, what))
    return conflicts


def _by_survival(table: "pd.DataFrame", records: Records, columns: Columns) -> list[Conflict]:
    """The column that the user named wins."""
    if columns.alive_next is None:
        return []
    texts, codes = records.coded(columns.alive_next)
    alive, dead = (
        np.array([bool(re.fullmatch(words, text.casefold())) for text in texts])[codes]
        for words in (YES, NO)
    )
    if (odd := ~(alive | dead | records.missing(columns.alive_next))).any():
        raise records.problem(
            columns.alive_next, int(odd.argmax()), ". Write 1 or 0, TRUE or FALSE, or yes or no."
        )
    fates, name = table["fate"].to_numpy(copy=True), records.header[columns.alive_next]
    alive, dead = (
        mask & (fates != LAST) & (table["stage"] >= 0).to_numpy() for mask in (alive, dead)
    )
    conflicts = [
        Conflict(
            dead & (fates >= 0),
            f"'{name}' says that some died in {{rows}}, though they have a next stage or size. "
            "They count as dead.",
        ),
        Conflict(
            alive & (fates == DIED),
            f"'{name}' says that some survived in {{rows}}, though their fate is death. They count "
            "as alive.",
        ),
    ]
    fates[alive & ((fates == DIED) | (fates == MISSING))] = UNMEASURED
    fates[dead] = DIED
    table["fate"] = fates
    return conflicts


def conflict_text(conflict: Conflict, records: Records, members: Indices) -> str:
    if not len(rows := members[conflict.rows[members]]):
        return ""
    where = f"{count(len(rows), 'row')} (first in row {records.lines[rows[0]]})"
    return conflict.what.replace("{rows}", where)
