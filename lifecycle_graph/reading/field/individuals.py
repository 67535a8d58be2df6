"""Which records of a census are of one individual."""

import re
from collections.abc import Sequence

import numpy as np

from ...errors import FileError
from ...stages.labels import GROUPING
from ...text.option_names import option, suggested
from ...values.types import Indices
from .census_columns import Columns
from .census_times import Censuses, censuses_of
from .records import Coded, Records, bare_name, joined_columns


def individuals_in(records: Records, columns: Columns) -> tuple[Indices | None, Censuses | None]:
    """Beside a column of fates, usual names that do not identify anyone are passed over."""
    optional = columns.fate is not None and not (records.options["id"] or records.options["time"])
    if columns.time is None:
        return (_tags(records, columns.individual) if columns.individual else None), None
    if optional or not columns.individual:
        when = records.coded(columns.time).codes
        censuses = Censuses(when, np.zeros(0, dtype=bool), None)
        if records.options["recruits"]:
            censuses = censuses_of(records, columns.time, np.arange(len(records)))
        sites = [c for c, name in enumerate(records.header) if bare_name(name) in GROUPING]
        tagged = columns.individual and not records.missing(columns.individual[0]).any()
        for more in ([], [c for c in sites if c != columns.time]) if tagged else ():
            if _first_repeat(tags := records.keys([*more, *columns.individual]), when) is None:
                return tags, censuses
        return None, censuses
    # Tags often start again at each site.
    apart = [c for c in records.dividing() if c != columns.time]
    for identity in (columns.individual, (*apart, *columns.individual)):
        individuals = _tags(records, identity)
        censuses = censuses_of(records, columns.time, individuals)
        if (twice := _first_repeat(individuals, censuses.of_record)) is None:
            return individuals, censuses
    assert twice
    raise _recorded_twice(records, columns, twice)


def _tags(records: Records, columns: Sequence[int]) -> Indices:
    for column in columns:
        if (missing := records.missing(column)).any():
            raise records.problem(
                column, int(missing.argmax()), ", so it is of nobody. Fill it in."
            )
    return records.keys(columns)


def _first_repeat(individuals: Indices, censuses: Indices) -> tuple[int, int] | None:
    """The first two records of one individual in one census."""
    import pandas as pd

    keys = individuals * (int(censuses.max(initial=0)) + 1) + censuses
    if not (again := pd.Index(keys).duplicated()).any():
        return None
    return int((keys == keys[again.argmax()]).argmax()), int(again.argmax())


def completing(records: Records, identity: Sequence[int], time: int) -> list[int] | None:
    """The fewest columns of places that make some tags unique within a census."""
    places = re.compile(r"(?i)plot|site|quad|transect|block|pop|patch|spec|treat|loc|sub|area")
    others = [c for c, n in enumerate(records.header) if places.search(n) and c not in identity]
    for more in ([], *([c] for c in others), *(others[:n] for n in range(2, len(others) + 1))):
        if _first_repeat(records.keys([*more, *identity]), records.coded(time).codes) is None:
            return [*more, *identity]
    return None


def _recorded_twice(records: Records, columns: Columns, rows: tuple[int, int]) -> FileError:
    assert columns.time is not None
    who = ", ".join(f"{records.header[c]} {records.text(c, rows[0])}" for c in columns.individual)
    remedy = f"Remove one or, if tags recur in other plots, name both columns in {option('id')}."
    if (identity := completing(records, columns.individual, columns.time)) and len(identity) > len(
        columns.individual
    ):
        names = ",".join(records.header[column] for column in identity)
        remedy = f"If they are two individuals, say what tells them apart. {suggested(id=names)}"
    first, second = records.lines[list(rows)]
    return FileError(
        f"Rows {first} and {second} both record {who} in the census of "
        f"{records.text(columns.time, rows[0])}. {remedy}"
    )


def with_gaps(
    records: Records, columns: Columns, individuals: Indices, censuses: Censuses
) -> tuple[Records, Indices, Censuses]:
    """With an empty record for each census that an individual skips."""
    order = np.lexsort((censuses.of_record, individuals))
    skipped = (np.diff(censuses.of_record[order]) - 1) * (np.diff(individuals[order]) == 0)
    before = order[:-1].repeat(skipped)
    within = np.arange(len(before)) - (skipped.cumsum() - skipped).repeat(skipped)
    when = censuses.of_record[before] + 1 + within
    example = np.unique(censuses.of_record, return_index=True)[1][when]
    kept = {*columns.individual, *records.dividing()}

    def column(position: int) -> Coded:
        texts, codes = records.coded(position)
        if position == columns.time or position in kept:
            return Coded(
                texts, np.append(codes, codes[example if position == columns.time else before])
            )
        return joined_columns([Coded(texts, codes), Coded([""], 0 * before)])

    lines = np.append(records.lines, records.lines[before])
    return (
        Records(records.header, lines, column, records.options, records.levels),
        np.append(individuals, individuals[before]),
        censuses._replace(of_record=np.append(censuses.of_record, when)),
    )
