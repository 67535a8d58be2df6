"""Write a file whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ._types import FilePath
from .errors import FileError
from .wording import listing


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


def refuse_input(path: FilePath, inputs: Iterable[FilePath]) -> None:
    target = os.path.expanduser(path)
    if os.path.exists(target) and any(
        os.path.exists(source) and os.path.samefile(target, source) for source in inputs
    ):
        raise FileError(f"'{os.fspath(path)}' is an input, and is kept. Choose another name.")


@contextmanager
def replacing(path: FilePath, inputs: Iterable[FilePath] = ()) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    refuse_input(path, inputs)
    named = Path(path).expanduser()
    target = Path(os.path.realpath(named))
    draft = target.parent / f".{os.urandom(6).hex()}.part"
    try:
        if named.exists() and not named.is_file():
            # A device or pipe cannot be replaced, and a folder fails here.
            with named.open("wb") as file:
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
        raise FileError(
            f"Cannot write '{os.fspath(path)}': {error.strerror or error}. Check that its folder "
            "exists and that no other program has the file open."
        ) from None


def write(path: FilePath, content: str | bytes, inputs: Iterable[FilePath] = ()) -> None:
    with replacing(path, inputs) as file:
        file.write(
            content.encode(errors="backslashreplace") if isinstance(content, str) else content
        )
