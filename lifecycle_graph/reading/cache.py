"""Entries of large R files, kept by the hash of the file as plain arrays and JSON.

A cache that is missing, damaged or unwritable costs only time.
"""

import contextlib
import hashlib
import json
import math
from pathlib import Path

import numpy as np

from ..errors import FileError
from ..files import cache_folder, replacing
from .entry import Entry

_FORMAT = 1
_FIELDS = ("name", "stages", "rows", "metadata", "place", "details", "warnings", "sparse", "tabled")


def _path(data: bytes) -> Path:
    return cache_folder() / f"{hashlib.sha256(data).hexdigest()}-{_FORMAT}.npz"


def cached(data: bytes) -> list[Entry] | None:
    try:
        # The archive's checksums expose damage.
        with _path(data).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            numbers, index = stored["numbers"], json.loads(stored["index"].tobytes())
        entries, start = [], 0
        for shapes, *values in index:
            given = {}
            for key, shape in shapes.items():
                given[key] = numbers[start : (start := start + math.prod(shape))].reshape(shape)
            own = (tuple(value) if isinstance(value, list) else value for value in values)
            entries.append(Entry(given, **dict(zip(_FIELDS, own, strict=True))))  # type: ignore[arg-type]
    except Exception:
        return None
    return entries or None


def store(data: bytes, entries: list[Entry]) -> None:
    if not entries or any(entry.error for entry in entries):
        return
    index = [
        [{key: m.shape for key, m in entry.given.items()}, *(getattr(entry, f) for f in _FIELDS)]
        for entry in entries
    ]
    numbers = np.concatenate([[], *(m.ravel() for e in entries for m in e.given.values())])
    with contextlib.suppress(OSError, FileError):
        _path(data).parent.mkdir(parents=True, exist_ok=True)
        with replacing(_path(data)) as file:
            text = np.frombuffer(json.dumps(index).encode(), np.uint8)
            np.savez_compressed(file, numbers=numbers, index=text)
