"""The commands that make files, and the list of examples."""

from typing import Any

import click

from ..analysis.analyse import analyse
from ..analysis.draw import WITHOUT_ELASTICITIES, draw_rates
from ..analysis.loop_tables import or_default
from ..document.blocks import Column
from ..document.document import Document, Table
from ..drawing.options import FORMATS
from ..files import suffix_of
from ..reading import example
from ..reading import examples as example_names
from . import options
from .options import CHART, LOOPS, MODEL, PICTURE, RUN, command
from .session import check_outputs, emit, wrote


@command(PICTURE, LOOPS, *MODEL, RUN)
@click.option(
    "-o", "--output", required=True, metavar="FILE", help=".svg, .png, .pdf, .dot or .graphml."
)
@click.option(
    "--chart",
    type=click.Choice(["loops", "heat-map"]),
    help="In place of the diagram: bars of the loops' shares, or the elasticity matrices.",
)
@options.top_option("The number of bars in a chart of loops.  [default: 15]")
def draw(output: str, chart: str | None, top: int | None, **flags: Any) -> None:
    """Draw the life-cycle diagram, or a chart."""
    check_outputs(output)
    suffix_of(output, FORMATS, "a diagram")
    looks = options.picture(flags)
    if chart:
        options.refuse(set(PICTURE(flags)) - set(CHART(flags)), "for a diagram, not for a chart")
    if chart != "loops":
        options.refuse(
            ["top"] * (top is not None) + ["bounds"] * flags["bounds"], "for --chart loops"
        )
        if not (flags["highlight"] or flags["loop_sheet"]):
            options.refuse(LOOPS(flags), "for a picture of loops: add --highlight or --loop-sheet")
    model = options.model_of(flags)
    try:
        result = analyse(model, **options.analysing(flags))
    except WITHOUT_ELASTICITIES as error:
        if chart:
            raise
        draw_rates(model, output, looks, error)
    else:
        if chart == "loops":
            result.loops.plot(output, or_default(top), **looks)
        elif chart:
            result.heat_map(output, **looks)
        else:
            result.draw(output, **looks)
    wrote(output)


@command(LOOPS, *MODEL, RUN, PICTURE)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="The page to write.")
def report(output: str, **flags: Any) -> None:
    """Write an interactive page that works offline."""
    check_outputs(output)
    suffix_of(output, ("html", "htm"), "the page")
    options.result_of(flags).report(output, **options.picture(flags))
    wrote(output)


@command(*MODEL)
@click.option("-o", "--output", metavar="FILE.toml", help="Write here, not to the screen.")
def convert(output: str | None, **flags: Any) -> None:
    """Write any model as a TOML model file."""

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
