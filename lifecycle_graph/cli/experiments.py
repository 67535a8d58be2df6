"""The commands that analyse several versions of a model: compare, sweep and what-if."""

from typing import Any

import click

from ..analysis.compare import compare as compare_models
from ..analysis.sweep import sweep as sweep_model
from ..analysis.what_if import what_if as what_if_model
from ..drawing.options import CHART_FORMATS
from ..errors import warn
from ..files import suffix_of
from ..output.describe import describe, main_table
from ..output.json_result import VERSION, to_json
from ..reading import read_all
from . import options
from .options import FILES, LOOPS, MODEL, PARTS, RUN, Given, Numbers, command
from .session import check_outputs, emit, wrote

_output = options.output_options("text", "json", "csv", "markdown", "latex")
_top = options.top_option("Show the N largest loops.")
_plot = click.option("--plot", metavar="FILE", help="Also draw a chart: .svg, .png or .pdf.")


@command(LOOPS, FILES, PARTS, RUN)
@_output
@_top
@_plot
def compare(**given: Any) -> None:
    """Align the loops of models with the same stages."""
    _check_names(given)
    models = read_all(list(given["sources"]), **options.reading(given))
    for model in models:
        warn(*(f"In {model.title}: {text}" for text in getattr(model, "warnings", ())))
    changed = [options.with_settings(model, given) for model in models]
    _show(compare_models(changed, **options.analysing(given)), given)


@command(*MODEL, RUN, LOOPS)
@_output
@_top
@_plot
@click.option("--thetas", type=Numbers(), help="A list, or FIRST:LAST:COUNT.  [default: 0:1:11]")
@click.option(
    "--show",
    type=click.Choice(["loops", "elasticity", "elasticity-to-mean", "elasticity-to-variance"]),
    default="loops",
    help="What the chart shows.",
)
def sweep(**given: Any) -> None:
    """Vary a stochastic model's variability θ from 0 to 1."""
    _check_names(given)
    given["stochastic"] |= len(given["sources"]) > 1
    model: Any = options.model_of(given)
    outcome = sweep_model(model, given["thetas"] or 11, **options.analysing(given))
    _show(outcome, given, show=given["show"].replace("-", "_"))


@command(*MODEL, RUN, LOOPS, name="what-if")
@click.option(
    "--vary", required=True, metavar="TARGET", help="A parameter, or an arc such as 'seed > plant'."
)
@click.option("--values", type=Numbers(), help="Set it to these: a list, or FIRST:LAST:COUNT.")
@click.option("--change", type=Numbers(), help="Or add these to it.")
@click.option("--factor", type=Numbers(), help="Or multiply it by these.  [default: 0.5:1.5:11]")
@_output
@_top
@_plot
def what_if(**given: Any) -> None:
    """Change a rate: exact λ beside the linear prediction."""
    _check_names(given)
    amounts = {key: given[key] for key in ("values", "change", "factor")}
    model = options.model_of(given)
    _show(what_if_model(model, given["vary"], **amounts, **options.analysing(given)), given)


def _check_names(given: Given) -> None:
    check_outputs(given["output"], given["plot"])
    if given["plot"]:
        suffix_of(given["plot"], CHART_FORMATS, "a chart")


def _show(outcome: Any, given: Given, **plot: Any) -> None:
    format, top = options.chosen_format(given), given["top"]
    if format == "json":
        text = to_json({"version": VERSION, "rows": main_table(outcome, top).records()})
    elif format == "csv":
        text = main_table(outcome, top).render("csv")
    else:
        text = describe(outcome, top).render(format)
    emit([text], given["output"])
    if given["plot"]:
        outcome.plot(given["plot"], **plot, **({"top": top} if top else {}))
        wrote(given["plot"])
