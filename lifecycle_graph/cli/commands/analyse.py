"""The analyse command."""

from typing import Any

import click

from ...analysis.growth.analyse import analyse as analyse_model
from ...analysis.growth.analysis import Analysis
from ...errors import OptionError
from ...models import PeriodicModel
from .. import arguments
from ..flag_kinds import Flags, command
from ..flags import LOOPS, MODEL, PATHWAYS, PICTURE, RUN
from ..loop_output import EXTRAS, check_diagram_names, loops_shown, show_loops
from ..output import output_options


@command(
    EXTRAS,
    *PATHWAYS,
    LOOPS,
    *MODEL,
    RUN,
    PICTURE,
    usual="--periodic --stochastic --select --transpose --fecundity --census --life-table "
    "--groups --group --lives --merge --bounds --diagram --top --output",
)
@output_options()
@loops_shown
@click.option(
    "--whole-cycle", metavar="PHASE", help="Analyse the product of the phases, from this one."
)
@click.option(
    "--vital-rates",
    is_flag=True,
    help="Add the survival, growth and fecundity beneath the entries.",
)
@click.option("--variation", is_flag=True, help="Split the cost of random years among the loops.")
def analyse(**flags: Any) -> None:
    """λ, the conservation check and the loop table.

    \b
    Examples:
      lifecycle-graph analyse example:teasel --diagram teasel.svg
      lifecycle-graph analyse winter.csv summer.csv --periodic -o loops.xlsx
      lifecycle-graph analyse A.csv --fecundity F.csv --groups type --lives age
      lifecycle-graph analyse plants.csv --census --offspring 'seedling=0.05*fruits'
    """
    check_diagram_names(flags)
    result = arguments.result_of(flags) if flags["whole_cycle"] is None else _whole_cycle(flags)
    show_loops(arguments.merged(result, flags), flags)


def _whole_cycle(flags: Flags) -> Analysis:
    model, start = arguments.model_of(flags), flags["whole_cycle"]
    if not isinstance(model, PeriodicModel):
        raise OptionError(f"--whole-cycle needs a periodic model, and this one is {model.kind}.")
    if start not in model.names.phases and start.isdecimal():
        start = int(start) - 1
    return analyse_model(model.whole_cycle(start), **arguments.analysing(flags))
