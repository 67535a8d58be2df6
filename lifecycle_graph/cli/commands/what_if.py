"""The what-if command."""

from typing import Any

import click

from ...analysis.experiments.what_if import what_if as what_if_model
from .. import arguments
from ..flag_kinds import NumberList, command
from ..flags import CHART, LOOPS, MODEL, RUN
from ..output import output_options, top_option
from ..plot_output import check_plot_names, plot_option, show_with_plot


@command(
    *MODEL,
    RUN,
    LOOPS,
    CHART,
    name="what-if",
    usual="--vary --values --change --factor --plot --output",
)
@click.option(
    "--vary", required=True, metavar="TARGET", help="A parameter, or an arc such as 'seed > plant'."
)
@click.option("--values", type=NumberList(), help="Set it to these: a list, or FIRST:LAST:COUNT.")
@click.option("--change", type=NumberList(), help="Or add these to it.")
@click.option("--factor", type=NumberList(), help="Or multiply it by these.  [default: 0.5:1.5:11]")
@output_options()
@top_option("Show the N largest loops.")
@plot_option
def what_if(**flags: Any) -> None:
    """Change a rate: exact λ beside the linear prediction.

    \b
    Example:
      lifecycle-graph what-if example:loggerhead --vary 'subadult > subadult' --factor 0.9,1.1
    """
    check_plot_names(flags)
    amounts = {key: flags[key] for key in ("values", "change", "factor")}
    model = arguments.model_of(flags)
    show_with_plot(
        what_if_model(model, flags["vary"], **amounts, **arguments.analysing(flags)), flags
    )
