"""The tables, sentences and chart of groups and lives side by side."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...document.blocks import Block, error_in, estimate, said_once
from ...document.document import Table
from ...document.tables import bound_columns, column, largest_and_rest, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import listing
from ...text.numbers import ERROR_KEY, share
from ...text.option_names import option
from .. import views
from ..pathways.age_ranges import age_ranges, in_age_ranges
from ..pathways.group_views import group_heading, top_of_groups
from ..pathways.groups import Groups
from ..pathways.life_views import LIFE_HEADINGS, WHAT_A_LIFE_IS
from ..pathways.lives import Life, Lives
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


def _of_groups(columns: Sequence[Groups], top: int | None) -> _Section:
    by, names = columns[0].by, list(dict.fromkeys(name for groups in columns for name in groups))
    if by == "duration":
        names.sort(key=lambda name: name if isinstance(name, int) else math.inf)
    found = {name: [groups.get(name) for groups in columns] for name in names}
    shares = {
        name: [estimate(g.elasticity, g.standard_error) if g else 0.0 for g in row]
        for name, row in found.items()
    }
    bounds = {
        name: [g.bounds if g and g.bounds else (0.0, 0.0) for g in row]
        for name, row in found.items()
        if any(g and g.bounds for g in row)
    }
    return _Section(by, group_heading(by), _with_the_rest(shares, top_of_groups(by, top)), bounds)


def _of_lives(columns: Sequence[Lives], top: int | None, for_people: bool) -> _Section:
    by = columns[0].by
    in_ranges = by == "age" and for_people
    rows: Sequence[Sequence[Life]] = columns
    if in_ranges:
        rows = [in_age_ranges(lives, age_ranges(columns, top or 1)) for lives in columns]
    found = [{life.age or life.name: life.elasticity for life in lives} for lives in rows]
    absent = [None if lives.unlisted > 1e-9 else 0.0 for lives in columns]
    shares = {
        name: [values.get(name, missing) for values, missing in zip(found, absent, strict=True)]
        for name in dict.fromkeys(name for values in found for name in values)
    }
    if by == "route":
        shares = dict(sorted(shares.items(), key=lambda row: -_largest_cell(row)))
    if by != "groups" and not in_ranges:
        shares = _with_the_rest(shares, top)
    return _Section(f"lives by {by}", LIFE_HEADINGS[by], shares, {})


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
