"""Field data among the tables of a file."""

from dataclasses import replace
from typing import cast

from ...errors import FileError
from ...text.lists import listing
from ...text.option_names import option
from ..entry import Entry, left_out
from ..options import ReadOptions, from_field
from .census import census_entries
from .census_advice import advice, looks_like_census
from .count_tables import count_table
from .life_tables import life_table_entries, looks_like_life_table
from .parameter_tables import ParameterOptions, parameter_entries
from .records import Levels, NotThisTableError, Rows


def field_entries(
    rows: Rows, options: ReadOptions, levels: Levels, first_row: int = 1
) -> list[Entry] | None:
    """None if field data are neither asked for nor plainly there."""
    if from_field(options):
        read = census_entries if options["census"] else life_table_entries
        try:
            if "parameters" in options:
                return parameter_entries(rows, cast(ParameterOptions, options), first_row)
            return read(rows, options, levels, first_row)
        except NotThisTableError as error:
            return [replace(left_out(str(error)), advice=error.advice)]
    if options["labels"] or options["column"]:
        return None
    if looks_like_life_table(rows):
        return [left_out(f"a life table: to read it, add {option('life_table', True)}")]
    if (top := looks_like_census(rows)) is not None:
        census = left_out(f"a census: to read it, add {option('census', True)}")
        headings = tuple(str(cell).strip() for cell in rows[top] if cell)
        return [replace(census, advice=advice(rows, top, options, first_row), headings=headings)]
    return None


def field_data_among(entries: list[Entry], options: ReadOptions) -> list[Entry]:
    """Matrices beside them are left out, unless they are counts with their dead."""
    entries = [_as_counts(entry, options) if options["census"] else entry for entry in entries]
    what = "census" if options["census"] else "life table"
    entries = [
        entry
        if entry.from_field
        else replace(
            left_out(entry.reason or f"no {what}", entry.place or entry.name), advice=entry.advice
        )
        for entry in entries
    ]
    if not any(entry.from_field for entry in entries):
        if len(entries) > 1 and (likely := next((e for e in entries if e.advice), None)):
            raise FileError(
                f"{likely.place} is no whole {what}, since {likely.reason}.{likely.advice}"
            )
        hint = entries[0].advice if entries else ""
        if len(entries) == 1 and entries[0].reason != f"no {what}":
            raise FileError(f"It cannot be read as a {what}, since {entries[0].reason}.{hint}")
        reasons = listing(f"{entry.place or 'its content'} ({entry.reason})" for entry in entries)
        raise FileError(f"There is no {what} in it{f', only {reasons}' if reasons else ''}.{hint}")
    return entries


def _as_counts(entry: Entry, options: ReadOptions) -> Entry:
    """R's table() of fates and stages comes as a labelled matrix."""
    if entry.from_field or "rates" not in entry.arrays or not (entry.stages and entry.rows):
        return entry
    body = zip(entry.rows, entry.numbers().tolist(), strict=True)
    counts = count_table([["", *entry.stages], *([name, *row] for name, row in body)], options)
    return replace(counts, name=entry.name, place=entry.place) if counts else entry
