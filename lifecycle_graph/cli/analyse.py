"""The commands that print one result: analyse, check and explain."""

from typing import Any

import click

from ..analysis.analyse import analyse as analyse_model
from ..analysis.check import check as check_elasticities
from ..analysis.result import Result
from ..drawing.options import FORMATS
from ..errors import OptionError
from ..files import suffix_of
from ..models import PeriodicModel
from ..output.describe import DEFAULT_TOP, describe, loop_selection, main_table
from ..output.document import Block, Document
from ..output.json_result import groups_dict, loop_dict, to_json
from ..output.notes import loop_notes
from ..reading import read
from ..wording import count, listing, percent
from . import options
from .options import FILES, LOOPS, MODEL, PICTURE, RUN, Given, Group, command
from .session import check_outputs, emit, say, wrote

IMBALANCE = 1
_FORMATS = ("text", "json", "csv", "markdown", "latex")

EXTRAS = Group(
    "More output",
    click.Option(["--diagram"], metavar="FILE", help="Also draw it: .svg, .png, .pdf or .dot."),
    click.Option(
        ["--matrices"], is_flag=True, help="Show the matrices, w, v and each stage's balance."
    ),
    click.Option(
        ["--compare-methods"], is_flag=True, help="Show every method's loops side by side."
    ),
    click.Option(
        ["--groups"], type=click.Choice(["duration", "kind"]), help="Sum the loops by this."
    ),
    click.Option(
        ["--through"],
        multiple=True,
        metavar="PLACE",
        help="List and sum the loops through a stage or arc.",
    ),
    click.Option(
        ["--avoiding"],
        multiple=True,
        metavar="PLACE",
        help="Sum the loops that avoid a stage or arc.",
    ),
)
_top = options.top_option(
    f"Show the N largest loops.  [default: {DEFAULT_TOP}; all in JSON and CSV]"
)


@command(EXTRAS, LOOPS, *MODEL, RUN, PICTURE)
@options.output_options(*_FORMATS)
@_top
@click.option(
    "--whole-cycle", metavar="PHASE", help="Analyse the product of the phases, from this one."
)
def analyse(**given: Any) -> None:
    """λ, the conservation check and the loop table."""
    _check_names(given)
    _show(options.result_of(given) if given["whole_cycle"] is None else _whole_cycle(given), given)


def _whole_cycle(given: Given) -> Result:
    model, start = options.model_of(given), given["whole_cycle"]
    if not isinstance(model, PeriodicModel):
        raise OptionError(f"--whole-cycle needs a periodic model, and this one is {model.kind}.")
    if start not in model.names.phases and start.isdecimal():
        start = int(start) - 1
    return analyse_model(model.whole_cycle(start), **options.analysing(given))


@command(EXTRAS, LOOPS, FILES, PICTURE)
@options.output_options(*_FORMATS)
@_top
@click.option("--percent/--fractions", default=None, help="The unit.  [default: told by the total]")
@click.option(
    "--digits", type=int, metavar="N", help="Decimals printed.  [default: told by the entries]"
)
@click.option("--periodic", is_flag=True, hidden=True)
def check(**given: Any) -> None:
    """Test printed elasticities for conservation.

    Give one elasticity matrix, or one for each phase in order. Rounding is allowed for. The exit
    status is 1 if some stage cannot balance.
    """
    _check_names(given)
    matrices = read(list(given["sources"]), periodic=True, **options.reading(given))
    result = check_elasticities(
        matrices, percent=given["percent"], digits=given["digits"], **LOOPS(given)
    )
    _show(result, given)
    if not result.holds:
        click.get_current_context().exit(IMBALANCE)


@command(*MODEL, RUN)
@options.output_options("text", "markdown", "latex")
def explain(**given: Any) -> None:
    """The solution, worked step by step."""
    check_outputs(given["output"])
    emit([options.result_of(given).explain().render(options.chosen_format(given))], given["output"])


def _check_names(given: Given) -> None:
    check_outputs(given["output"], given["diagram"])
    if given["diagram"]:
        suffix_of(given["diagram"], FORMATS, "a diagram")
    elif PICTURE(given):
        raise click.UsageError("Options for the diagram need --diagram FILE.")


def _show(result: Result, given: Given) -> None:
    format, top = options.chosen_format(given), given["top"]
    groups = []
    if given["groups"]:
        groups.append(result.loops.groups(given["groups"], bounds=given["bounds"]))
    if given["through"] or given["avoiding"]:
        route = {"through": given["through"], "avoiding": given["avoiding"]}
        groups.append(result.loops.groups(**route, bounds=given["bounds"]))
    comparison = result.compare_methods() if given["compare_methods"] else None
    through = result.loops.through(*given["through"]) if given["through"] else None
    if format == "json":
        content = result.to_dict(top)
        content |= {"groups": list(map(groups_dict, groups))} if groups else {}
        content |= {"through": list(map(loop_dict, through[:top]))} if through is not None else {}
        content |= {"methods": main_table(comparison, top).records()} if comparison else {}
        text = to_json(content)
    elif format == "csv":
        text = _csv(result, [*groups, *filter(None, [comparison])], top)
    else:
        blocks: list[Block] = [*describe(result, top, given["matrices"]).blocks]
        if through is not None:
            blocks.append(loop_selection(through, listing(given["through"]), top or DEFAULT_TOP))
        for extra in [*groups, *filter(None, [comparison])]:
            blocks += describe(extra, top).blocks
        text = Document(blocks).render(format)
    if given["diagram"]:
        result.draw(given["diagram"], **options.picture(given))
    emit([text], given["output"])
    if given["diagram"]:
        wrote(given["diagram"])


def _csv(result: Result, extras: list[Any], top: int | None) -> str:
    """One table, so what it leaves unsaid goes to standard error."""
    if len(extras) > 1:
        raise OptionError("CSV holds one table. Ask for one kind of group, or the methods.")
    loops = result.loops
    for note in loop_notes(loops):
        say(f"Note: {note}")
    if not extras and top is not None and top < len(loops):
        rest = percent(float(loops._elasticities[top:].sum()))
        say(f"Note: --top leaves out {count(len(loops) - top, 'loop')}, with {rest}.")
    return main_table(extras[0] if extras else result, top).render("csv")
