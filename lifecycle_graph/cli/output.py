"""The format of a command's tables, and where they go."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from ..document.blocks import Block
from ..document.document import FORMAT_OF, file_content
from ..document.json import to_json
from ..errors import OptionError
from ..files import write
from ..text.lists import listing
from .flag_kinds import Flags
from .session import emit, wrote

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

FORMATS = ("text", "json", "csv", "markdown", "latex", "html", "xlsx")
_FORMAT_OF = {**FORMAT_OF, "txt": None, "json": "json", "jsonl": "jsonl"}
_NO_TABLES = {".xls", ".ods", ".docx", ".rds", ".rdata", ".pdf", ".png", ".svg"}


def output_options(*formats: str) -> Decorator:
    formats = formats or FORMATS
    choose = click.option(
        "--format",
        type=click.Choice(formats),
        help=f"By default {formats[0]}, or what the ending of --output suggests.",
    )
    name = click.option(
        "-o",
        "--output",
        metavar="FILE",
        callback=_for_tables,
        help="Write here, not to the screen.",
    )
    decimals = click.option(
        "--decimals", type=click.IntRange(0, 15), metavar="N", help="How many the tables show."
    )
    return lambda function: choose(name(decimals(function) if "text" in formats else function))


def _for_tables(ctx: click.Context, param: click.Parameter, name: str | None) -> str | None:
    if (ending := Path(name or "").suffix.lower()) in _NO_TABLES:
        raise click.BadParameter(
            f"Tables cannot be written as {ending}. Use .csv or .xlsx, or .html, which pastes into "
            "Word. Pictures come from draw, --diagram and --plot."
        )
    return name


def top_option(help: str) -> Decorator:
    return click.option("--top", type=click.IntRange(0), metavar="N", help=help)


def chosen_format(flags: Flags) -> str:
    params = click.get_current_context().command.params
    choices = next(
        p.type.choices for p in params if isinstance(p.type, click.Choice) and p.name == "format"
    )
    suggested = _FORMAT_OF.get(Path(flags["output"] or "").suffix.lower()[1:])
    if suggested == "json" and "jsonl" in choices:
        suggested = "jsonl"
    if suggested and suggested not in choices and not flags["format"]:
        raise OptionError(
            f"This command cannot write {suggested}, as the name '{flags['output']}' asks. Its "
            f"formats are {listing(choices)}."
        )
    format = str(flags["format"] or suggested or choices[0])
    if (format == "xlsx") != (suggested == "xlsx"):
        raise OptionError("A workbook is a file whose name ends in .xlsx: give -o FILE.xlsx alone.")
    if format == "json" and flags.get("decimals") is not None:
        raise OptionError("JSON is never rounded. Leave out --decimals.")
    return format


def emit_blocks(blocks: Sequence[Block], flags: Flags) -> None:
    content = file_content(blocks, chosen_format(flags), flags["decimals"])
    if isinstance(content, str):
        emit([content], flags["output"])
    else:
        write(flags["output"], content)
        wrote(flags["output"])


def emit_result(outcome: Any, flags: Flags) -> None:
    format, top = chosen_format(flags), flags["top"]
    if format == "json":
        emit([to_json(outcome.to_dict(top))], flags["output"])
    else:
        emit_blocks(
            [outcome.table(top)] if format == "csv" else outcome.document(top).blocks, flags
        )
