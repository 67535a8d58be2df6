"""Seasons in random years, from a table of matrices or from several periodic model files."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import OptionError, placed, quietly
from ..models import BaseModel, StochasticModel
from ..models.base import changed
from ..stages.names import distinct
from ..text.lists import quoted
from ..text.option_names import option
from .assemble import combined, provenance_of, single
from .entry import Entry
from .selection import column_named, divided

_YEAR = re.compile(r"(?i)(matrixstart)?(year|yr)2?")
_SEASON = re.compile(r"(?i)(matrixstart)?(season|phase|month|period|quarter)")


def _varying(entries: Sequence[Entry], pattern: re.Pattern[str]) -> str | None:
    keys = (key for key in entries[0].metadata if pattern.fullmatch(key))
    return next((key for key in keys if len(divided(entries, [key])) > 1), None)


def doubt_seasons(entries: Sequence[Entry]) -> Iterator[str]:
    """For matrices that are about to be taken as years."""
    if season := _varying(entries, _SEASON):
        year = _varying(entries, _YEAR)
        values = [key for (key,) in divided(entries, [season])]
        # A database also notes the month in which each yearly census happened to fall.
        if season.startswith("Matrix") and (
            not year or len(divided(entries, [year])) == len(entries)
        ):
            return
        remedy = option("periodic", True) + (
            f" and {option('year', year)} too" if year else " instead"
        )
        yield (
            f"The column '{season}' has {quoted(values)}, but every matrix is taken as a whole "
            f"year. If those are seasons, give {remedy}."
        )


def seasonal_years(
    entries: list[Entry], column: str | None, chances: Mapping[str, Any], inputs: tuple[str, ...]
) -> StochasticModel:
    if any(entry.model and entry.model.has_seasons for entry in entries):
        if column:
            raise OptionError(f"Each model file is a year. Leave out {option('year')}.")
        names = [entry.name for entry in entries]
        names = names if len(set(names)) == len(names) else [entry.file_name for entry in entries]
        years = dict(zip(distinct(names), (single(e, inputs) for e in entries), strict=True))
    else:
        years = _from_table(entries, column, inputs)
    with quietly():
        model = StochasticModel(years, **chances)
    warnings = [text for year in years.values() for text in year.provenance.warnings]
    return changed(model, provenance=provenance_of(entries, warnings, inputs))


def _from_table(
    entries: list[Entry], column: str | None, inputs: tuple[str, ...]
) -> dict[str, BaseModel]:
    if not (column := column or _varying(entries, _YEAR)):
        raise OptionError(
            f"Seasons in random years need the column that gives each matrix's year: name it with "
            f"{option('year')}. Or give a periodic model file for each year."
        )
    column = column_named((entry.metadata for entry in entries), column)
    season, years = _varying(entries, _SEASON), {}
    order: list[str] = []
    for (year,), members in divided(entries, [column]).items():
        phases = [replace(entry, name=_phase_name(entry, year, season)) for entry in members]
        order = order or [phase.name for phase in phases]
        if sorted(order) == sorted(phase.name for phase in phases):
            phases.sort(key=lambda phase: order.index(phase.name))
        if len({phase.name for phase in phases}) < len(phases):
            raise OptionError(
                f"The year {year} has a phase twice: {quoted(phase.name for phase in phases)}. "
                "Keep "
                f"one site or treatment with {option('select')}."
            )
        with placed(f"In the year {year}"):
            years[year] = combined(phases, "periodic", {}, inputs)
    return years


def _phase_name(entry: Entry, year: str, season: str | None) -> str:
    if season:
        return next(iter(divided([entry], [season])))[0]
    return " ".join(word for word in entry.name.split() if word != year) or entry.name
