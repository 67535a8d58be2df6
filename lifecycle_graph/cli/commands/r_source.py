"""The commands that tell R where its functions are."""

from pathlib import Path

import click

_FOLDER = Path(__file__).resolve().parents[2] / "r"


@click.command("r-package")
def r_package() -> None:
    """Print the folder of the R package's source.

    \b
    In R:
      install.packages(c("jsonlite", "processx"))
      folder <- system2("lifecycle-graph", "r-package", stdout = TRUE)
      install.packages(folder, repos = NULL, type = "source")
    """
    click.echo(_FOLDER / "lifecyclegraph")


@click.command("r-file")
def r_file() -> None:
    """Print the path of the same functions, to source.

    \b
    In R:
      source(system2("lifecycle-graph", "r-file", stdout = TRUE))
      lcg_loops(A)
    """
    click.echo(_FOLDER / "lifecycle_graph.R")
