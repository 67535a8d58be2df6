"""The tables, JSON, chart and diagram of contributions."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...document.blocks import Block, Heading, Lines, sampled, shown
from ...document.document import Table
from ...document.json import VERSION
from ...document.tables import column, interval_columns, stacked, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import count, quoted
from ...text.numbers import rate_text, signed
from ...text.option_names import option
from .. import views
from ..growth.sentences import per_step
from ..intervals.sampling import interval_name
from ..views import or_default
from .result import Contrast, Contribution, Contributions, per_phase

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOP = 10
_OPEN_ENDED = ("loops", "arcs")


def _sections(contrast: Contrast) -> dict[str, Sequence[Contribution]]:
    """By what `show` calls them, the main one first."""
    found = {
        "groups": list(contrast.groups.values()),
        "loops": contrast.loops,
        "arcs": contrast.arcs,
        "phases": contrast.phases if len(contrast.phases) > 1 else (),
        "parameters": list(contrast.parameters.values()),
    }
    return {what: rows for what, rows in found.items() if rows or what == "loops"}


def _table_of_rows(
    contrast: Contrast, what: str, rows: Sequence[Contribution], caption: str
) -> Table:
    noun, cells = what.removesuffix("s"), [(row.contribution, row.interval) for row in rows]
    values, *ends = interval_columns("contribution", "Contribution", cells, signed)
    columns = [column(noun, noun.capitalize(), (row.name for row in rows)), values]
    if contrast.total.interval:
        columns += ends
    if what == "arcs":
        columns.append(column("classical", "Classical", (row.classical for row in rows), signed))
    return table_of(columns, caption)


@views.table.register(Contrast)
def _table(contrast: Contrast, top: int | None) -> Table:
    """The groups, if any were asked for, or else the loops."""
    what, rows = next(iter(_sections(contrast).items()))
    kept = rows[:top] if what in _OPEN_ENDED else rows
    return _table_of_rows(contrast, what, kept, f"Contributions of {what}:")


@views.blocks.register(Contrast)
def _blocks(contrast: Contrast, top: int | None) -> Iterator[Block]:
    versus = f"{contrast.name} against {contrast.reference_name}"
    ours, theirs = rate_text(contrast.growth_rate), rate_text(contrast.reference_growth_rate)
    difference = shown(sampled(contrast.difference, contrast.total.interval), signed)
    yield Heading(versus, 1)
    yield Lines(
        [f"λ = {ours} against {theirs}{per_step(contrast.model)}: a difference of {difference}."]
    )
    for by, groups in contrast.groupings.items():
        caption = f"{versus}, by {'group' if by == 'named' else by} of loops:"
        yield _table_of_rows(contrast, "groups", groups, caption)
    for what, every in _sections(contrast).items():
        if what == "groups":
            continue
        noun, most = what.removesuffix("s"), or_default(top, _TOP) if what in _OPEN_ENDED else None
        rows = every[:most]
        yield _table_of_rows(contrast, what, rows, f"{versus}, by {noun}:")
        if rest := every[len(rows) :]:
            others = count(len(rest), f"smaller {noun} contributes", f"smaller {what} contribute")
            yield f"{others} {signed(sum(row.contribution for row in rest))}."
        if what == "loops" and contrast.unlisted:
            yield f"The loops that are too many to list contribute {signed(contrast.unlisted)}."
        if what == "arcs" and contrast.residual is not None:
            yield (
                "The classical values, from the sensitivities at the midpoint, leave a residual "
                f"of {signed(contrast.residual)}. The contributions leave none."
            )
    yield from contrast.notes


def _row_json(row: Contribution) -> dict[str, Any]:
    content: dict[str, Any] = {"name": row.name, "contribution": row.contribution}
    if row.path:
        content["path"] = list(map(list, row.path))
    if row.interval:
        content["interval"] = list(row.interval)
    return content


@views.json.register(Contrast)
def _json(contrast: Contrast, top: int | None) -> dict[str, Any]:
    by_arc = {"contribution": contrast.matrices}
    if contrast.residual is not None:
        by_arc["classical"] = per_phase(contrast, [arc.classical for arc in contrast.arcs])
    if contrast.total.interval:
        lower, upper = np.transpose([arc.interval or (0, 0) for arc in contrast.arcs])
        by_arc |= {"lower": per_phase(contrast, lower), "upper": per_phase(contrast, upper)}
    phases = [
        {
            "name": phase.name,
            "stages": list(contrast.model.names.stages[index]),
            "total": phase.contribution,
            "total_interval": phase.interval and list(phase.interval),
            "classical": None,
            **{key: matrices[index].tolist() for key, matrices in by_arc.items()},
        }
        for index, phase in enumerate(contrast.phases)
    ]
    listed = contrast.loops[:top]
    cut = sum(loop.contribution for loop in contrast.loops[len(listed) :])
    return {
        "name": contrast.name,
        "growth_rate": contrast.growth_rate,
        "difference": contrast.difference,
        "difference_interval": contrast.total.interval and list(contrast.total.interval),
        "phases": phases,
        "residual": contrast.residual,
        "loops": list(map(_row_json, listed)),
        "unlisted": contrast.unlisted + cut,
        "groups": [
            {"by": by, "groups": list(map(_row_json, rows))}
            for by, rows in contrast.groupings.items()
        ],
        "parameters": {name: _row_json(row) for name, row in contrast.parameters.items()},
        "notes": list(contrast.notes),
    }


@views.table.register(Contributions)
def _table_of_all(result: Contributions, top: int | None) -> Table:
    return stacked({contrast.name: contrast.table(top) for contrast in result})


@views.blocks.register(Contributions)
def _blocks_of_all(result: Contributions, top: int | None) -> Iterator[Block]:
    origins = dict.fromkeys(model.origin for model in result.models.values() if model.origin)
    lines = [f"Read: {origin}" for origin in origins][:4]
    for name, model in result.models.items():
        lines += [f"{name}. {line}" for line in model.sample_lines()]
    if lines:
        yield Lines(lines)
    for contrast in result:
        yield from _blocks(contrast, top)
    yield from result.notes


@views.json.register(Contributions)
def _json_of_all(result: Contributions, top: int | None) -> dict[str, Any]:
    return {
        "version": VERSION,
        "reference": result[0].reference_name,
        "reference_growth_rate": result[0].reference_growth_rate,
        "draws": result.draws,
        "level": result.level if result.draws else None,
        "contrasts": [contrast.to_dict(top) for contrast in result],
        "notes": list(result.notes),
    }


@views.chart.register(Contrast)
def _chart(contrast: Contrast, top: int | None, look: ChartOptions) -> "Figure":
    return _bars([contrast], None, top, "sampling interval", look)


@views.chart.register(Contributions)
def _chart_of_all(
    result: Contributions, top: int | None, look: ChartOptions, show: str | None
) -> "Figure":
    return _bars(result.contrasts, show, top, interval_name(result.level), look)


def _bars(
    contrasts: Sequence[Contrast], show: str | None, top: int | None, key: str, look: ChartOptions
) -> "Figure":
    from ...drawing import charts

    first, sections = contrasts[0], _sections(contrasts[0])
    if (what := show or next(iter(sections))) not in sections:
        choices = quoted(sections, last="or")
        raise OptionError(f"Give {option('show')} one of {choices}, not {what!r}.")
    found = [{row.name: row for row in _sections(c).get(what, ())} for c in contrasts]
    names, has_rest = list(dict.fromkeys(name for rows in found for name in rows)), False
    if what in _OPEN_ENDED:
        names.sort(key=lambda n: -max(abs(rows[n].contribution) for rows in found if n in rows))
        top = or_default(top, _TOP)
        names, has_rest = names[:top], len(names) > top or any(c.unlisted for c in contrasts)
    panels = {}
    for contrast, rows in zip(contrasts, found, strict=True):
        kept = (rows.get(name, Contribution(name, 0.0)) for name in names)
        bars = [charts.Bar(shown(row.name, None), row.contribution, row.interval) for row in kept]
        if has_rest:
            rest = contrast.difference - sum(bar.value for bar in bars)
            bars.append(charts.Bar(f"all other {what}", rest))
        panels[contrast.name] = bars
    title = f"{first.name if len(contrasts) == 1 else 'Each'} against {first.reference_name}"
    return charts.signed_chart(panels, title, key, look)
