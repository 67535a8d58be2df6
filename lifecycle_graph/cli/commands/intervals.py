"""The intervals command."""

from typing import Any

import click

from ...analysis.comparison.named_models import named_models
from ...analysis.intervals.intervals import intervals as find_intervals
from ...reading.sources import read_all
from .. import arguments
from ..flag_kinds import FlagGroup, Flags, command, switch, valued
from ..flags import CHART, EACH, GROUPS, LIVES, MODEL, PARAMETERS, SAMPLING, SEVERAL
from ..output import output_options, top_option
from ..plot_output import check_plot_names, plot_option, show_with_plot
from ..session import progress

STATED = FlagGroup(
    "Your own draws",
    switch("--as-draws", "The matrices are the draws."),
    valued("--parameter-draws", "A table with a row of parameters for each draw.", metavar="FILE"),
)


@command(
    SAMPLING,
    STATED,
    GROUPS,
    LIVES,
    PARAMETERS,
    *MODEL,
    CHART,
    usual="--census --offspring --by --sample-size --as-draws --groups --group --lives "
    "--plot --decimals --output",
)
@output_options()
@top_option("Show the N largest loops and arcs.  [default: 10; all in JSON and CSV]")
@plot_option
@click.option(
    "--show",
    type=click.Choice(["loops", "groups", "lives", "arcs", "parameters", "draws"]),
    help="What the chart shows.  [default: the lives or groups, or else the loops]",
)
def intervals(**flags: Any) -> None:
    """Sampling intervals for λ, arcs, loops, groups and lives.

    \b
    Examples:
      lifecycle-graph intervals example:teasel --sample-size 100
      lifecycle-graph intervals plants.csv --census --by site --groups type
    """
    check_plot_names(flags)
    wanted = arguments.given(flags, SAMPLING, STATED, GROUPS, LIVES)
    outcome = find_intervals(_models(flags), **wanted, progress=progress())
    show_with_plot(outcome, flags, show=flags["show"])


def _models(flags: Flags) -> Any:
    if flags["as_draws"] and not SEVERAL(flags):
        arguments.refuse(PARAMETERS(flags), "not for draws that are matrices")
        return read_all(list(flags["sources"]), **arguments.reading(flags))
    if flags["as_draws"]:
        return arguments.model_of({**flags, "stochastic": True})
    if flags["merge_phases"]:
        arguments.refuse(
            ["merge_phases"], "not for intervals, which draw each phase as it was seen"
        )
    several = set(SEVERAL(flags))
    if several and not (several <= set(EACH(flags)) and "," in (flags["by"] or "")):
        return arguments.model_of(flags)
    models = arguments.models_of(flags)
    return named_models(models) if len(models) > 1 or flags["by"] else models[0]
