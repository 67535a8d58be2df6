"""The tables, JSON and charts of the cost of variation."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ...document.blocks import Block, Heading, estimate, shown
from ...document.document import Table
from ...document.tables import column, table_of
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import quoted
from ...text.numbers import number, share, with_error
from ...text.option_names import option
from .. import views
from ..parts import arc_matrices
from ..views import or_default
from .result import Cost, Variation

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOP, _MOST_YEARS_SHOWN = 10, 8
_OPEN_ENDED = ("loops", "arcs")
_three_digits = partial(number, digits=3)


def _sections(variation: Variation) -> dict[str, Sequence[Cost]]:
    """By what `show` calls them, the main one first."""
    found = {
        "groups": list(variation.groups.values()),
        "loops": variation.loops,
        "arcs": variation.arcs,
        "phases": variation.phases if len(variation.phases) > 1 else (),
    }
    return {what: rows for what, rows in found.items() if rows or what == "loops"}


def _table_of(variation: Variation, what: str, top: int | None) -> Table:
    every, noun = _sections(variation)[what], what.removesuffix("s")
    rows = every[: top if what in _OPEN_ENDED else None]
    columns = [
        column(noun, noun.capitalize(), (row.name for row in rows)),
        column("cost", "Cost", (estimate(r.cost, r.standard_error) for r in rows), _three_digits),
        column("standard_error", "", (row.standard_error for row in rows), number),
    ]
    which = f"The {len(rows)} largest of {len(every):,} costs" if len(rows) < len(every) else "Cost"
    return table_of(columns, f"{which} of variation, by {noun}:")


@views.table.register(Variation)
def _table(variation: Variation, top: int | None) -> Table:
    """The groups, if any were asked for, or else the loops."""
    return _table_of(variation, next(iter(_sections(variation))), top)


def _by_year(variation: Variation, top: int) -> dict[str, dict[str, float]]:
    """For the arcs with most elasticity: the share of it that falls in each kind of year."""

    def parts(arc: Cost) -> dict[str, float]:
        (phase, tail), (_, head) = arc.path
        return {name: own[phase].item(head, tail) for name, own in variation.years.items()}

    found = {arc.name: parts(arc) for arc in variation.arcs}
    ranked = sorted(found.items(), key=lambda pair: -sum(pair[1].values()))
    return {name: own for name, own in ranked[:top] if any(own.values())}


@views.blocks.register(Variation)
def _blocks(variation: Variation, top: int | None) -> Iterator[Block]:
    top, cost = or_default(top, _TOP), with_error(variation.cost, variation.cost_error)
    yield Heading("The cost of variation")
    if not any(arc.cost for arc in variation.arcs):
        yield "The years do not vary in any way that matters to growth, so they cost nothing."
        return
    doubt = "" if variation.settled else ", but this has not settled"
    yield f"log λ of the mean, less log λs, is {cost}{doubt}. A negative cost is a gain."
    yield from (_table_of(variation, what, top) for what in _sections(variation))
    if variation.unlisted:
        yield f"The loops that are too many to list cost {_three_digits(variation.unlisted)}."
    if len(variation.years) <= _MOST_YEARS_SHOWN:
        arcs, chances = _by_year(variation, top), variation.model.probabilities.tolist()
        columns = [
            column(
                "arc",
                "Arc",
                [*arcs, "all arcs of a phase" if len(variation.phases) > 1 else "all arcs"],
            )
        ]
        for name, chance in zip(variation.years, chances, strict=True):
            columns.append(
                column(name, name, [*(own[name] for own in arcs.values()), chance], share)
            )
        yield table_of(columns, "Elasticity that falls in each kind of year:")
    yield from variation.notes


def _row_json(row: Cost) -> dict[str, Any]:
    content = {"name": row.name, "cost": row.cost, "standard_error": row.standard_error}
    return content | ({"path": list(map(list, row.path))} if row.path else {})


@views.json.register(Variation)
def _json(variation: Variation, top: int | None) -> dict[str, Any]:
    arcs, chances = variation.arcs, variation.model.probabilities
    errors = arc_matrices(variation.model, arcs, (arc.standard_error for arc in arcs))
    listed = variation.loops[:top]
    return {
        "cost": variation.cost,
        "cost_error": variation.cost_error,
        "settled": variation.settled,
        "phases": [
            {
                "name": row.name,
                "total": row.cost,
                "cost": cost.tolist(),
                "cost_error": error.tolist(),
            }
            for row, cost, error in zip(variation.phases, variation.matrices, errors, strict=True)
        ],
        "loops": list(map(_row_json, listed)),
        "unlisted": variation.unlisted + sum(row.cost for row in variation.loops[len(listed) :]),
        "groups": [
            {"by": by, "groups": list(map(_row_json, rows))}
            for by, rows in variation.groupings.items()
        ],
        "years": [
            {
                "name": name,
                "probability": chance,
                "phases": [{"elasticity": m.tolist()} for m in own],
            }
            for (name, own), chance in zip(variation.years.items(), chances.tolist(), strict=True)
        ],
        "notes": list(variation.notes),
    }


@views.chart.register(Variation)
def _chart(variation: Variation, top: int | None, look: ChartOptions, show: str | None) -> "Figure":
    from ...drawing import charts

    sections, top = _sections(variation), or_default(top, _TOP)
    if show == "years":
        arcs = _by_year(variation, top)
        series = {y: [own[y] / sum(own.values()) for own in arcs.values()] for y in variation.years}
        return charts.stacked_chart(list(arcs), series, "kind of year", look, ())
    if show == "exposure" and (exposures := variation.exposures):
        rings = (
            (row, zip(row.path, (*row.path[1:], row.path[0]), strict=True))
            for row in variation.loops[:top]
        )
        bars = [
            charts.Bar(shown(row.name, None), exposures.of_loop(list(arcs))) for row, arcs in rings
        ]
        title = "Above 1, a loop tends to lose elasticity in random years"
        return charts.signed_chart({"": bars}, title, "", look, "Exposure")
    if (what := show or next(iter(sections))) not in sections:
        choices = quoted(
            [*sections, "years", *(["exposure"] if variation.exposures else [])], last="or"
        )
        raise OptionError(f"Give {option('show')} one of {choices}, not {what!r}.")
    rows = sections[what][: top if what in _OPEN_ENDED else None]
    bars = [charts.Bar(shown(row.name, None), row.cost, None, row.standard_error) for row in rows]
    if len(rows) < len(sections[what]) or (what == "loops" and variation.unlisted):
        bars.append(charts.Bar(f"all other {what}", variation.cost - sum(b.value for b in bars)))
    title = f"Variation takes {_three_digits(variation.cost)} from log λ"
    title += "" if variation.settled else " (not settled)"
    return charts.signed_chart({"": bars}, title, "", look, "Cost of variation")
