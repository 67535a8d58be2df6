"""How a message names an option: by its keyword in Python, and by its flag in the command."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_flags = ContextVar("flags", default=False)


def in_command() -> bool:
    """Whether messages are for a user of the command."""
    return _flags.get()


@contextmanager
def spelled_as_flags(flags: bool = True) -> Iterator[None]:
    """Messages that are made within this name flags."""
    token = _flags.set(flags)
    try:
        yield
    finally:
        _flags.reset(token)


def option(keyword: str, value: object = None, *, flag: str = "") -> str:
    """An option as its user would type it. Give `flag` only if it differs from the keyword.

    >>> option("max_cycles"), option("labels", "both"), option("transpose", True)
    ('max_cycles=', "labels='both'", 'transpose=True')
    >>> with spelled_as_flags():
    ...     option("max_cycles"), option("labels", "both"), option("transpose", True)
    ('--max-cycles', '--labels both', '--transpose')
    """
    if not in_command():
        return f"{keyword}={'' if value is None else repr(value)}"
    name = "--" + (flag or keyword).replace("_", "-")
    return name if value is None or value is True else f"{name} {shlex.quote(str(value))}"


def either(*, python: str, command: str) -> str:
    """For a remedy that is not the same option in both."""
    return command if in_command() else python
