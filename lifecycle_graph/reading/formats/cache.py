"""Entries of large R files, kept by the hash of the file as plain arrays and JSON.

A cache that is missing, damaged or unwritable costs only time.
"""

import contextlib
import hashlib
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import FileError
from ...files import cache_folder, replacing
from ..entry import Entry

_FORMAT = 2
_FIELDS = ("name", "stages", "rows", "place", "details", "warnings", "sparse", "tabled")


def _path(data: bytes) -> Path:
    return cache_folder() / f"{hashlib.sha256(data).hexdigest()}-{_FORMAT}.npz"


def cached(data: bytes) -> list[Entry] | None:
    try:
        # The archive's checksums expose damage.
        with _path(data).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            numbers, index = stored["numbers"], json.loads(stored["index"].tobytes())
        values: list[Any] = [
            tuple(own) if isinstance(own, list) else own for own in index["values"]
        ]
        entries, start = [], 0
        for row in index["entries"]:
            shapes, columns, *own = map(values.__getitem__, row)
            arrays = {}
            for key, shape in shapes:
                arrays[key] = numbers[start : (start := start + math.prod(shape))].reshape(shape)
            fields = dict(zip(_FIELDS, own, strict=False))
            metadata = dict(zip(columns, own[len(_FIELDS) :], strict=True))
            entries.append(Entry(arrays, metadata=metadata, **fields))
    except Exception:
        return None
    return entries or None


def _described(entry: Entry) -> list[object]:
    shapes = [(key, matrix.shape) for key, matrix in entry.arrays.items()]
    fields = (getattr(entry, field) for field in _FIELDS)
    return [shapes, list(entry.metadata), *fields, *entry.metadata.values()]


def store(data: bytes, entries: list[Entry]) -> None:
    if not entries or any(entry.error for entry in entries):
        return
    # A database repeats most of its metadata, so each distinct value is kept once.
    known: dict[str, int] = {}
    rows = [
        [known.setdefault(json.dumps(value), len(known)) for value in _described(entry)]
        for entry in entries
    ]
    index = {"values": list(map(json.loads, known)), "entries": rows}
    numbers = np.concatenate([[], *(m.ravel() for e in entries for m in e.arrays.values())])
    with contextlib.suppress(OSError, FileError):
        _path(data).parent.mkdir(parents=True, exist_ok=True)
        with replacing(_path(data)) as file:
            text = np.frombuffer(json.dumps(index).encode(), np.uint8)
            np.savez_compressed(file, numbers=numbers, index=text)
