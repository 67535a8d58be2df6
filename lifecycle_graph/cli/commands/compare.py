"""The compare command."""

from typing import Any

import click

from ...analysis.comparison.compare import compare as compare_models
from .. import arguments
from ..flag_kinds import command
from ..flags import CHART, EACH, GROUPS, LIVES, LOOPS, PATHWAYS, READING, RUN
from ..output import output_options, top_option
from ..plot_output import check_plot_names, plot_option, show_with_plot


@command(
    *PATHWAYS,
    LOOPS,
    EACH,
    *READING,
    RUN,
    CHART,
    usual="--by --select --census --groups --group --lives --plot --show --output",
)
@output_options()
@top_option("Show the N largest loops.")
@plot_option
@click.option(
    "--show",
    type=click.Choice(["loops", "bars", "triangle"]),
    help="What the chart shows.  [default: loops, or bars for groups and lives]",
)
def compare(**flags: Any) -> None:
    """Set the loops, groups or lives of models side by side.

    \b
    Examples:
      lifecycle-graph compare wet.csv dry.csv
      lifecycle-graph compare example:teasel example:loggerhead --groups type --plot types.pdf
    """
    check_plot_names(flags)
    wanted = arguments.given(flags, GROUPS, LIVES)
    models = arguments.models_of(flags)
    if flags["show"] == "triangle" and not wanted and len({m.names.stages for m in models}) > 1:
        wanted = {"groups": "type"}
    outcome = compare_models(
        models, merge=arguments.classes(flags), **wanted, **arguments.analysing(flags)
    )
    show_with_plot(outcome, flags, **({"show": flags["show"]} if flags["show"] else {}))
