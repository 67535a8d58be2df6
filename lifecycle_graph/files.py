"""Open inputs, and write a file whole or not at all, and never over an input."""

import errno
import io
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from .errors import FileError
from .text.lists import listing
from .values.types import FilePath

_DESCRIPTOR = re.compile(r"/dev/std(out|err)|/(dev|proc/\w+)/fd/\d+")
_MOST_LINKS = 40
_read: ContextVar[list[os.stat_result] | None] = ContextVar("read", default=None)
_held: ContextVar[dict[str, bytes] | None] = ContextVar("held", default=None)


@contextmanager
def in_memory(contents: dict[str, bytes]) -> Iterator[None]:
    """Within this, names are keys of `contents`, and no user's file is read, written or probed."""
    token = _held.set(contents)
    try:
        yield
    finally:
        _held.reset(token)


def on_disk() -> bool:
    return _held.get() is None


def size_of(path: FilePath) -> int:
    """0 if it cannot be told before reading."""
    return os.path.getsize(path) if path != "-" and on_disk() else 0


def suffix_of(path: FilePath, allowed: Iterable[str], what: str) -> str:
    suffix = Path(path).suffix.lower()[1:]
    if suffix not in allowed:
        endings = listing((f".{ending}" for ending in allowed), last="or")
        raise FileError(f"Cannot write {what} as '{os.fspath(path)}'. End its name in {endings}.")
    return suffix


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    named = os.environ.get("LIFECYCLE_GRAPH_CACHE")
    return Path(named) if named else user_cache_path("lifecycle-graph", False)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Within this, no file from `opened` can be written over, whatever option named it."""
    token = _read.set([])
    try:
        yield
    finally:
        _read.reset(token)


@contextmanager
def opened(path: FilePath) -> Iterator[BinaryIO]:
    """The one way to open a user's file. "-" is standard input."""
    if (held := _held.get()) is not None:
        if os.fspath(path) not in held:
            raise OSError(errno.ENOENT, "it is not among the files that were opened")
        yield io.BytesIO(held[os.fspath(path)])
        return
    if path == "-" and sys.stdin is None:
        raise OSError(errno.EBADF, "standard input is closed")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        if (guarded := _read.get()) is not None:
            with suppress(OSError):
                guarded.append(os.fstat(file.fileno()))
        yield file


def refuse_input(path: FilePath, inputs: Iterable[FilePath]) -> None:
    if not on_disk() or not os.path.isfile(target := os.path.expanduser(path)):
        return
    guarded = [*(_read.get() or ()), *(os.stat(name) for name in inputs if os.path.exists(name))]
    if any(os.path.samestat(os.stat(target), other) for other in guarded):
        raise FileError(f"'{os.fspath(path)}' is an input, and is kept. Choose another name.")


def refuse_read_only(path: FilePath) -> None:
    target = os.path.expanduser(path)
    # The mode counts too, since an administrator may write anything.
    if (
        on_disk()
        and os.path.isfile(target)
        and not (os.access(target, os.W_OK) and os.stat(target).st_mode & 0o222)
    ):
        raise FileError(f"'{os.fspath(path)}' is read-only, and is kept. Choose another name.")


def _is_stream(path: Path) -> bool:
    """A device, a pipe, or a name such as /dev/stdout for a file that is already open."""
    names = [str(path.absolute())]
    while os.path.islink(names[-1]) and len(names) < _MOST_LINKS:
        names.append(os.path.join(os.path.dirname(names[-1]), os.readlink(names[-1])))
    return any(map(_DESCRIPTOR.fullmatch, names)) or (path.exists() and not path.is_file())


@contextmanager
def replacing(path: FilePath, inputs: Iterable[FilePath] = ()) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    if (held := _held.get()) is not None:
        yield (buffer := io.BytesIO())
        held[os.fspath(path)] = buffer.getvalue()
        return
    refuse_input(path, inputs)
    refuse_read_only(path)
    named = Path(path).expanduser()
    target = Path(os.path.realpath(named))
    draft = target.parent / f".{os.urandom(6).hex()}.part"
    try:
        if _is_stream(named):
            with named.open("ab") as file:
                yield file
            return
        try:
            with draft.open("xb") as file:
                yield file
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        remedy = "Check that its folder exists and that no other program has the file open."
        remedy = "Free some space." if error.errno == errno.ENOSPC else remedy
        raise FileError(
            f"Cannot write '{os.fspath(path)}': {error.strerror or error}. {remedy}"
        ) from None


def make_folder(path: FilePath) -> None:
    try:
        if on_disk():
            Path(path).expanduser().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            f"Cannot make the folder '{os.fspath(path)}': {error.strerror}. Choose another name."
        ) from None


def byte_order_mark(path: FilePath) -> str:
    """Without it, Excel on Windows reads a CSV in UTF-8 as its own code page."""
    return "\ufeff" if sys.platform == "win32" and Path(path).suffix.lower() == ".csv" else ""


def write(path: FilePath, content: str | bytes, inputs: Iterable[FilePath] = ()) -> None:
    with replacing(path, inputs) as file:
        file.write(
            content.encode(errors="backslashreplace") if isinstance(content, str) else content
        )
