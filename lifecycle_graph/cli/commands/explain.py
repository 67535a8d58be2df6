"""The explain command."""

from typing import Any

from .. import arguments
from ..flag_kinds import command
from ..flags import MERGE, MODEL, RUN
from ..output import emit_blocks, output_options
from ..session import check_outputs


@command(
    *MODEL,
    RUN,
    MERGE,
    usual="--periodic --stochastic --select --transpose --output",
)
@output_options("text", "markdown", "latex", "html")
def explain(**flags: Any) -> None:
    """The solution, worked step by step.

    \b
    Example:
      lifecycle-graph explain example:killer-whale
    """
    check_outputs(flags["output"])
    emit_blocks(arguments.merged(arguments.result_of(flags), flags).explain().blocks, flags)
