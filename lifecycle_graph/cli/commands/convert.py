"""The convert command."""

from typing import Any

import click

from ...files import suffix_of
from .. import arguments
from ..flag_kinds import command
from ..flags import MODEL
from ..session import check_outputs, emit


@command(
    *MODEL,
    usual="--output --periodic --stochastic --select",
)
@click.option("-o", "--output", metavar="FILE.toml", help="Write here, not to the screen.")
def convert(output: str | None, **flags: Any) -> None:
    """Write any model as a TOML model file.

    \b
    Example:
      lifecycle-graph convert winter.csv summer.csv --periodic -o year.toml
    """

    check_outputs(output)
    if output and output != "-":
        suffix_of(output, ["toml"], "a model")
    emit([arguments.model_of(flags).to_toml().rstrip("\n")], output)
