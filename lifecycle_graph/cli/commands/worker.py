"""The process that answers the requests of the app and of R."""

import json
import sys
import time
import traceback
from typing import Any

import click

from ... import __version__
from ..flag_kinds import Command
from ..requests import answer
from ..session import Commands
from .for_r import columns
from .for_the_app import describe, inspect, vary, view

_SECONDS_BETWEEN_REPORTS = 0.2
_FAILED = 70


@click.command(hidden=True)
@click.option("--confined", is_flag=True, help="Use only the files that come with a request.")
@click.pass_context
def worker(ctx: click.Context, confined: bool) -> None:
    """Answer each line of JSON on standard input with one on standard output, until it ends."""
    root = ctx.find_root().command
    assert isinstance(root, click.Group)
    analyses = [command for command in root.commands.values() if isinstance(command, Command)]
    commands = Commands(commands=[*analyses, columns, describe, inspect, vary, view])
    requests, replies = sys.stdin.buffer, sys.stdout
    # No command may take the next request for its own input.
    sys.stdin = None
    due = 0.0

    def send(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=replies, flush=True)

    def progress(task: str, done: int, total: int) -> None:
        nonlocal due
        if (now := time.monotonic()) > due:
            due = now + _SECONDS_BETWEEN_REPORTS
            send({"progress": [task, int(done), int(total)]})

    for line in requests:
        due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        try:
            send(answer(commands, json.loads(line), progress, confined))
        except Exception as error:
            traceback.print_exc()
            failure = f"Error: lifecycle-graph could not answer this request: {error!r}."
            send(
                {
                    "version": __version__,
                    "status": _FAILED,
                    "output": "",
                    "messages": [failure],
                    "files": {},
                }
            )
