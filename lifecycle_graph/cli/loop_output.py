"""What the commands that print one result's loops share: analyse and check."""

from typing import Any

import click

from ..analysis.growth.analysis import Analysis
from ..analysis.growth.flow_result import FlowResult
from ..analysis.growth.sentences import unmerged
from ..analysis.growth.stochastic_analysis import StochasticAnalysis
from ..analysis.pathways.options import split_off_pathways
from ..analysis.pathways.pathways import pathways_of
from ..analysis.variation.result import Variation
from ..analysis.views import DEFAULT_TOP
from ..analysis.vital_rates.result import VitalRates
from ..document.blocks import Block
from ..document.document import Table
from ..document.json import to_json
from ..drawing.options import DIAGRAM_FORMATS
from ..errors import OptionError
from ..files import suffix_of
from ..text.lists import count
from ..text.numbers import percent
from . import arguments
from .flag_kinds import FlagGroup, Flags
from .flags import GROUPS, LIVES, PICTURE
from .output import chosen_format, emit_blocks, top_option
from .session import check_outputs, emit, say, wrote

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

loops_shown = top_option(
    f"Show the N largest loops.  [default: {DEFAULT_TOP}; all in JSON and CSV]"
)


def check_diagram_names(flags: Flags) -> None:
    check_outputs(flags["output"], flags["diagram"])
    if flags["diagram"]:
        suffix_of(flags["diagram"], DIAGRAM_FORMATS, "a diagram")
    elif PICTURE(flags):
        raise click.UsageError("Options for the diagram need --diagram FILE.")


def show_loops(result: FlowResult, flags: Flags) -> None:
    format, top = chosen_format(flags), flags["top"]
    if format == "csv" and flags["matrices"]:
        arguments.refuse(["matrices"], "not for CSV, which holds one table: JSON has the matrices")
    pathways = pathways_of(result, split_off_pathways(arguments.given(flags, GROUPS, LIVES))[0])
    if flags["through"] or flags["avoiding"]:
        route = {"through": flags["through"], "avoiding": flags["avoiding"]}
        pathways.groups.append(result.loops.groups(**route, bounds=flags["bounds"]))
    rates = _vital_rates(result) if flags.get("vital_rates") else None
    variation = _variation(result, flags) if flags.get("variation") else None
    comparison = result.compare_methods() if flags["compare_methods"] else None
    through = result.loops.through(*flags["through"]) if flags["through"] else None
    extras: list[Any] = [*pathways.parts, *filter(None, [rates, variation, comparison])]
    if flags["diagram"]:
        result.draw(flags["diagram"], **arguments.picture(flags))
    if format == "json":
        content = result.to_dict(top)
        content |= pathways.to_dict(top)
        content |= (
            {"through": [loop.to_dict() for loop in through[:top]]} if through is not None else {}
        )
        content |= {"vital_rates": rates.to_dict()} if rates else {}
        content |= {"variation": variation.to_dict(top)} if variation else {}
        content |= {"methods": comparison.table(top).records()} if comparison else {}
        emit([to_json(content)], flags["output"])
    elif format == "csv":
        by_groups = (flags.get("lives") == "groups" or variation) and len(extras) == 2
        tables = extras[-1:] if by_groups and pathways.groups else extras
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


def _vital_rates(result: FlowResult) -> VitalRates:
    """Those of the model's own stages, since a class has no rates."""
    whole = unmerged(result)
    assert isinstance(whole, Analysis)
    return whole.vital_rates


def _variation(result: FlowResult, flags: Flags) -> Variation:
    if not isinstance(result, StochasticAnalysis):
        raise OptionError("--variation is for random years (--stochastic), and not with --merge.")
    return result.variation(**GROUPS(flags))


def _csv(result: FlowResult, extras: list[Any], top: int | None) -> Table:
    """One table, so what it leaves unsaid goes to standard error."""
    if len(extras) > 1:
        raise OptionError(
            "CSV holds one table. Ask for one kind of group, the lives, the vital rates or the "
            "methods."
        )
    loops = result.loops
    for note in (*loops.notes, *(getattr(extras[0], "notes", ()) if extras else ())):
        say(f"Note: {note}")
    if not extras and top is not None and top < len(loops):
        rest = percent(loops.to_dict(top)["cut_by_top"])
        say(f"Note: --top leaves out {count(len(loops) - top, 'loop')}, with {rest}.")
    table: Table = (extras[0] if extras else result).table(top)
    return table
