"""The sweep command."""

from typing import Any

import click

from ...analysis.experiments.sweep import sweep as sweep_model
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
    usual="--thetas --probabilities --plot --output",
)
@output_options()
@top_option("Show the N largest loops.")
@plot_option
@click.option("--thetas", type=NumberList(), help="A list, or FIRST:LAST:COUNT.  [default: 0:1:11]")
@click.option(
    "--show",
    type=click.Choice(["loops", "elasticity", "elasticity-to-mean", "elasticity-to-variance"]),
    help="What the chart shows.  [default: loops]",
)
def sweep(**flags: Any) -> None:
    """Vary a stochastic model's variability θ from 0 to 1.

    \b
    Example:
      lifecycle-graph sweep example:oilseed-rape --plot sweep.pdf
    """
    check_plot_names(flags)
    flags["stochastic"] |= len(flags["sources"]) > 1 or bool(flags["year"])
    model = arguments.model_of(flags)
    outcome = sweep_model(model, flags["thetas"] or 11, **arguments.analysing(flags))
    show_with_plot(outcome, flags, show=(flags["show"] or "loops").replace("-", "_"))
