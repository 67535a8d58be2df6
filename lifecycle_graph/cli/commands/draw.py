"""The draw command."""

from typing import Any

import click

from ...analysis.draw.draw import WITHOUT_ELASTICITIES, draw_rates
from ...analysis.growth.analyse import analyse
from ...analysis.pathways.options import split_off_pathways
from ...analysis.pathways.pathways import pathways_of
from ...analysis.views import or_default
from ...drawing.options import DIAGRAM_FORMATS
from ...errors import OptionError
from ...files import suffix_of
from .. import arguments
from ..flag_kinds import command
from ..flags import CHART, GROUPS, LIVES, LOOPS, MODEL, PATHWAYS, PICTURE, RUN
from ..output import top_option
from ..session import check_outputs, wrote


@command(
    PICTURE,
    *PATHWAYS,
    LOOPS,
    *MODEL,
    RUN,
    usual="--output --width --label --theme --title --highlight --grid --chart --periodic "
    "--fecundity",
)
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help=".svg, .pdf, .eps, .png, .tif, .tex, .dot or .graphml.",
)
@click.option(
    "--chart",
    type=click.Choice(["loops", "heat-map", "pathways"]),
    help="In place of the diagram: the loops, the elasticity matrices, or the groups or lives.",
)
@top_option("The number of bars in a chart.  [default: 15]")
def draw(output: str, chart: str | None, top: int | None, **flags: Any) -> None:
    """Draw the life-cycle diagram, or a chart.

    \b
    Examples:
      lifecycle-graph draw example:teasel --width 85mm --theme grey -o teasel.pdf
      lifecycle-graph draw A.csv --fecundity F.csv --label symbol -o cycle.tex
    """
    check_outputs(output)
    suffix_of(output, DIAGRAM_FORMATS, "a diagram")
    looks, asked = arguments.picture(flags), arguments.given(flags, GROUPS, LIVES)
    chart = chart or ("pathways" if asked else None)
    if chart != "pathways":
        arguments.refuse(asked, "for --chart pathways")
    if chart:
        arguments.refuse(set(PICTURE(flags)) - set(CHART(flags)), "for a diagram, not for a chart")
        if flags["step"]:
            arguments.refuse(["step"], "not shown in a chart")
    if chart not in ("loops", "pathways"):
        for_bars = {"top": top is not None, "bounds": flags["bounds"]}
        arguments.refuse([name for name, given in for_bars.items() if given], "for --chart loops")
        if not (flags["highlight"] or flags["loop_sheet"]):
            arguments.refuse(
                LOOPS(flags), "for a picture of loops: add --highlight or --loop-sheet"
            )
    model = arguments.model_of(flags)
    try:
        result = arguments.merged(analyse(model, **arguments.analysing(flags)), flags)
    except WITHOUT_ELASTICITIES as error:
        if chart or flags["merge"]:
            raise
        draw_rates(model, output, looks, error)
    else:
        if chart == "loops":
            result.loops.plot(output, or_default(top), **looks)
        elif chart == "pathways":
            *others, last = pathways_of(
                result, split_off_pathways(asked or {"groups": "type"})[0]
            ).parts
            # Lives by group bring their groups of loops with them.
            if len(others) > (1 if flags["lives"] == "groups" else 0):
                raise OptionError(
                    "A chart shows one set of bars. Ask for one kind of group, or the lives."
                )
            last.plot(output, or_default(top), **looks)
        elif chart:
            result.heat_map(output, **looks)
        else:
            result.draw(output, **looks)
    wrote(output)
