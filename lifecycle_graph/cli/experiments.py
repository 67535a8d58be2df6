"""The commands that analyse several versions of a model: compare, project, sweep and what-if."""

from typing import Any

import click

from ..analysis.compare import compare as compare_models
from ..analysis.projection import project as project_model
from ..analysis.sweep import sweep as sweep_model
from ..analysis.what_if import what_if as what_if_model
from ..drawing.options import CHART_FORMATS
from ..files import suffix_of
from . import options
from .flags import CHART, EACH, GROUPS, LIVES, LOOPS, MODEL, PATHWAYS, READING, RUN, SETTINGS
from .grouping import FlagGroup, Flags, NumberList, command
from .output import chosen_format, emit_result, output_options, top_option
from .session import check_outputs, wrote

_output = output_options()
_top = top_option("Show the N largest loops.")
plot_option = click.option(
    "--plot", metavar="FILE", help="Also draw a chart: .svg, .png, .pdf, .eps or .tif."
)


@command(
    *PATHWAYS,
    LOOPS,
    EACH,
    *READING,
    RUN,
    CHART,
    usual="--by --select --census --groups --group --lives --plot --show --output",
)
@_output
@_top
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
    check_names(flags)
    wanted = options.given(flags, GROUPS, LIVES)
    models = options.models_of(flags)
    if flags["show"] == "triangle" and not wanted and len({m.names.stages for m in models}) > 1:
        wanted = {"groups": "type"}
    outcome = compare_models(
        models, merge=options.classes(flags), **wanted, **options.analysing(flags)
    )
    show(outcome, flags, **({"show": flags["show"]} if flags["show"] else {}))


@command(
    *MODEL,
    FlagGroup("Parameters", SETTINGS),
    CHART,
    usual="--start --steps --periodic --stochastic --plot --output",
)
@click.option(
    "--start", required=True, type=NumberList(), help="The number in each stage, such as 10,0,5."
)
@click.option("--steps", default=50, metavar="N", help="How far to go.  [default: 50]")
@click.option("--seed", default=0, type=click.IntRange(0), metavar="N", help="For random years.")
@_output
@top_option("Show N rows.")
@plot_option
def project(**flags: Any) -> None:
    """Follow a starting population through time.

    \b
    Example:
      lifecycle-graph project example:killer-whale --start 0,10,10,0 --plot whales.pdf
    """
    check_names(flags)
    model = options.model_of(flags)
    show(project_model(model, flags["start"], flags["steps"], seed=flags["seed"]), flags)


@command(
    *MODEL,
    RUN,
    LOOPS,
    CHART,
    usual="--thetas --probabilities --plot --output",
)
@_output
@_top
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
    check_names(flags)
    flags["stochastic"] |= len(flags["sources"]) > 1 or bool(flags["year"])
    model = options.model_of(flags)
    outcome = sweep_model(model, flags["thetas"] or 11, **options.analysing(flags))
    show(outcome, flags, show=(flags["show"] or "loops").replace("-", "_"))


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
@_output
@_top
@plot_option
def what_if(**flags: Any) -> None:
    """Change a rate: exact λ beside the linear prediction.

    \b
    Example:
      lifecycle-graph what-if example:loggerhead --vary 'subadult > subadult' --factor 0.9,1.1
    """
    check_names(flags)
    amounts = {key: flags[key] for key in ("values", "change", "factor")}
    model = options.model_of(flags)
    show(what_if_model(model, flags["vary"], **amounts, **options.analysing(flags)), flags)


def check_names(flags: Flags) -> None:
    check_outputs(flags["output"], flags["plot"], flags.get("diagram"))
    chosen_format(flags)
    if flags["plot"]:
        suffix_of(flags["plot"], CHART_FORMATS, "a chart")
    else:
        looks = [] if flags.get("diagram") else list(CHART(flags))
        options.refuse([*looks, *(["show"] if flags.get("show") else [])], "for --plot")


def show(outcome: Any, flags: Flags, /, **plot: Any) -> None:
    top = flags["top"]
    emit_result(outcome, flags)
    if flags["plot"]:
        outcome.plot(
            flags["plot"],
            **plot,
            **options.looks(flags, CHART),
            **({} if top is None else {"top": top}),
        )
        wrote(flags["plot"])
