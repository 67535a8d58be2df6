"""The commands that weigh evidence: intervals and ltre."""

from typing import Any

import click

from ..analysis.ltre import ltre as find_contributions
from ..analysis.several import named_models
from ..analysis.uncertainty import intervals as find_intervals
from ..drawing.options import PICTURE_FORMATS
from ..errors import OptionError
from ..files import suffix_of
from ..reading import read_all
from . import options
from .experiments import check_names, plot_option, show
from .flags import CHART, EACH, GROUPS, LIVES, LOOPS, MODEL, PICTURE, READING, SETTINGS, SEVERAL
from .grouping import FlagGroup, Flags, NumberList, command, switch, valued
from .output import output_options, top_option
from .session import progress, wrote

SAMPLING = FlagGroup(
    "Draws",
    valued(
        "--sample-size",
        "Individuals followed: in every stage, or in each, as in 40,25,10.",
        type=NumberList(),
    ),
    valued(
        "--offspring-sample-size",
        "Parents whose offspring were counted, if that differs.",
        type=NumberList(),
    ),
    valued("--draws", "How many models to draw.  [default: 2000]", type=int, metavar="N"),
    valued("--level", "The share of draws within an interval.  [default: 0.95]", type=float),
    valued("--seed", "For the draws.  [default: 0]", type=click.IntRange(0), metavar="N"),
    *(option for option in LOOPS.options if option.name == "max_cycles"),
)
STATED = FlagGroup(
    "Your own draws",
    switch("--as-draws", "The matrices are the draws."),
    valued("--parameter-draws", "A table with a row of parameters for each draw.", metavar="FILE"),
)
PARAMETERS = FlagGroup("Parameters", SETTINGS)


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
    check_names(flags)
    wanted = options.given(flags, SAMPLING, STATED, GROUPS, LIVES)
    outcome = find_intervals(_models(flags), **wanted, progress=progress())
    show(outcome, flags, show=flags["show"])


def _models(flags: Flags) -> Any:
    if flags["as_draws"] and not SEVERAL(flags):
        options.refuse(PARAMETERS(flags), "not for draws that are matrices")
        return read_all(list(flags["sources"]), **options.reading(flags))
    if flags["as_draws"]:
        return options.model_of({**flags, "stochastic": True})
    if flags["merge_phases"]:
        options.refuse(["merge_phases"], "not for intervals, which draw each phase as it was seen")
    several = set(SEVERAL(flags))
    if several and not (several <= set(EACH(flags)) and "," in (flags["by"] or "")):
        return options.model_of(flags)
    models = options.models_of(flags)
    return named_models(models) if len(models) > 1 or flags["by"] else models[0]


@command(
    GROUPS,
    SAMPLING,
    EACH,
    *READING,
    PICTURE,
    usual="--census --offspring --by --against-mean --groups --group --plot --diagram "
    "--decimals --output",
)
@click.option("--against-mean", is_flag=True, help="Take the mean of all as the reference.")
@output_options()
@top_option("Show the N largest loops and arcs.  [default: 10; all in JSON and CSV]")
@plot_option
@click.option(
    "--show",
    type=click.Choice(["loops", "groups", "arcs", "phases", "parameters"]),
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
    check_names(flags)
    if flags["diagram"]:
        suffix_of(flags["diagram"], PICTURE_FORMATS, "a diagram")
    else:
        options.refuse(set(PICTURE(flags)) - set(CHART(flags)), "for --diagram")
    wanted = options.given(flags, SAMPLING, GROUPS)
    outcome = find_contributions(
        options.models_of(flags), against_mean=flags["against_mean"], **wanted, progress=progress()
    )
    if flags["diagram"]:
        if len(outcome) > 1:
            raise OptionError("A diagram shows one contrast. Keep two models, with --select.")
        outcome[0].draw(flags["diagram"], **options.picture(flags))
        wrote(flags["diagram"])
    show(outcome, flags, show=flags["show"])
