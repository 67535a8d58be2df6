"""What the commands with a --plot share."""

from typing import Any

import click

from ..drawing.options import CHART_FORMATS
from ..files import suffix_of
from . import arguments
from .flag_kinds import Flags
from .flags import CHART
from .output import chosen_format, emit_result
from .session import check_outputs, wrote

plot_option = click.option(
    "--plot", metavar="FILE", help="Also draw a chart: .svg, .png, .pdf, .eps or .tif."
)


def check_plot_names(flags: Flags) -> None:
    check_outputs(flags["output"], flags["plot"], flags.get("diagram"))
    chosen_format(flags)
    if flags["plot"]:
        suffix_of(flags["plot"], CHART_FORMATS, "a chart")
    else:
        looks = [] if flags.get("diagram") else list(CHART(flags))
        arguments.refuse([*looks, *(["show"] if flags.get("show") else [])], "for --plot")


def show_with_plot(outcome: Any, flags: Flags, /, **plot: Any) -> None:
    top = flags["top"]
    emit_result(outcome, flags)
    if flags["plot"]:
        outcome.plot(
            flags["plot"],
            **plot,
            **arguments.looks(flags, CHART),
            **({} if top is None else {"top": top}),
        )
        wrote(flags["plot"])
