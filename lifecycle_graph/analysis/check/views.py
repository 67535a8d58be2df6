"""What is said of printed elasticities."""

import math
from collections.abc import Iterator
from typing import Any

from ...document.blocks import Block
from ...text.numbers import number, share
from .. import views
from ..growth.json import flow_json
from ..growth.notes import model_notes
from ..growth.phase_views import balance_table
from ..growth.sentences import about, conservation_text, headline, verdict
from ..growth.text import findings, summary
from ..views import or_default
from .check import Check


@about.register(Check)
def _about(result: Check) -> str:
    halves = result.solution.halves
    ends = min(half.min() for half in halves), max(half.max() for half in halves)
    spread = " to ".join(dict.fromkeys(number(100 * half, 2) + "%" for half in ends))
    size = result.solution.model.size.removeprefix("1 phase of ")
    unit = "percent" if result.percent else "fractions"
    return f"Elasticities of {size}, in {unit}, each rounded by up to {spread}."


@verdict.register(Check)
def _verdict(result: Check) -> str:
    return conservation_text(result, slack=" within the rounding")


@headline.register(Check)
def _headline(result: Check) -> Iterator[str]:
    yield verdict(result)
    if result.holds and result.wrong_totals:
        yield "But the entries do not add up to 100%: see the note below."
    if result.suspect:
        phase, row, column, printed, expected = result.suspect
        arc = result.names.arc((phase, column), (result.names.after(phase), row))
        scale = 100 if result.percent else 1
        places = round(-math.log10(2 * scale * result.solution.halves[phase][row, column]))
        yield (
            f"Suspect entry: ({row + 1},{column + 1}){_of_phase(result, phase)}, the arc {arc}. "
            f"It is given as {scale * printed:g}; about {round(scale * expected, places):g} would "
            "balance best."
        )


def _of_phase(result: Check, phase: int) -> str:
    return f" of '{result.names.phases[phase]}'" if result.names.periodic else ""


@model_notes.register(Check)
def _notes(result: Check) -> Iterator[str]:
    for phase, total in result.wrong_totals.items():
        yield (
            f"The entries{_of_phase(result, phase)} sum to {share(total)}, which rounding cannot "
            "bring to 100% with the stages in balance: an entry is wrong or missing, or these are "
            "not elasticities."
        )


@views.blocks.register(Check)
def _blocks(result: Check, top: int | None, matrices: bool = False) -> Iterator[Block]:
    yield from summary(result)
    if result.conservation.failures:
        yield balance_table(result.conservation.failures)
    yield from findings(result, or_default(top), matrices)


@views.json.register(Check)
def _json(result: Check, top: int | None) -> dict[str, Any]:
    facts = {
        "holds": result.holds,
        "suspect": result.suspect._asdict() if result.suspect else None,
        "percent": result.percent,
        "totals_hold": not result.wrong_totals,
    }
    return flow_json(result, top, facts, ["elasticity"])
