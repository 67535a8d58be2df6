"""MATLAB's .mat, versions 4 to 7, through SciPy."""

import io
import struct
import warnings
import zlib
from typing import Any

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatlabFunction, MatlabOpaque

from ..accounting import without_vectors
from ..entry import Entry, left_out
from ..limits import (
    MAX_NESTING,
    MAX_UNPACKED_BYTES,
    parsing,
    refuse_oversize,
    refuse_vast,
    too_deep,
)
from ..members import NOTHING, array_entries, within
from ..options import ReadOptions

_COMPRESSED = 15
_BYTES_OF_PRECISION = (8, 4, 4, 2, 2, 1)


def entries(data: bytes, options: ReadOptions) -> list[Entry]:
    with parsing("MATLAB file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        (_check_lengths if data.startswith(b"MATLAB") else _check_version_4)(data)
        variables = loadmat(io.BytesIO(data)).items()
        found = within([(k, k, _walk(v, 0)) for k, v in variables if not k.startswith("__")])
    return without_vectors(found)


def _check_lengths(data: bytes) -> None:
    position, size = 128, 0
    header = struct.Struct("<II" if data[126:128] == b"IM" else ">II")
    while position + 8 <= len(data):
        kind, length = header.unpack_from(data, position)
        position += 8 + length
        if kind == _COMPRESSED:
            packed = data[position - length : position]
            size += len(zlib.decompressobj().decompress(packed, MAX_UNPACKED_BYTES + 1 - size))
            refuse_oversize(size)
    if position > len(data):
        raise EOFError


def _check_version_4(data: bytes) -> None:
    position, header = 0, struct.Struct(">5I" if data[2] else "<5I")
    while position + 20 <= len(data):
        kind, rows, columns, imaginary, name = header.unpack_from(data, position)
        cell = _BYTES_OF_PRECISION[kind // 10 % 10] * (1 + imaginary)
        position += 20 + name + rows * columns * cell
    if position != len(data):
        raise EOFError


def _walk(value: Any, depth: int) -> list[Entry]:
    if depth > MAX_NESTING:
        raise too_deep()
    if isinstance(value, MatlabFunction | MatlabOpaque):
        return [left_out("a function, table or other object")]
    if hasattr(value, "toarray"):
        refuse_vast(*value.shape)
        value = value.tocoo().toarray()
    if isinstance(value, np.void) and value.dtype.names:
        return within([(k, f".{k}", _walk(value[k], depth + 1)) for k in value.dtype.names])
    if not isinstance(value, np.ndarray) or not value.size:
        return [left_out(NOTHING)]
    if value.dtype.kind not in "OV":
        return array_entries(value, pages_last=True)
    cells = [_walk(cell, depth + 1) for cell in value.ravel(order="F")]
    if len(cells) == 1:
        return cells[0]
    return within([(str(i), f"{{{i}}}", found) for i, found in enumerate(cells, 1)])
