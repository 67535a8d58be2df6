"""How a message names an option: by its keyword in Python, and by its flag in the command."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_flags = ContextVar("flags", default=False)
_typed: ContextVar[Sequence[str]] = ContextVar("typed", default=())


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


@contextmanager
def as_typed(arguments: Sequence[str]) -> Iterator[None]:
    """Within this, `suggested` builds on these arguments of the command."""
    token = _typed.set(arguments)
    try:
        yield
    finally:
        _typed.reset(token)


def suggested(**options: object) -> str:
    """What the user typed with more options, as a whole command; in Python, just the keywords."""
    if not in_command():
        return f"Try adding: {', '.join(f'{key}={value!r}' for key, value in options.items())}"
    added = []
    for key, value in options.items():
        pairs = [f"{k}={v}" for k, v in value.items()] if isinstance(value, dict) else [value]
        added += [option(key, item) for item in pairs]
    return f"Try:\n  lifecycle-graph {' '.join([*map(shlex.quote, _typed.get()), *added])}"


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
