"""The commands that print one result: analyse, check and explain."""

from typing import Any

import click

from ..analysis.analyse import analyse as analyse_model
from ..analysis.check import check as check_elasticities
from ..analysis.deterministic import Analysis
from ..analysis.loop_tables import DEFAULT_TOP
from ..analysis.pathways import pathways_of, split_off_pathways
from ..analysis.result import Result
from ..document.blocks import Block
from ..document.document import Table
from ..document.json import to_json
from ..drawing.options import FORMATS
from ..errors import OptionError
from ..files import suffix_of
from ..models import PeriodicModel
from ..reading.options import read_options
from ..reading.sources import read_elasticities
from ..text.lists import count
from ..text.numbers import percent
from . import options
from .flags import FILES, GROUPS, LIVES, LOOPS, MERGE, MODEL, PATHWAYS, PICTURE, RUN
from .grouping import FlagGroup, Flags, command
from .output import chosen_format, emit_blocks, output_options, top_option
from .session import check_outputs, emit, say, wrote

IMBALANCE = 1

EXTRAS = FlagGroup(
    "More output",
    click.Option(["--diagram"], metavar="FILE", help="Also draw it: .svg, .png, .pdf or .dot."),
    click.Option(
        ["--matrices"], is_flag=True, help="Show the matrices, w, v and each stage's balance."
    ),
    click.Option(
        ["--compare-methods"], is_flag=True, help="Show every method's loops side by side."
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
_top = top_option(f"Show the N largest loops.  [default: {DEFAULT_TOP}; all in JSON and CSV]")


@command(
    EXTRAS,
    *PATHWAYS,
    LOOPS,
    *MODEL,
    RUN,
    PICTURE,
    usual="--periodic --stochastic --select --transpose --fecundity --census --life-table "
    "--groups --group --lives --merge --bounds --diagram --top --output",
)
@output_options()
@_top
@click.option(
    "--whole-cycle", metavar="PHASE", help="Analyse the product of the phases, from this one."
)
def analyse(**flags: Any) -> None:
    """λ, the conservation check and the loop table.

    \b
    Examples:
      lifecycle-graph analyse example:teasel --diagram teasel.svg
      lifecycle-graph analyse winter.csv summer.csv --periodic -o loops.xlsx
      lifecycle-graph analyse A.csv --fecundity F.csv --groups type --lives age
      lifecycle-graph analyse plants.csv --census --offspring 'seedling=0.05*fruits'
    """
    _check_names(flags)
    result = options.result_of(flags) if flags["whole_cycle"] is None else _whole_cycle(flags)
    _show(options.merged(result, flags), flags)


def _whole_cycle(flags: Flags) -> Analysis:
    model, start = options.model_of(flags), flags["whole_cycle"]
    if not isinstance(model, PeriodicModel):
        raise OptionError(f"--whole-cycle needs a periodic model, and this one is {model.kind}.")
    if start not in model.names.phases and start.isdecimal():
        start = int(start) - 1
    return analyse_model(model.whole_cycle(start), **options.analysing(flags))


@command(
    EXTRAS,
    GROUPS,
    LOOPS,
    FILES,
    PICTURE,
    usual="--digits --percent --transpose --diagram --output",
)
@output_options()
@_top
@click.option("--percent/--fractions", default=None, help="The unit.  [default: told by the total]")
@click.option(
    "--digits", type=int, metavar="N", help="Decimals printed.  [default: told by the entries]"
)
@click.option("--periodic", is_flag=True, hidden=True)
def check(**flags: Any) -> None:
    """Test printed elasticities for conservation.

    Give one elasticity matrix, or one for each phase in order. Rounding is allowed for. The exit
    status is 1 if some stage cannot balance.

    \b
    Example:
      lifecycle-graph check table2.csv
    """
    _check_names(flags)
    matrices = read_elasticities(list(flags["sources"]), read_options(options.reading(flags)))
    result = check_elasticities(
        matrices, percent=flags["percent"], digits=flags["digits"], **LOOPS(flags)
    )
    _show(result, flags)
    if not result.holds:
        click.get_current_context().exit(IMBALANCE)


@command(
    *MODEL,
    RUN,
    MERGE,
    usual="--periodic --stochastic --select --transpose --output",
)
@output_options("text", "markdown", "latex", "html")
def explain(**flags: Any) -> None:
    """The solution, worked step by step.

    \b
    Example:
      lifecycle-graph explain example:killer-whale
    """
    check_outputs(flags["output"])
    emit_blocks(options.merged(options.result_of(flags), flags).explain().blocks, flags)


def _check_names(flags: Flags) -> None:
    check_outputs(flags["output"], flags["diagram"])
    if flags["diagram"]:
        suffix_of(flags["diagram"], FORMATS, "a diagram")
    elif PICTURE(flags):
        raise click.UsageError("Options for the diagram need --diagram FILE.")


def _show(result: Result, flags: Flags) -> None:
    format, top = chosen_format(flags), flags["top"]
    if format == "csv" and flags["matrices"]:
        options.refuse(["matrices"], "not for CSV, which holds one table: JSON has the matrices")
    pathways = pathways_of(result, split_off_pathways(options.given(flags, GROUPS, LIVES))[0])
    if flags["through"] or flags["avoiding"]:
        route = {"through": flags["through"], "avoiding": flags["avoiding"]}
        pathways.groups.append(result.loops.groups(**route, bounds=flags["bounds"]))
    comparison = result.compare_methods() if flags["compare_methods"] else None
    through = result.loops.through(*flags["through"]) if flags["through"] else None
    extras: list[Any] = [*pathways.parts, *filter(None, [comparison])]
    if flags["diagram"]:
        result.draw(flags["diagram"], **options.picture(flags))
    if format == "json":
        content = result.to_dict(top)
        content |= pathways.to_dict(top)
        content |= (
            {"through": [loop.to_dict() for loop in through[:top]]} if through is not None else {}
        )
        content |= {"methods": comparison.table(top).records()} if comparison else {}
        emit([to_json(content)], flags["output"])
    elif format == "csv":
        tables = extras[-1:] if flags.get("lives") == "groups" and len(extras) == 2 else extras
        emit_blocks([_csv(result, tables, top)], flags)
    else:
        blocks: list[Block] = [*result.document(top, flags["matrices"]).blocks]
        if through is not None:
            blocks += through.document(top).blocks
        for extra in extras:
            blocks += extra.document(top).blocks
        emit_blocks(blocks, flags)
    if flags["diagram"]:
        wrote(flags["diagram"])


def _csv(result: Result, extras: list[Any], top: int | None) -> Table:
    """One table, so what it leaves unsaid goes to standard error."""
    if len(extras) > 1:
        raise OptionError(
            "CSV holds one table. Ask for one kind of group, the lives or the methods."
        )
    loops = result.loops
    for note in loops.notes:
        say(f"Note: {note}")
    if not extras and top is not None and top < len(loops):
        rest = percent(loops.to_dict(top)["cut_by_top"])
        say(f"Note: --top leaves out {count(len(loops) - top, 'loop')}, with {rest}.")
    table: Table = (extras[0] if extras else result).table(top)
    return table
