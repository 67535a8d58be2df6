"""What is printed for each kind of model and result."""

from collections.abc import Iterator
from typing import Any

from ..analysis.check import Check
from ..analysis.compare import Comparison
from ..analysis.deterministic import Analysis
from ..analysis.phase import Phase
from ..analysis.result import Result
from ..analysis.stochastic import StochasticAnalysis
from ..analysis.sweep import Sweep
from ..analysis.what_if import WhatIf
from ..errors import NoLoopsError
from ..flow.conservation import Conservation
from ..loops.decomposition import Decomposition, Loops
from ..loops.groups import Groups
from ..loops.loop import MOST_PHASES_NAMED
from ..models import BaseModel, StochasticModel
from ..wording import count, listing, number, percent
from . import tables
from .document import Block, Column, Document, Heading, Lines, Table
from .notes import growth_text, loop_notes, model_notes, verdict

DEFAULT_TOP = 15
LARGEST_MATRIX_SHOWN = 20
_MOST_PHASES_SHOWN = 24
_LOOPS_AS_COLUMNS = 6
_LITTLE = 0.5


def describe(value: Any, top: int | None = None, matrices: bool = False) -> Document:
    """`top` limits the loops; `matrices` adds a result's matrices and vectors."""
    blocks: list[Block]
    match value:
        case Result():
            blocks = [*summary(value), *_findings(value, top or DEFAULT_TOP, matrices)]
        case BaseModel():
            blocks = list(_model(value))
        case Decomposition():
            blocks = [*_loops(value, top or DEFAULT_TOP), *loop_notes(value)]
        case Comparison():
            blocks = list(_comparison(value, top or DEFAULT_TOP))
        case Sweep():
            blocks = list(_sweep(value, top or _LOOPS_AS_COLUMNS))
        case WhatIf():
            blocks = list(_what_if(value, top or _LOOPS_AS_COLUMNS))
        case Loops():
            blocks = [loop_selection(value, "", top or DEFAULT_TOP)]
        case _:
            blocks = [main_table(value)]
    return Document(blocks)


def main_table(value: Any, top: int | None = None) -> Table:
    match value:
        case Result():
            mean = value.mean if isinstance(value, StochasticAnalysis) else None
            return tables.loop_table(value.loops[:top], mean=mean)
        case Decomposition() | Loops():
            return tables.loop_table(value[:top], ranked=isinstance(value, Decomposition))
        case Phase():
            return tables.phase_matrix(value, caption="Elasticities (column = from, row = to):")
        case Conservation():
            return tables.balance_table(value)
        case Groups():
            return tables.group_table(value)
        case Comparison():
            return tables.comparison_table(value, top)
        case Sweep():
            return tables.sweep_table(value, top)
        case WhatIf():
            return tables.what_if_table(value, top)
    return _model_table(value)


def loop_selection(loops: Loops, place: str, top: int) -> Table:
    total = sum(loop.characteristic_elasticity for loop in loops)
    cut = f"; the {top} largest" if len(loops) > top else ""
    caption = (
        f"{count(len(loops), 'listed loop')}{place and f' through {place}'}, with characteristic "
        f"elasticities that sum to {number(total)}{cut}:"
    )
    return tables.loop_table(loops[:top], caption, ranked=False)


def summary(result: Result) -> Iterator[Block]:
    model = result._given
    if result.title:
        yield Heading(result.title, 1)
    lines = [f"Source: {model.source}"] if model.source else []
    lines += [f"Read: {model.origin}"] if model.origin else []
    if isinstance(result, Check):
        unit = "percent" if result.percent else "fractions"
        halves = sorted({float(h) for half in result._halves for h in (half.min(), half.max())})
        spread = " to ".join(
            dict.fromkeys(number(100 * h, 2) + "%" for h in (halves[0], halves[-1]))
        )
        size = model.size.removeprefix("1 phase of ")
        lines.append(f"Elasticities of {size}, in {unit}, each good to ±{spread}.")
    else:
        lines.append(f"{model.kind.capitalize()} model: {model.size}.")
    yield Lines(lines)
    lines = [*(_growth(result) if isinstance(result, Analysis) else ()), verdict(result)]
    if isinstance(result, Check) and result.holds and result.wrong_totals:
        lines.append("But the entries do not add up to 100%: see the note below.")
    if isinstance(result, Check) and (suspect := result.suspect):
        names, scale = result.names, 100 if result.percent else 1
        arc = names.arc((suspect.phase, suspect.column), (names.after(suspect.phase), suspect.row))
        where = f" of '{names.phases[suspect.phase]}'" if names.periodic else ""
        lines.append(
            f"Suspect entry: ({suspect.row + 1},{suspect.column + 1}){where}, the arc {arc}. It is "
            f"given as {scale * suspect.printed:g}; about {number(scale * suspect.expected, 2)} "
            "would balance best."
        )
    yield Lines(lines)


def _growth(result: Analysis) -> Iterator[str]:
    step = "whole cycle" if result.names.periodic else "time step"
    change = result.growth_rate - 1
    trend = f"{'grows' if change > 0 else 'declines'} by {percent(abs(change))} per {step}"
    if abs(change) < 1e-12:
        trend = "is stationary"
    elif change > 1:
        trend = f"multiplies by that each {step}"
    yield f"Growth rate {growth_text(result)}: the population {trend}."
    if isinstance(result, StochasticAnalysis):
        run = f"over the {result.steps:,} observed years, repeated"
        if result.seed is not None:
            error = number(round(result.log_growth_rate_error, 12), 2)
            run = f"± {error} (s.e.; {result.steps:,} steps, seed {result.seed})"
        yield f"log λs = {result.log_growth_rate:.5f} {run}."
        yield f"The mean matrix has {growth_text(result.mean)}."
    if (time := result.generation_time) is not None:
        none = "none, as the loops that set λ hold no reproduction"
        yield f"Generation time: {f'{number(time, 3)} {step}s' if time < 1e300 else none}."


def _findings(result: Result, top: int, matrices: bool) -> Iterator[Block]:
    if isinstance(result, Check) and not result.holds:
        yield tables.balance_table(result.conservation, failures_only=True)
    if not result.names.periodic:
        sums = result.phases[0].sums.items()
        parts = (f"{key} {percent(value)}" for key, value in sums if value or key != "clonal")
        yield f"Summed elasticity: {listing(parts)}."
    elif len(result.phases) <= _MOST_PHASES_SHOWN or matrices:
        yield tables.sums_table(result)
    if matrices:
        for phase in result.phases:
            yield from phase_blocks(result, phase)
        yield tables.balance_table(result.conservation)
    try:
        loops = result.loops
    except NoLoopsError as error:
        yield from (*model_notes(result), str(error))
        return
    yield from _loops(loops, top, result.mean if isinstance(result, StochasticAnalysis) else None)
    if loops.unlisted > _LITTLE:
        yield (
            f"No single loop matters much here: the listed ones hold {percent(1 - loops.unlisted)} "
            "of the elasticity. Sums over groups of loops say more."
        )
        yield tables.group_table(loops.groups("duration"))
    if isinstance(result, StochasticAnalysis):
        yield tables.stochastic_arc_table(result, top)
    if isinstance(result, Analysis) and result.parameters:
        yield tables.parameter_table(result)
    yield from result.notes


def phase_blocks(result: Result, phase: Phase) -> Iterator[Block]:
    if result.names.periodic:
        yield Heading(phase.name)
    yield tables.phase_matrix(phase, "elasticity", "Elasticities (column = from, row = to):")
    if isinstance(result, Analysis):
        mean = "Mean rates:" if isinstance(result, StochasticAnalysis) else "Rates:"
        yield tables.phase_matrix(phase, "rates", mean)
        yield tables.phase_matrix(phase, "sensitivity", "Sensitivities:")
        yield tables.vector_table(phase)


def _loops(loops: Decomposition, top: int, mean: Analysis | None = None) -> Iterator[Block]:
    if not loops:
        return
    how = "the only possible split" if loops.unique and not loops._against else loops.method
    caption, phases = f"{count(len(loops), 'loop')} ({how})", loops._flow.names.phases
    if len(phases) > MOST_PHASES_NAMED:
        caption += f", by the stage at the start of each phase in turn, from '{phases[0]}'"
    yield tables.loop_table(loops[:top], caption + ":", mean)
    if len(loops) > top:
        rest = percent(float(loops._elasticities[top:].sum()))
        smaller = count(len(loops) - top, "smaller loop holds", "smaller loops hold")
        yield f"{smaller} {rest}. Raise --top to see them."


def _comparison(comparison: Comparison, top: int) -> Iterator[Block]:
    if comparison.results:
        yield Lines([f"{name}: {growth_text(r)}" for name, r in comparison.results.items()])
    table = tables.comparison_table(comparison, top)
    yield table
    columns = comparison.decompositions
    if loose := [name for name, loops in columns.items() if not loops.unique]:
        yield (
            f"The split into loops is not unique in {listing(loose)}."
            if comparison.results
            else "The split is not unique, so the methods can differ. 0 means that a method does "
            "without the loop; ← marks a step against an arrow."
        )
    elif not comparison.results:
        yield "The split is unique: every method that follows the arrows gives the same values."
    if any(cell is None for row in table.rows for cell in row[1 : len(columns) + 1]):
        yield "– marks a loop that is too small to be listed there."


def _sweep(sweep: Sweep, top: int) -> Iterator[Block]:
    yield "Variability runs from none (θ = 0, the mean matrix) to that of the model (θ = 1)."
    yield tables.sweep_table(sweep, top)
    rows = sweep.rows(top)
    yield Lines(tables.loop_key(rows))
    worst = max((error or 0.0 for row in rows for error in row.errors), default=0.0)
    yield f"The largest standard error of these shares is {percent(round(worst, 9))}."


def _what_if(outcome: WhatIf, top: int) -> Iterator[Block]:
    yield f"{outcome.target} is now {number(outcome.value)}, and {growth_text(outcome.baseline)}."
    yield tables.what_if_table(outcome, top)
    rows = outcome.rows(top)
    now = ("" if (e := row.elasticities[0]) is None else f" (now {percent(e)})" for row in rows)
    yield Lines([key + share for key, share in zip(tables.loop_key(rows), now, strict=True)])
    if None in outcome.results:
        yield "– marks a value that leaves no loop, or makes separate parts tie for λ."


def _model(model: BaseModel) -> Iterator[Block]:
    if model.title:
        yield Heading(model.title, 1)
    yield f"{model.kind.capitalize()} model: {model.size}. Column = from, row = to."
    if model.parameters:
        yield "Parameters: " + listing((f"{k} = {v:g}" for k, v in model.parameters.items()), 60)
    for index, matrix in enumerate(model.matrices[:_MOST_PHASES_SHOWN]):
        caption = matrix.name
        if isinstance(model, StochasticModel):
            caption += f" ({percent(model.probabilities[index])} of years)"
        if max(matrix.rates.shape) <= LARGEST_MATRIX_SHOWN:
            rows = model.matrices[(index + 1) % len(model.matrices)].stages
            yield tables.matrix_table(matrix.rates, matrix.stages, rows, caption)
    sizes = [len(matrix.stages) for matrix in model.matrices]
    if len(sizes) > _MOST_PHASES_SHOWN or max(sizes) > LARGEST_MATRIX_SHOWN:
        yield "That is too much to print in full: .table() lists every rate."
    if model.source:
        yield f"Source: {model.source}"


def _model_table(model: BaseModel) -> Table:
    """A row for each rate, in the long form that `read` takes."""
    rows = []
    for index, matrix in enumerate(model.matrices):
        heads = model.matrices[(index + 1) % len(model.matrices)].stages
        for column, row in zip(*matrix.rates.T.nonzero(), strict=True):
            rows.append(
                [matrix.name, matrix.stages[column], heads[row], matrix.rates.item(row, column)]
            )
    columns = [Column("matrix", "Matrix"), Column("from", "From"), Column("to", "To")]
    columns.append(Column("rate", "Rate", number))
    skipped = int(model.kind == "constant")
    return Table(columns[skipped:], [row[skipped:] for row in rows])
