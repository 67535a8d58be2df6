"""The tables and JSON of contributions."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...document.blocks import Block, Heading, Lines, estimate, sampled, shown
from ...document.document import Table
from ...document.json import VERSION
from ...document.tables import column, interval_columns, stacked, table_of
from ...text.lists import count
from ...text.numbers import number, rate_text, share, signed, with_error
from .. import views
from ..growth.sentences import per_step
from ..parts import arc_matrices
from ..views import or_default
from .populations import INTERACTION
from .result import Attribution, Contrast, Contribution, Contributions, Variance

TOP, _LOOPS_BESIDE = 10, 4
OPEN_ENDED = ("loops", "arcs")


def sections_of(contrast: Attribution) -> dict[str, Sequence[Contribution]]:
    """By what `show` calls them, the main one first."""
    found = {
        "groups": list(contrast.groups.values()),
        "loops": contrast.loops,
        "arcs": contrast.arcs,
        "phases": contrast.phases if len(contrast.phases) > 1 else (),
        "parameters": list(contrast.parameters.values()) if isinstance(contrast, Contrast) else (),
    }
    return {what: rows for what, rows in found.items() if rows or what == "loops"}


def _table_of_rows(
    contrast: Attribution, what: str, rows: Sequence[Contribution], caption: str
) -> Table:
    noun = what.removesuffix("s")
    cells = [(estimate(row.contribution, row.standard_error) or 0.0, row.interval) for row in rows]
    values, *ends = interval_columns("contribution", "Contribution", cells, signed)
    columns = [column(noun, noun.capitalize(), (row.name for row in rows)), values]
    if contrast.total.interval:
        columns += ends
    if isinstance(contrast, Variance):
        whole = contrast.total.contribution
        shares = (row.contribution / whole if whole else None for row in rows)
        columns.append(column("share", "Share", shares, share))
    elif contrast.total.means is not None:
        varying = (estimate(row.variation, row.standard_error) for row in rows)
        columns.append(column("means", "Means", (row.means for row in rows), signed))
        columns.append(column("variation", "Variation", varying, signed))
        columns.append(column("standard_error", "", (row.standard_error for row in rows), signed))
    elif what == "arcs":
        columns.append(column("classical", "Classical", (row.classical for row in rows), signed))
    return table_of(columns, caption)


@views.table.register(Attribution)
def _table(contrast: Attribution, top: int | None) -> Table:
    """The groups, if any were asked for, or else the loops."""
    what, rows = next(iter(sections_of(contrast).items()))
    kept = rows[:top] if what in OPEN_ENDED else rows
    return _table_of_rows(contrast, what, kept, f"Contributions of {what}:")


@views.blocks.register(Contrast)
def _blocks(contrast: Contrast, top: int | None) -> Iterator[Block]:
    versus = f"{contrast.name} against {contrast.reference_name}"
    ours, theirs = rate_text(contrast.growth_rate), rate_text(contrast.reference_growth_rate)
    difference = shown(sampled(contrast.difference, contrast.total.interval), signed)
    yield Heading(versus, 1)
    line = f"λ = {ours} against {theirs}{per_step(contrast.model)}: a difference of {difference}."
    if contrast.means is not None and contrast.variation is not None:
        difference = with_error(contrast.difference, contrast.total.standard_error or 0, signed)
        line = (
            f"λs = {ours} against {theirs}{per_step(contrast.model)}: a difference in log λs of "
            f"{difference}. The mean matrices make {signed(contrast.means)} of it, and the "
            f"variation {signed(contrast.variation)}."
        )
    yield Lines([line])
    yield from _tables(contrast, versus, top)


@views.blocks.register(Variance)
def _variance_blocks(variance: Variance, top: int | None) -> Iterator[Block]:
    of = quantity_of(variance)
    yield Heading(f"The variance of {of}", 1)
    yield f"Among the models, {of} has a variance of {number(variance.total.contribution)}."
    yield from _tables(variance, "Variance", top)


def quantity_of(split: Attribution) -> str:
    return "λ" if split.total.means is None else "log λs"


def _tables(contrast: Attribution, versus: str, top: int | None) -> Iterator[Block]:
    for by, groups in contrast.groupings.items():
        caption = f"{versus}, by {'group' if by == 'named' else by} of loops:"
        yield _table_of_rows(contrast, "groups", groups, caption)
    for what, every in sections_of(contrast).items():
        if what == "groups":
            continue
        noun, most = what.removesuffix("s"), or_default(top, TOP) if what in OPEN_ENDED else None
        rows = every[:most]
        yield _table_of_rows(contrast, what, rows, f"{versus}, by {noun}:")
        if rest := every[len(rows) :]:
            others = count(len(rest), f"smaller {noun} contributes", f"smaller {what} contribute")
            yield f"{others} {signed(sum(row.contribution for row in rest))}."
        if what == "loops" and contrast.unlisted:
            yield f"The loops that are too many to list contribute {signed(contrast.unlisted)}."
        if what == "arcs" and isinstance(contrast, Contrast) and contrast.residual is not None:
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
    return content | _in_random_years(row)


def _in_random_years(row: Contribution) -> dict[str, Any]:
    keys = ("means", "variation", "standard_error")
    return {} if row.means is None else {key: getattr(row, key) for key in keys}


def _split_json(contrast: Attribution, top: int | None) -> dict[str, Any]:
    per_phase = partial(arc_matrices, contrast.model, contrast.arcs)
    by_arc = {"contribution": contrast.matrices}
    if contrast.total.means is not None:
        for key in ("means", "variation", "standard_error"):
            by_arc[key] = per_phase([getattr(arc, key) for arc in contrast.arcs])
    if isinstance(contrast, Contrast) and contrast.residual is not None:
        by_arc["classical"] = per_phase([arc.classical for arc in contrast.arcs])
    if contrast.total.interval:
        lower, upper = np.transpose([arc.interval or (0, 0) for arc in contrast.arcs])
        by_arc |= {"lower": per_phase(lower), "upper": per_phase(upper)}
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
        "phases": phases,
        "loops": list(map(_row_json, listed)),
        "unlisted": contrast.unlisted + cut,
        "groups": [
            {"by": by, "groups": list(map(_row_json, rows))}
            for by, rows in contrast.groupings.items()
        ],
        "notes": list(contrast.notes),
    }


@views.json.register(Contrast)
def _json(contrast: Contrast, top: int | None) -> dict[str, Any]:
    return {
        "name": contrast.name,
        "growth_rate": contrast.growth_rate,
        "difference": contrast.difference,
        "difference_interval": contrast.total.interval and list(contrast.total.interval),
        **_in_random_years(contrast.total),
        "residual": contrast.residual,
        "parameters": {name: _row_json(row) for name, row in contrast.parameters.items()},
        **_split_json(contrast, top),
    }


@views.json.register(Variance)
def _variance_json(variance: Variance, top: int | None) -> dict[str, Any]:
    return {"total": variance.total.contribution, **_split_json(variance, top)}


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
    if result.variance:
        yield from _variance_blocks(result.variance, top)
    for name, effects in result.effects.items():
        yield Heading("The interaction" if name == INTERACTION else f"The effect of {name}", 1)
        yield _effects_table(effects, name, top)
    for contrast in result:
        yield from _blocks(contrast, top)
    yield from result.notes


def _effects_table(effects: Sequence[Contrast], key: str, top: int | None) -> Table:
    """A row for each site or year, and a column for each group or leading loop."""
    what = next(iter(sections_of(effects[0])))
    found = [{row.name: row for row in sections_of(effect)[what]} for effect in effects]
    names = list(found[0])
    if what in OPEN_ENDED:
        names.sort(key=lambda name: -max(abs(rows[name].contribution) for rows in found))
        names = names[: min(or_default(top, TOP), _LOOPS_BESIDE)]
    columns = [
        column(key, "Model" if key == INTERACTION else key, (effect.name for effect in effects)),
        column(
            "effect", "Effect", (sampled(e.difference, e.total.interval) for e in effects), signed
        ),
    ]
    for name in names:
        cells = (rows[name].contribution for rows in found)
        columns.append(column(str(name), shown(name, None), cells, signed))
    which = "each group" if what == "groups" else "the leading loops"
    return table_of(columns, f"Its effect on {quantity_of(effects[0])}, and the part of {which}:")


@views.json.register(Contributions)
def _json_of_all(result: Contributions, top: int | None) -> dict[str, Any]:
    together: dict[str, Any] = {"variance": result.variance.to_dict(top)} if result.variance else {}
    if result.effects:
        together["effects"] = {
            k: [c.to_dict(top) for c in own] for k, own in result.effects.items()
        }
        together[INTERACTION] = together["effects"][INTERACTION]
    return {
        "version": VERSION,
        "reference": result[0].reference_name,
        "reference_growth_rate": result[0].reference_growth_rate,
        "draws": result.draws,
        "level": result.level if result.draws else None,
        "contrasts": [contrast.to_dict(top) for contrast in result],
        **together,
        "notes": list(result.notes),
    }
