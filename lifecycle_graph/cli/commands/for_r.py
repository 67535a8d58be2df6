"""What only R asks for."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import click

from ...analysis.batch.batch import stream, with_pathways
from ...analysis.batch.record import Record, doubts_of
from ...analysis.decomposition.views import whole_bounds
from ...analysis.pathways.options import split_off_pathways
from ...document.json import finite, to_json
from ...errors import warn
from ...loops.methods import loop_options, refuse_idle_limits
from ...reading.limits import without_collection
from ...reading.options import read_options
from ...reading.sources import read_each
from ...text.lists import count
from .. import arguments
from ..flag_kinds import command
from ..flags import GROUPS, LIVES, LOOPS, READING
from ..session import progress
from .batch import LOOPS_IN_A_ROW

Row = dict[str, Any]

_FOR_ALL_MODELS = ("type", "kind", "duration")


@command(GROUPS, LIVES, LOOPS, *READING, usual="")
@click.option("--each", type=click.Choice(["model", "loops", "groups", "lives"]), required=True)
@click.option("--top", type=click.IntRange(0))
@click.option("--jobs", type=click.IntRange(1), default=1)
@without_collection()
def columns(each: str, top: int | None, jobs: int, **flags: Any) -> None:
    """Like batch, with a row for each model, loop, group or life, as JSON by column."""
    splitting = refuse_idle_limits(loop_options(LOOPS(flags)))
    wanted, _ = split_off_pathways(arguments.given(flags, GROUPS, LIVES))
    models, unread = read_each(list(flags["sources"]), read_options(arguments.reading(flags)))
    warn(*map(str, unread))
    finish = partial(with_pathways, wanted, partial(_rows_and_remark, each, top))
    found = list(stream(models, finish, splitting, jobs, None, progress()))
    tables = [own for own, _ in found]
    rows = _with_empty_groups(tables) if each == "groups" else [r for own in tables for r in own]
    if remarks := [remark for _, remark in found if remark]:
        warn(
            f"Of {count(len(models), 'model')}, {tables.count([]):,} gave no rows, and "
            f"{len(remarks):,} had a fault or a doubt. lcg_batch() gives each. The first is "
            f"{remarks[0]}"
        )
    # The widest row comes first, so that a faulty model does not set the order.
    keys = dict.fromkeys(key for row in (max(rows, key=len, default={}), *rows) for key in row)
    click.echo(to_json({key: [finite(row.get(key)) for row in rows] for key in keys}))


def _with_empty_groups(tables: list[list[Row]]) -> list[Row]:
    """A group that a model lacks holds 0, or else a mean over models would leave it out."""
    shared = (row for own in tables for row in own if row["by"] in _FOR_ALL_MODELS)
    every, rows = dict.fromkeys((row["by"], row["name"]) for row in shared), []
    for own in filter(None, tables):
        present = {(row["by"], row["name"]) for row in own}
        empty = {key: 0.0 if isinstance(value, float) else value for key, value in own[0].items()}
        rows += own
        rows += [empty | {"by": by, "name": n} for by, n in every if (by, n) not in present]
    return rows


def _rows_and_remark(each: str, top: int | None, record: Record) -> tuple[list[Row], str]:
    if each == "model":
        return [record.to_row(LOOPS_IN_A_ROW if top is None else top)], ""
    remarks = [record.message, *doubts_of(record)]
    if each == "loops" and record.result and not record.result.loops.complete:
        remarks.append("Not all of its loops are listed.")
    remark = next(filter(None, remarks), "")
    head = {"model": record.name, "index": record.index}
    return [head | row for row in _parts(each, top, record)], remark and f"{record.name}: {remark}"


def _parts(each: str, top: int | None, record: Record) -> Iterator[Row]:
    if each == "loops" and record.result:
        for loop in record.result.loops[:top]:
            row = {"loop": loop.name, **loop.to_dict(), "bounds": whole_bounds(loop)}
            yield _flat({key: row[key] for key in row if key not in ("path", "against")})
    elif record.pathways:
        content = record.pathways.to_dict(top)
        if each == "lives":
            yield from map(_flat, content["lives"]["rows"])
        for groups in content["groups"] if each == "groups" else ():
            yield from (_flat({"by": groups["by"], **row}) for row in groups["groups"])


def _flat(row: Row) -> Row:
    if ends := row.pop("bounds", None):
        row["least"], row["greatest"] = ends
    if isinstance(row.get("route"), list | tuple):
        row["route"] = " → ".join(row["route"])
    return row
