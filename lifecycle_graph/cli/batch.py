"""The batch command."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from ..analysis.batch import stream
from ..errors import FileError, ModelError
from ..loops.options import LoopOptions
from ..models import BaseModel, UnusableModel
from ..output.markup import csv_line
from ..output.records import csv_record, json_record, row_keys
from ..reading import read_all
from ..wording import count, listing
from . import options
from .options import FILES, LOOPS, PARTS, Given, command
from .session import BAD_INPUT, check_outputs, emit, progress, say

_LOOPS_IN_A_ROW = 3


@command(LOOPS, FILES, PARTS)
@options.output_options("csv", "jsonl")
@options.top_option(f"Loops in each record.  [default: {_LOOPS_IN_A_ROW} in CSV, all in JSON]")
@click.option(
    "-j", "--jobs", type=click.IntRange(1), default=1, metavar="N", help="Processes to use."
)
def batch(top: int | None, jobs: int, **given: Any) -> None:
    """Analyse every model in the files, a record each.

    A model that cannot be analysed gets a status and a message, and the run goes on.
    """
    check_outputs(given["output"])
    loop_options = LoopOptions.of(**LOOPS(given))
    models, unread = _models(given)
    header = []
    finish = partial(json_record, top)
    if options.chosen_format(given) == "csv":
        top = _LOOPS_IN_A_ROW if top is None else top
        metadata = list(dict.fromkeys(key for model in models for key in model.metadata))
        header, finish = [csv_line(row_keys(top, metadata))], partial(csv_record, top, metadata)
    statuses: Counter[str] = Counter()

    def lines() -> Iterator[str]:
        yield from header
        for status, line in stream(models, finish, loop_options, jobs, None, progress()):
            statuses[status] += 1
            yield line

    emit(lines(), given["output"])
    tally = listing(f"{many:,} {status}" for status, many in statuses.most_common())
    say(f"{count(len(models), 'model')}: {tally}.")
    if unread:
        click.get_current_context().exit(BAD_INPUT)


def _models(given: Given) -> tuple[list[BaseModel | UnusableModel], bool]:
    """Among several files, one that cannot be read gets a record, like a faulty model."""
    sources, reading = list(given["sources"]), options.reading(given)
    if len(sources) < 2 or PARTS(given) or given["select"]:
        return read_all(sources, **reading), False
    models: list[BaseModel | UnusableModel] = []
    unread = False
    for source in sources:
        try:
            models += read_all(source, **reading)
        except (FileError, ModelError) as error:
            models.append(UnusableModel(source, {}, error))
            if isinstance(error, FileError):
                say(f"Error: {error}")
                unread = True
    return models, unread
