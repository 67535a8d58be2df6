"""The project command."""

from typing import Any

import click

from ...analysis.experiments.projection import project as project_model
from .. import arguments
from ..flag_kinds import NumbersOrNamed, command
from ..flags import CHART, MODEL, PARAMETERS
from ..output import output_options, top_option
from ..plot_output import check_plot_names, plot_option, show_with_plot


@command(
    *MODEL,
    PARAMETERS,
    CHART,
    usual="--start --steps --periodic --stochastic --plot --output",
)
@click.option(
    "--start",
    required=True,
    type=NumbersOrNamed(),
    help="The number in each stage, such as 10,0,5 or seed=10.",
)
@click.option("--steps", default=50, metavar="N", help="How far to go.  [default: 50]")
@click.option("--seed", default=0, type=click.IntRange(0), metavar="N", help="For random years.")
@output_options()
@top_option("Show N rows.")
@plot_option
def project(**flags: Any) -> None:
    """Follow a starting population through time.

    \b
    Example:
      lifecycle-graph project example:killer-whale --start 0,10,10,0 --plot whales.pdf
    """
    check_plot_names(flags)
    model = arguments.model_of(flags)
    show_with_plot(project_model(model, flags["start"], flags["steps"], seed=flags["seed"]), flags)
