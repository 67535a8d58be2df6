"""The tables, JSON and charts of sampling intervals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...document.blocks import Block, Heading, Lines, said_once, sampled, shown
from ...document.document import Table
from ...document.json import VERSION, finite
from ...document.tables import column, interval_columns, stacked, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import quoted
from ...text.numbers import number, rate_text, share
from ...text.option_names import option
from .. import views
from ..growth.phase_views import phase_json
from ..growth.sentences import GENERATION_TIME, about, growth_per_step, warnings_of
from ..pathways.age_ranges import AgeRanges, age_ranges, in_age_ranges
from ..pathways.group_views import group_heading
from ..pathways.life_views import LIFE_HEADINGS, WHAT_A_LIFE_IS
from ..pathways.lives import Lives
from ..views import or_default
from .result import Interval, Intervals, SeveralIntervals
from .sampling import interval_name
from .summary import interval_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOP = 10
_MOST_HISTOGRAMS = 5


class _Section(NamedTuple):
    key: str
    heading: str
    rows: Sequence[Interval]
    total: int = 0
    """How many rows there were, if the list can be cut."""


def _sections(result: Intervals, top: int | None, for_people: bool) -> dict[str, list[_Section]]:
    """By what `show` calls them. Empty ones are left out."""
    loops, arcs = result.loops, result.arcs
    found = {
        "groups": [_Section("group", group_heading(by), rows) for by, rows in result.groupings],
        "lives": _lives(result, top, for_people),
        "loops": [_Section("loop", "Loop", loops[:top], len(loops))],
        "arcs": [_Section("arc", "Arc", arcs[:top], len(arcs))],
        "parameters": [_Section("parameter", "Parameter", list(result.parameters.values()))],
    }
    return {what: parts for what, parts in found.items() if any(part.rows for part in parts)}


def _lives(result: Intervals, top: int | None, for_people: bool) -> list[_Section]:
    if (lives := result.estimated_lives) is None:
        return []
    heading, rows = LIFE_HEADINGS[lives.by], list(result.lives.values())
    if lives.by == "age" and for_people:
        ranges = age_ranges([lives], top or 1)
        return [_Section("lives", ranges.heading, _in_ranges(result, lives, ranges))]
    if lives.by == "groups":
        return [_Section("lives", heading, rows)]
    return [_Section("lives", heading, rows[: (top or 1) if for_people else top], len(rows))]


def _in_ranges(result: Intervals, lives: Lives, ranges: AgeRanges) -> list[Interval]:
    draws = np.column_stack([row.draws for row in result.lives.values()])
    sums = np.column_stack([draws[:, ages].sum(axis=1) for ages in ranges.slices(lives)])
    if ranges.open_ended:
        # A draw's lives can be longer than any in the model itself.
        sums[:, -1] += (1 - draws.sum(axis=1)).clip(min=0)
    rows = in_age_ranges(lives, ranges)
    return interval_rows([r.name for r in rows], [r.elasticity for r in rows], sums, result.level)


def _main(sections: Mapping[str, Any]) -> str:
    return next((what for what in ("lives", "groups") if what in sections), "loops")


def _table_of_section(section: _Section, caption: str) -> Table:
    rows, show = section.rows, number if section.key == "parameter" else share
    columns = [
        column(section.key, section.heading, (row.name for row in rows)),
        *interval_columns("elasticity", "Elasticity", [(r.value, r.interval) for r in rows], show),
    ]
    if rows and rows[0].chance_largest is not None:
        chances = (row.chance_largest for row in rows)
        columns.append(column("chance_largest", "Chance of being largest", chances, share))
    return table_of(columns, caption)


@views.table.register(Intervals)
def _table(result: Intervals, top: int | None) -> Table:
    """The lives or groups, if any were asked for, or else the loops."""
    sections = _sections(result, top, for_people=False)
    parts = sections.get(_main(sections), [_Section("loop", "Loop", ())])
    whole = parts[0]._replace(rows=[row for part in parts for row in part.rows])
    return _table_of_section(whole, f"With {interval_name(result.level)}s:")


def _headline(result: Intervals) -> Iterator[str]:
    estimate, model = result.estimate, result.estimate.model
    if model.origin:
        yield f"Read: {model.origin}"
    yield from (about(estimate), *model.sample_lines())
    seed = "" if result.seed is None else f", seed {result.seed}"
    yield (
        f"In brackets: the {interval_name(result.level)}, from {result.draws:,} draws "
        f"{result.drawn_from}{seed}."
    )
    low, high = map(rate_text, result.growth_rate_interval)
    above = share(float((result.growth_rate_draws > 1).mean()))
    yield f"{growth_per_step(estimate)} ({low} to {high}); it is above 1 in {above} of the draws."
    if (time := estimate.generation_time) and time < np.inf and not model.next_generation:
        ends = " to ".join(number(end, 3) for end in result.generation_time_interval or ())
        unit = "whole cycles" if model.has_seasons else "steps"
        yield f"Generation time ({GENERATION_TIME}), in {unit}: {number(time, 3)} ({ends})."


@views.blocks.register(Intervals)
def _blocks(result: Intervals, top: int | None) -> Iterator[Block]:
    if result.estimate.title:
        yield Heading(result.estimate.title, 1)
    yield Lines(list(_headline(result)))
    for what, parts in _sections(result, or_default(top, _TOP), for_people=True).items():
        for part in parts:
            which = what.capitalize()
            if len(part.rows) < part.total:
                which = f"The {len(part.rows)} largest of {part.total:,} {what}"
            yield _table_of_section(part, f"{which}, with {interval_name(result.level)}s:")
    if result.lives:
        yield WHAT_A_LIFE_IS
    yield from result.notes


def _row_json(row: Interval) -> dict[str, Any]:
    return {"name": row.name, "elasticity": row.value, "interval": list(row.interval)}


@views.json.register(Intervals)
def _json(result: Intervals, top: int | None) -> dict[str, Any]:
    estimate, times = result.estimate, result.generation_time_interval
    content: dict[str, Any] = {
        "version": VERSION,
        "title": estimate.title,
        "read": estimate.model.origin,
        "level": result.level,
        "draws": result.draws,
        "draws_unusable": result.draws_unusable,
        "growth_rate": result.growth_rate,
        "growth_rate_interval": list(result.growth_rate_interval),
        "generation_time": finite(estimate.generation_time),
        "generation_time_interval": times and list(map(finite, times)),
        "phases": [
            {**phase_json(phase, ["elasticity"]), "lower": low.tolist(), "upper": high.tolist()}
            for phase, low, high in zip(estimate.phases, result.lower, result.upper, strict=True)
        ],
        "complete": result.complete,
        "loops": [
            {**loop.to_dict(), **_row_json(row), "chance_largest": row.chance_largest}
            for loop, row in zip(result.cycles[:top], result.loops, strict=False)
        ],
        "notes": list(result.notes),
        "warnings": list(warnings_of(estimate)),
    }
    if result.groupings:
        content["groups"] = [
            {"by": by, "groups": list(map(_row_json, rows))} for by, rows in result.groupings
        ]
    if result.estimated_lives is not None:
        content["lives"] = result.estimated_lives.to_dict(top)
        for cells, row in zip(content["lives"]["rows"], result.lives.values(), strict=False):
            cells["interval"] = list(row.interval)
    for name, row in result.sensitivities.items():
        content.setdefault("parameters", {})[name] = {
            **_row_json(result.parameters[name]),
            "sensitivity": row.value,
            "sensitivity_interval": list(row.interval),
        }
    return content


def _shared_rows(
    models: Mapping[str, Intervals], show: str | None, top: int
) -> tuple[str, str, dict[str, list[Interval]]]:
    """What is shown, its heading, and each model's rows: all that lead in any of the models."""
    every = {name: _sections(model, None, for_people=False) for name, model in models.items()}
    first = next(iter(every.values()))
    what = _main(first) if show is None or show == "draws" else show
    if what not in first:
        choices = quoted([*first, "draws"], last="or")
        raise OptionError(f"Give {option('show')} one of {choices}, not {what!r}.")
    lives = {n: m.estimated_lives for n, m in models.items() if m.estimated_lives is not None}
    if what == "lives" and all(own.by == "age" for own in lives.values()):
        ranges = age_ranges(list(lives.values()), top or 1)
        return what, ranges.heading, {n: _in_ranges(models[n], x, ranges) for n, x in lives.items()}
    parts = {name: sections.get(what, []) for name, sections in every.items()}
    kept = {
        row.name
        for own in parts.values()
        for part in own
        for row in part.rows[: top if part.total else None]
    }
    rows = {
        name: [row for part in own for row in part.rows if row.name in kept]
        for name, own in parts.items()
    }
    return what, "Pathway", rows


@views.chart.register(Intervals)
@views.chart.register(SeveralIntervals)
def _chart(
    result: Intervals | SeveralIntervals, top: int | None, look: ChartOptions, show: str | None
) -> "Figure":
    from ...drawing import charts

    series, top = {}, or_default(top, _TOP)
    models = {"": result} if isinstance(result, Intervals) else result
    what, _, found = _shared_rows(models, show, top)
    for name, model in models.items():
        rows = found[name]
        if show == "draws":
            rows = [model.growth, *rows[: min(top, _MOST_HISTOGRAMS)]]
        series[name] = [
            charts.Range(shown(r.name, None), r.value, r.interval, r.draws[~np.isnan(r.draws)])
            for r in rows
        ]
    key = interval_name(model.level)
    if show == "draws":
        return charts.draws_chart(series, key, look)
    label = "Loop elasticity" if what == "loops" else "Elasticity"
    return charts.interval_chart(series, label, key, look)


@views.table.register(SeveralIntervals)
def _table_of_several(models: SeveralIntervals, top: int | None) -> Table:
    return stacked({name: model.table(top) for name, model in models.items()})


def _side_by_side(models: SeveralIntervals, top: int) -> Table:
    _, heading, shared = _shared_rows(models, None, top)
    found = {name: {row.name: row for row in rows} for name, rows in shared.items()}
    names = list(dict.fromkeys(name for rows in found.values() for name in rows))
    columns = [column("name", heading, ["λ", *names])]
    for name, model in models.items():
        # λ is written out, so that the decimals of percentages do not round it away.
        rate = shown(sampled(model.growth_rate, model.growth_rate_interval), "{:.3f}".format)
        cells = (row and sampled(row.value, row.interval) for row in map(found[name].get, names))
        columns.append(column(name, name, [rate, *cells], share))
    caption = f"λ and the elasticity of each pathway, with {interval_name(model.level)}s:"
    return table_of(columns, caption)


@views.blocks.register(SeveralIntervals)
def _blocks_of_several(models: SeveralIntervals, top: int | None) -> list[Block]:
    blocks: list[Block] = [_side_by_side(models, or_default(top, _TOP))]
    for name, model in models.items():
        blocks.append(Heading(name, 1))
        for block in _blocks(model, top):
            if isinstance(block, Table):
                blocks.append(replace(block, caption=f"{name}: {block.caption}"))
            elif not isinstance(block, Heading):
                blocks.append(block)
    return said_once(blocks)


@views.json.register(SeveralIntervals)
def _json_of_several(models: SeveralIntervals, top: int | None) -> dict[str, Any]:
    each = [{"name": name, **model.to_dict(top)} for name, model in models.items()]
    return {"version": VERSION, "models": each}
