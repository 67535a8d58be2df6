"""The ltre command."""

from typing import Any

import click

from ...analysis.contributions.ltre import ltre as find_contributions
from ...drawing.options import PICTURE_FORMATS
from ...errors import OptionError
from ...files import suffix_of
from .. import arguments
from ..flag_kinds import command
from ..flags import CHART, EACH, GROUPS, PICTURE, READING, SAMPLING
from ..output import output_options, top_option
from ..plot_output import check_plot_names, plot_option, show_with_plot
from ..session import progress, wrote


@command(
    GROUPS,
    SAMPLING,
    EACH,
    *READING,
    PICTURE,
    usual="--census --by --stochastic --against-mean --groups --group --plot --diagram "
    "--decimals --output",
)
@click.option("--against-mean", is_flag=True, help="Take the mean of all as the reference.")
@click.option("--steps", type=float, metavar="N", help="Random years to simulate.")
@output_options()
@top_option("Show the N largest loops and arcs.  [default: 10; all in JSON and CSV]")
@plot_option
@click.option(
    "--show",
    type=click.Choice(["loops", "groups", "arcs", "phases", "parameters", "variance", "effects"]),
    help="What the chart shows.  [default: the groups, or else the loops]",
)
@click.option("--diagram", metavar="FILE", help="Also draw the arcs with their contributions.")
def ltre(**flags: Any) -> None:
    """Which arcs, loops and groups explain a difference in λ.

    The first model is the reference. Censuses and sample sizes give intervals too.

    \b
    Examples:
      lifecycle-graph ltre control.csv grazed.csv --plot bars.pdf
      lifecycle-graph ltre plants.csv --census --by site --groups type
    """
    check_plot_names(flags)
    if flags["diagram"]:
        suffix_of(flags["diagram"], PICTURE_FORMATS, "a diagram")
    else:
        arguments.refuse(set(PICTURE(flags)) - set(CHART(flags)), "for --diagram")
    wanted = arguments.given(flags, SAMPLING, GROUPS)
    columns = arguments.dividing(flags)
    outcome = find_contributions(
        arguments.models_of(flags),
        against_mean=flags["against_mean"],
        by=columns if flags["against_mean"] and len(columns) == 2 else (),
        steps=flags["steps"],
        **wanted,
        progress=progress(),
    )
    if flags["diagram"]:
        if len(outcome) > 1:
            raise OptionError("A diagram shows one contrast. Keep two models, with --select.")
        outcome[0].draw(flags["diagram"], **arguments.picture(flags))
        wrote(flags["diagram"])
    show_with_plot(outcome, flags, show=flags["show"])
