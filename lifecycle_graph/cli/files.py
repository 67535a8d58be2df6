"""The commands that make files, and the list of examples."""

from pathlib import Path
from typing import Any

import click

from ..analysis.analyse import analyse
from ..analysis.draw import WITHOUT_ELASTICITIES, draw_rates
from ..analysis.loop_tables import or_default
from ..analysis.pathways import pathways_of, split_off_pathways
from ..document.blocks import Column
from ..document.document import Document, Table
from ..drawing.options import FORMATS
from ..errors import OptionError
from ..files import suffix_of
from ..reading import example
from ..reading import examples as example_names
from . import options
from .flags import CHART, GROUPS, LIVES, LOOPS, MODEL, PATHWAYS, PICTURE, RUN
from .grouping import command
from .output import top_option
from .session import check_outputs, emit, wrote


@command(
    PICTURE,
    *PATHWAYS,
    LOOPS,
    *MODEL,
    RUN,
    usual="--output --width --label --theme --title --highlight --grid --chart --periodic "
    "--fecundity",
)
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help=".svg, .pdf, .eps, .png, .tif, .tex, .dot or .graphml.",
)
@click.option(
    "--chart",
    type=click.Choice(["loops", "heat-map", "pathways"]),
    help="In place of the diagram: the loops, the elasticity matrices, or the groups or lives.",
)
@top_option("The number of bars in a chart.  [default: 15]")
def draw(output: str, chart: str | None, top: int | None, **flags: Any) -> None:
    """Draw the life-cycle diagram, or a chart.

    \b
    Examples:
      lifecycle-graph draw example:teasel --width 85mm --theme grey -o teasel.pdf
      lifecycle-graph draw A.csv --fecundity F.csv --label symbol -o cycle.tex
    """
    check_outputs(output)
    suffix_of(output, FORMATS, "a diagram")
    looks, asked = options.picture(flags), options.given(flags, GROUPS, LIVES)
    chart = chart or ("pathways" if asked else None)
    if chart != "pathways":
        options.refuse(asked, "for --chart pathways")
    if chart:
        options.refuse(set(PICTURE(flags)) - set(CHART(flags)), "for a diagram, not for a chart")
        options.refuse(["step"] * bool(flags["step"]), "not shown in a chart")
    if chart not in ("loops", "pathways"):
        options.refuse(
            ["top"] * (top is not None) + ["bounds"] * flags["bounds"], "for --chart loops"
        )
        if not (flags["highlight"] or flags["loop_sheet"]):
            options.refuse(LOOPS(flags), "for a picture of loops: add --highlight or --loop-sheet")
    model = options.model_of(flags)
    try:
        result = options.merged(analyse(model, **options.analysing(flags)), flags)
    except WITHOUT_ELASTICITIES as error:
        if chart or flags["merge"]:
            raise
        draw_rates(model, output, looks, error)
    else:
        if chart == "loops":
            result.loops.plot(output, or_default(top), **looks)
        elif chart == "pathways":
            *others, last = pathways_of(
                result, split_off_pathways(asked or {"groups": "type"})[0]
            ).parts
            if len(others) > (flags["lives"] == "groups"):
                raise OptionError(
                    "A chart shows one set of bars. Ask for one kind of group, or the lives."
                )
            last.plot(output, or_default(top), **looks)
        elif chart:
            result.heat_map(output, **looks)
        else:
            result.draw(output, **looks)
    wrote(output)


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
    result = options.merged(options.result_of(flags), flags)
    result.report(output, **options.picture(flags), **options.given(flags, GROUPS, LIVES))
    wrote(output)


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
    emit([options.model_of(flags).to_toml().rstrip("\n")], output)


@click.command()
def examples() -> None:
    """List the built-in models."""
    models = {name: example(name) for name in example_names()}
    rows = [[name, f"{m.kind}, {m.size}", f"{m.title}. {m.source}."] for name, m in models.items()]
    table = Table(
        [Column("name", "Name"), Column("model", "Model"), Column("source", "Source")], rows
    )
    hint = "Use one as example:NAME. To see its model file: lifecycle-graph convert example:NAME"
    click.echo(Document([table, hint]).render())


@click.command("r-file")
def r_file() -> None:
    """Print the path of the functions for R.

    \b
    In R:
      source(system2("lifecycle-graph", "r-file", stdout = TRUE))
      lcg_loops(A)
    """
    click.echo(Path(__file__).resolve().parent.parent / "r" / "lifecycle_graph.R")
