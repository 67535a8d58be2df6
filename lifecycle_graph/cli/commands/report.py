"""The report command."""

from typing import Any

import click

from ...files import suffix_of
from .. import arguments
from ..flag_kinds import command
from ..flags import GROUPS, LIVES, LOOPS, MODEL, PATHWAYS, PICTURE, RUN
from ..session import check_outputs, wrote


@command(
    *PATHWAYS,
    LOOPS,
    *MODEL,
    RUN,
    PICTURE,
    usual="--output --periodic --stochastic --fecundity --select",
)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="The page to write.")
def report(output: str, **flags: Any) -> None:
    """Write an interactive page that works offline.

    \b
    Example:
      lifecycle-graph report example:teasel -o teasel.html
    """
    check_outputs(output)
    suffix_of(output, ("html", "htm"), "the page")
    result = arguments.merged(arguments.result_of(flags), flags)
    result.report(output, **arguments.picture(flags), **arguments.given(flags, GROUPS, LIVES))
    wrote(output)
