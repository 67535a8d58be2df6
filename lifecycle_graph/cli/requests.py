"""Run a command for another program. The app and R both come this way."""

import base64
import io
import shlex
from collections.abc import Mapping
from contextlib import chdir, redirect_stdout
from typing import Any

import click

from .. import __version__
from ..files import in_memory
from ..values.types import Progress
from .session import BAD_INPUT, listening


def answer(
    commands: click.Group, request: Mapping[str, Any], progress: Progress, confined: bool
) -> dict[str, Any]:
    """Run the request's `arguments`, as they would be typed.

    If `confined`, the only files are its `files`, by name in base 64, and those that are written
    come back in the same way. Otherwise names start from its `folder`.
    The answer also has the `status`, the `output`, and the `messages`
    that the command would write to standard error.
    """
    arguments = [str(argument) for argument in request["arguments"]]
    given = {name: base64.b64decode(text) for name, text in request.get("files", {}).items()}
    files, output = dict(given), io.StringIO()
    with (
        in_memory(files) if confined else chdir(request.get("folder", ".")),
        redirect_stdout(output),
        listening() as messages,
    ):
        try:
            status = commands.main(
                arguments, "lifecycle-graph", standalone_mode=False, obj=progress
            )
        except click.ClickException as error:
            messages.append(f"Error: {error.format_message()}")
            status = BAD_INPUT
    return {
        "version": __version__,
        "status": status or 0,
        "output": output.getvalue(),
        "messages": messages,
        "suggestion": _suggestion(messages, arguments),
        "files": {
            name: base64.b64encode(content).decode()
            for name, content in files.items()
            if content is not given.get(name)
        },
    }


def _suggestion(messages: list[str], arguments: list[str]) -> list[str]:
    """The options that a message proposes to add."""
    start = f"lifecycle-graph {shlex.join(arguments)} "
    for message in messages:
        if added := message.partition(start)[2].partition("\n")[0]:
            return shlex.split(added)
    return []
