"""NumPy's .npy and .npz, and MATLAB's .mat. Nothing is unpickled."""

import io
import math
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...errors import FileError, LifeCycleError
from ..entry import Entry
from ..limits import MAX_CELLS, MAX_NESTING, MAX_UNPACKED_BYTES, damaged, refuse_oversize
from ..parts import joined_by_name

_COMPRESSED = 15
_CUBE = (
    "An array has three equal sides, so its shape does not show which index counts the matrices. "
    "The {} one is taken."
)


def array_entries(data: bytes) -> list[Entry]:
    matlab = data.startswith(b"MATLAB")
    try:
        variables = _matlab(data) if matlab else _numpy(data)
    except LifeCycleError:
        raise
    except Exception as error:
        raise damaged("MATLAB file" if matlab else "NumPy file", error) from None
    entries = _walk(variables, "", 2 if matlab else 0, 0)
    return [entry for entry in entries if min(entry.shape) > 1] or entries


def _numpy(data: bytes) -> dict[str, Any]:
    if not data.startswith(b"PK"):
        return {"": _npy(data)}
    archive = zipfile.ZipFile(io.BytesIO(data))
    arrays = {name.removesuffix(".npy"): _npy(archive.read(name)) for name in archive.namelist()}
    if {"format", "shape", "data"} <= arrays.keys():
        from scipy.sparse import load_npz

        return {"": load_npz(io.BytesIO(data))}
    return arrays


def _npy(data: bytes) -> np.ndarray:
    file, npy = io.BytesIO(data), np.lib.format
    first = npy.read_magic(file) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        raise FileError("It holds pickled Python objects, which are not read. Save plain arrays.")
    if math.prod(shape) * dtype.itemsize > len(data):
        raise EOFError("the array is larger than the file")
    return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))


def _matlab(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise FileError("MATLAB's version 7.3 files are not read. Save it again with '-v7'.")
    position, size = 128, 0
    while position + 8 <= len(data):
        kind, length = struct.unpack_from(
            "<II" if data[126:128] == b"IM" else ">II", data, position
        )
        position += 8 + length
        if kind == _COMPRESSED:
            packed = data[position - length : position]
            size += len(zlib.decompressobj().decompress(packed, MAX_UNPACKED_BYTES + 1 - size))
            refuse_oversize(size)
    return {k: v for k, v in loadmat(io.BytesIO(data)).items() if not k.startswith("__")}


def _walk(value: Any, name: str, page_axis: int, depth: int) -> list[Entry]:
    if depth > MAX_NESTING:
        raise FileError(f"It is nested more than {MAX_NESTING} deep. Save the matrices alone.")
    if hasattr(value, "toarray"):
        if math.prod(value.shape) > MAX_CELLS:
            raise FileError(f"The sparse matrix {name} has over {MAX_CELLS:,} cells.")
        value = value.toarray()
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub" and value.ndim == 2:
        stack = [Entry({"rates": value.astype(float)}, name, place=name)]
        return stack if value.size else []
    entries = [
        entry
        for key, child in _children(value, page_axis)
        for entry in _walk(child, key, page_axis, depth + 1)
    ]
    entries = joined_by_name(entries)
    if getattr(value, "ndim", 0) == 3 and len(set(value.shape)) == 1 < len(entries):
        for entry in entries:
            entry.warnings += (_CUBE.format("last" if page_axis else "first"),)
    for entry in entries if name else ():
        entry.name, entry.place = f"{name} {entry.name}".strip(), f"{name} {entry.place}".strip()
    return entries


def _children(value: Any, page_axis: int) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, np.void) and value.dtype.names:
        yield from ((field, value[field]) for field in value.dtype.names)
    elif isinstance(value, np.ndarray):
        if value.dtype.kind in "OV":
            items = list(value.ravel(order="F"))
        elif value.ndim == 3:
            stacks = [np.moveaxis(value, axis, 0) for axis in (page_axis, 2 - page_axis)]
            items = list(next((s for s in stacks if s.shape[1] == s.shape[2]), stacks[0]))
        else:
            items = []
        yield from ((str(i) if len(items) > 1 else "", item) for i, item in enumerate(items, 1))
