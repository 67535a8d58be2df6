"""The app command."""

from pathlib import Path

import click

from ...reading.built_in import EXAMPLE
from ...reading.gathering import content


@click.command()
@click.argument("sources", nargs=-1, metavar="[SOURCE...]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="[default: 8517, if free]")
def app(sources: tuple[str, ...], no_browser: bool, port: int | None) -> None:
    """Open files, change models and arrange figures in a browser.

    It serves this machine alone, until you press Ctrl+C.
    """
    from ...app.server import serve

    files = {
        name if name.startswith(EXAMPLE) else Path(name).name: content(name) for name in sources
    }
    if len(files) < len(sources):
        raise click.UsageError("Two of the files have the same name. Rename one.")

    def announce(address: str) -> None:
        click.echo(address)
        if not no_browser:
            click.launch(address)

    serve(files, port, announce)
