"""The examples command."""

import click

from ...document.document import Document
from ...document.tables import column, table_of
from ...reading import examples as example_names
from ...reading.sources import example


@click.command()
def examples() -> None:
    """List the built-in models."""
    models = {name: example(name) for name in example_names()}
    table = table_of(
        [
            column("name", "Name", models),
            column("model", "Model", (f"{m.kind}, {m.size}" for m in models.values())),
            column("source", "Source", (f"{m.title}. {m.source}." for m in models.values())),
        ]
    )
    hint = "Use one as example:NAME. To see its model file: lifecycle-graph convert example:NAME"
    click.echo(Document([table, hint]).render())
