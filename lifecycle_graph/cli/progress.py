"""Progress on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..values.types import Progress

_PATIENCE = 1.0
_SECONDS_BETWEEN_LINES = 5.0


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Progress on standard error once work has taken a second: a bar, or in a log a few lines."""
    bars: list[Any] = []
    due = time.monotonic() + _PATIENCE

    def clear() -> None:
        while bars:
            bars.pop().stop()

    def report(task: str, done: int, total: int) -> None:
        nonlocal due
        if total and done >= total:
            clear()
        elif (now := time.monotonic()) < due:
            return
        elif not sys.stderr.isatty():
            due = now + _SECONDS_BETWEEN_LINES
            print(f"{task}: {f'{done / total:.0%}' if total else f'{done:,}'}", file=sys.stderr)
        else:
            due = now + 0.1
            if not bars:
                from rich import console, progress

                screen = console.Console(stderr=True)
                bars.append(
                    progress.Progress(console=screen, transient=True, redirect_stdout=False)
                )
                bars[0].add_task(task)
                bars[0].start()
            bars[0].update(0, description=task, completed=done, total=total or None)

    try:
        yield report
    finally:
        clear()
