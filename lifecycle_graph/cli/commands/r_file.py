"""The r-file command."""

from pathlib import Path

import click


@click.command("r-file")
def r_file() -> None:
    """Print the path of the functions for R.

    \b
    In R:
      source(system2("lifecycle-graph", "r-file", stdout = TRUE))
      lcg_loops(A)
    """
    click.echo(Path(__file__).resolve().parents[2] / "r" / "lifecycle_graph.R")
