"""The tables, sentences and chart of groups and lives side by side."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...document.blocks import Block, error_in, estimate, said_once
from ...document.document import Table
from ...document.tables import bound_columns, column, largest_and_rest, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...loops.groups import Group
from ...loops.rules import BETWEEN_PATCHES
from ...text.lists import listing
from ...text.numbers import ERROR_KEY, share
from ...text.option_names import option
from ...values.options import as_int
from .. import views
from ..pathways.age_ranges import age_ranges, common_unit, in_age_ranges, in_units
from ..pathways.group_views import group_heading, top_of_groups
from ..pathways.groups import Groups
from ..pathways.life_views import LIFE_HEADINGS, WHAT_A_LIFE_IS
from ..pathways.lives import Lives, route_share
from ..views import or_default
from .pathway_comparison import PathwayComparison
from .side_by_side import difference_column, growth_lines, species_of, triangle_chart_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Shares = dict[Any, list[float | None]]
"""By row, a cell for each model."""
_SORTED_BY = {
    "named": "group of loops",
    "lives by groups": "group of lives",
    "lives by route": "route of life",
    "lives by age": "age at reproduction",
}


class _Section(NamedTuple):
    by: str
    heading: str
    shares: _Shares
    bounds: dict[Any, list[tuple[float, float]]]


def _sections(comparison: PathwayComparison, top: int | None, for_people: bool) -> list[_Section]:
    alike = zip(*(pathways.parts for pathways in comparison.pathways.values()), strict=True)
    return [
        _of_groups(parts, top)
        if isinstance(parts[0], Groups)
        else _of_lives(parts, top, for_people)
        for parts in alike
    ]


def _in_years(durations: Groups, step: float | None) -> dict[Hashable, Group]:
    return {
        as_int(float(f"{name * (step or 1):.6g}")) if isinstance(name, int) else name: group
        for name, group in durations.items()
    }


def _of_groups(columns: Sequence[Groups], top: int | None) -> _Section:
    by, heading, keyed = columns[0].by, group_heading(columns[0].by), list(map(dict, columns))
    steps = [groups.model.step_in_years if groups.model else None for groups in columns]
    if by == "duration" and len({step or 1 for step in steps}) > 1:
        keyed, heading = list(map(_in_years, columns, steps)), "Duration (years)"
    elif by == "duration":
        heading = "Duration (years)" if set(steps) == {1} else "Duration (steps)"
    names = list(dict.fromkeys(name for groups in keyed for name in groups))
    if by == "duration":
        names.sort(key=lambda name: name if isinstance(name, int | float) else math.inf)
    elif by == "patch":
        names.sort(key=lambda name: name == BETWEEN_PATCHES)
    found = {name: [groups.get(name) for groups in keyed] for name in names}
    shares = {
        name: [estimate(g.elasticity, g.standard_error) if g else 0.0 for g in row]
        for name, row in found.items()
    }
    bounds = {
        name: [g.bounds if g and g.bounds else (0.0, 0.0) for g in row]
        for name, row in found.items()
        if any(g and g.bounds for g in row)
    }
    return _Section(by, heading, _with_the_rest(shares, top_of_groups(by, top)), bounds)


def _of_lives(columns: Sequence[Lives], top: int | None, for_people: bool) -> _Section:
    by, heading = columns[0].by, LIFE_HEADINGS[columns[0].by]
    shares: _Shares
    if by == "age" and for_people:
        ranges = age_ranges(columns, top or 1)
        rows = zip(*(in_age_ranges(lives, ranges) for lives in columns), strict=True)
        shares = {row[0].name: [life.elasticity for life in row] for row in rows}
        heading = ranges.heading
    elif by == "age":
        shares, heading = _of_ages(columns)
        shares = _with_the_rest(shares, top)
    elif by == "route":
        shares = _with_the_rest(_of_routes(columns, top), top)
    else:
        shares = {
            life.name: [lives[life.name].elasticity for lives in columns] for life in columns[0]
        }
    return _Section(f"lives by {by}", heading, shares, {})


def _of_ages(columns: Sequence[Lives]) -> tuple[_Shares, str]:
    """In steps or, where those differ, in years."""
    unit = common_unit(columns)
    differ = len({(lives.model and lives.model.step_in_years) or 1 for lives in columns}) > 1
    found = [in_units(lives, unit).tolist() for lives in columns]
    beyond = [None if lives.unlisted > 1e-9 else 0.0 for lives in columns]
    shares = {
        as_int(float(f"{(at + 1) * (unit or 1):.6g}")) if differ else at + 1: [
            own[at] if at < len(own) else rest for own, rest in zip(found, beyond, strict=True)
        ]
        for at in range(max(map(len, found)))
    }
    return shares, f"Age at reproduction ({'years' if differ or unit == 1 else 'steps'})"


def _of_routes(columns: Sequence[Lives], top: int | None) -> _Shares:
    """A route that leads in one model is worked out in all, however small it is there."""
    lives = sorted((life for own in columns for life in own), key=lambda life: -life.elasticity)
    routes = list({life.name: life.route or () for life in lives}.items())[:top]
    listed = [{life.name: life.elasticity for life in own} for own in columns]
    return {
        name: [
            known[name]
            if name in known
            else route_share(own, route)
            if own.unlisted > 1e-9
            else 0.0
            for own, known in zip(columns, listed, strict=True)
        ]
        for name, route in routes
    }


def _largest_cell(row: tuple[Any, list[float | None]]) -> float:
    return max(cell or 0 for cell in row[1])


def _with_the_rest(shares: _Shares, top: int | None) -> _Shares:
    kept = dict(largest_and_rest(shares.items(), _largest_cell, top)[0])
    models = len(next(iter(shares.values()), ()))
    rest = [1 - sum(cells[at] or 0 for cells in kept.values()) for at in range(models)]
    if max(rest, default=0) > 1e-9:
        kept["all others"] = [value if value > 1e-9 else 0.0 for value in rest]
    return kept


def _table_of_sections(sections: Sequence[_Section], models: Sequence[str]) -> Table:
    rows = [(section, name) for section in sections for name in section.shares]
    cells = [section.shares[name] for section, name in rows]
    alone = len(sections) == 1
    columns = [
        column("by", "" if alone else "By", (section.by for section, _ in rows)),
        column("name", sections[0].heading if alone else "Pathway", (name for _, name in rows)),
        *(column(m, m, [row[at] for row in cells], share) for at, m in enumerate(models)),
        difference_column(cells, len(models)),
    ]
    if any(section.bounds for section in sections):
        bounds = [section.bounds.get(name) for section, name in rows]
        for at, model in enumerate(models):
            columns += bound_columns([row[at] if row else None for row in bounds], f" in {model}")
    if any(error_in(cell) for row in cells for cell in row):
        for at, model in enumerate(models):
            errors = [error_in(row[at]) for row in cells]
            columns.append(column(f"standard_error of {model}", "", errors, share))
    return table_of(columns, "Elasticity:")


@views.table.register(PathwayComparison)
def _table(comparison: PathwayComparison, top: int | None) -> Table:
    sections = _sections(comparison, top, for_people=False)
    return _table_of_sections(sections, list(comparison.results))


@views.blocks.register(PathwayComparison)
def _blocks(comparison: PathwayComparison, top: int | None) -> Iterator[Block]:
    results, pathways = comparison.results, comparison.pathways
    sections = _sections(comparison, or_default(top), for_people=True)
    yield growth_lines(results)
    yield from (_table_of_sections([section], list(results)) for section in sections)
    if any(error_in(cell) for s in sections for row in s.shares.values() for cell in row):
        yield ERROR_KEY
    if ambiguous := [n for n, p in pathways.items() if p.groups and not results[n].loops.unique]:
        yield f"The split into loops is not unique in {listing(ambiguous)}."
    if every := [found.lives for found in pathways.values() if found.lives is not None]:
        yield from said_once([WHAT_A_LIFE_IS, *(note for lives in every for note in lives.notes)])
    whose: defaultdict[str, list[str]] = defaultdict(list)
    for name, found in pathways.items():
        for note in (note for groups in found.groups for note in groups.notes):
            whose[note].append(name)
    for note, names in whose.items():
        yield note if len(names) == len(results) else f"In {listing(names)}: {note}"
    yield from comparison.notes


@views.chart.register(PathwayComparison)
def _chart(
    comparison: PathwayComparison, top: int | None, look: ChartOptions, show: str
) -> "Figure":
    from ...drawing import charts

    results = comparison.results
    if show == "triangle":
        return triangle_chart_of(results, look)
    if show != "bars":
        raise OptionError(f"Give {option('show')} 'bars' or 'triangle', not {show!r}.")
    *_, section = _sections(comparison, or_default(top, 7), for_people=True)
    series = {str(name): cells for name, cells in section.shares.items()}
    sorted_by = _SORTED_BY.get(section.by, f"{section.by} of loop")
    return charts.stacked_chart(list(results), series, sorted_by, look, species_of(results))
