"""The check command."""

from typing import Any

import click

from ...analysis.check.check import check as check_elasticities
from ...reading.options import read_options
from ...reading.sources import read_elasticities
from .. import arguments
from ..flag_kinds import command
from ..flags import FILES, GROUPS, LOOPS, PICTURE
from ..loop_output import EXTRAS, check_diagram_names, loops_shown, show_loops
from ..output import output_options

IMBALANCE = 1


@command(
    EXTRAS,
    GROUPS,
    LOOPS,
    FILES,
    PICTURE,
    usual="--digits --percent --transpose --diagram --output",
)
@output_options()
@loops_shown
@click.option("--percent/--fractions", default=None, help="The unit.  [default: told by the total]")
@click.option(
    "--digits", type=int, metavar="N", help="Decimals printed.  [default: told by the entries]"
)
@click.option("--periodic", is_flag=True, hidden=True)
def check(**flags: Any) -> None:
    """Test printed elasticities for conservation.

    Give one elasticity matrix, or one for each phase in order. Rounding is allowed for. The exit
    status is 1 if some stage cannot balance.

    \b
    Example:
      lifecycle-graph check table2.csv
    """
    check_diagram_names(flags)
    matrices = read_elasticities(list(flags["sources"]), read_options(arguments.reading(flags)))
    result = check_elasticities(
        matrices, percent=flags["percent"], digits=flags["digits"], **LOOPS(flags)
    )
    show_loops(result, flags)
    if not result.holds:
        click.get_current_context().exit(IMBALANCE)
