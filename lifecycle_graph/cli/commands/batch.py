"""The batch command."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from ...analysis.batch.batch import stream, with_pathways
from ...analysis.batch.pathway_cells import pathway_cells, pathway_keys
from ...analysis.batch.record import Record, flat_cells
from ...analysis.batch.row import row_keys
from ...analysis.pathways.options import split_off_pathways
from ...document.csv import csv_line
from ...document.json import to_json
from ...loops.methods import loop_options, refuse_idle_limits
from ...reading.options import read_options
from ...reading.sources import read_each
from ...text.lists import count, listing
from .. import arguments
from ..flag_kinds import command
from ..flags import GROUPS, LIVES, LOOPS, READING
from ..output import chosen_format, output_options, top_option
from ..session import BAD_INPUT, check_outputs, emit, progress, say

LOOPS_IN_A_ROW = 3


@command(
    GROUPS,
    LIVES,
    LOOPS,
    *READING,
    usual="--select --groups --lives --top --jobs --output",
)
@output_options("csv", "jsonl")
@top_option(f"Loops in each record.  [default: {LOOPS_IN_A_ROW} in CSV, all in JSON]")
@click.option(
    "-j", "--jobs", type=click.IntRange(1), default=1, metavar="N", help="Processes to use."
)
def batch(top: int | None, jobs: int, **flags: Any) -> None:
    """Analyse every model in the files, a record each.

    A model that cannot be analysed gets a status and a message, and the run goes on.

    \b
    Example:
      lifecycle-graph batch COMPADRE.RData --groups type --jobs 2 -o plants.csv
    """
    check_outputs(flags["output"])
    splitting = refuse_idle_limits(loop_options(LOOPS(flags)))
    wanted, _ = split_off_pathways(arguments.given(flags, GROUPS, LIVES))
    models, unread = read_each(list(flags["sources"]), read_options(arguments.reading(flags)))
    for error in unread:
        say(f"Error: {error}")
    header = []
    finish = partial(_json_line, top)
    if chosen_format(flags) == "csv":
        top = LOOPS_IN_A_ROW if top is None else top
        metadata = list(dict.fromkeys(key for model in models for key in model.metadata))
        bounds = splitting["bounds"]
        patches = list(dict.fromkeys(p for model in models for p in getattr(model, "patches", ())))
        keys, more = row_keys(top, metadata, bounds), pathway_keys(wanted, top, bounds, patches)
        header = [csv_line([*keys, *more])]
        finish = partial(_csv_line, top, keys, bounds, more)
    statuses: Counter[str] = Counter()

    def lines() -> Iterator[str]:
        yield from header
        for status, line in stream(
            models, partial(with_pathways, wanted, finish), splitting, jobs, None, progress()
        ):
            statuses[status] += 1
            yield line

    emit(lines(), flags["output"])
    tally = listing(f"{many:,} {status}" for status, many in statuses.most_common())
    say(f"{count(len(models), 'model')}: {tally}.")
    if unread:
        click.get_current_context().exit(BAD_INPUT)


def _tally_word(record: Record) -> str:
    return "ok but without the pathways" if record.result and record.message else record.status


def _csv_line(
    top: int, keys: list[str], bounds: bool, more: list[str], record: Record
) -> tuple[str, str]:
    cells = [
        *map(flat_cells(record, top, bounds).get, keys),
        *map(pathway_cells(record.pathways, top).get, more),
    ]
    return _tally_word(record), csv_line(cells)


def _json_line(top: int | None, record: Record) -> tuple[str, str]:
    return _tally_word(record), to_json(record.to_dict(top))
