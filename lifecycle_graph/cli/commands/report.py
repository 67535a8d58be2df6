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
    usual="--output --exercise --variants --periodic --stochastic --fecundity --select",
)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="The page to write.")
@click.option("--exercise", is_flag=True, help="Show no answers until the graph is peeled.")
@click.option(
    "--variants",
    type=click.IntRange(1),
    metavar="N",
    help="Write N exercises with other rates, and their key, in the folder of --output.",
)
def report(output: str, exercise: bool, variants: int | None, **flags: Any) -> None:
    """Write an interactive page that works offline.

    \b
    Examples:
      lifecycle-graph report example:teasel -o teasel.html
      lifecycle-graph report example:killer-whale --variants 30 -o class
    """
    check_outputs(output)
    if not variants:
        suffix_of(output, ("html", "htm"), "the page")
    seed = flags.pop("seed") if variants else None
    result = arguments.merged(arguments.result_of(flags), flags)
    result.report(
        output,
        exercise=exercise,
        variants=variants,
        seed=seed,
        **arguments.picture(flags),
        **arguments.given(flags, GROUPS, LIVES),
    )
    wrote(output)
