"""NumPy's .npy and .npz. Nothing is unpickled."""

import io
import math

import numpy as np

from ...errors import FileError
from ..accounting import without_vectors
from ..entry import Entry
from ..limits import parsing, refuse_vast
from ..members import array_entries, within
from ..options import ReadOptions
from .archives import zipped_files


def entries(data: bytes, options: ReadOptions) -> list[Entry]:
    with parsing("NumPy file"):
        arrays = _arrays(data)
    found = within([(name, name, array_entries(a, pages_last=False)) for name, a in arrays.items()])
    return without_vectors(found)


def _arrays(data: bytes) -> dict[str, np.ndarray]:
    if not data.startswith(b"PK"):
        return {"": _array(data)}
    arrays = {name.removesuffix(".npy"): _array(content) for name, content in zipped_files(data)}
    if {"format", "shape", "data"} <= arrays.keys():
        from scipy.sparse import load_npz

        refuse_vast(*arrays["shape"].tolist())
        return {"": load_npz(io.BytesIO(data)).tocoo().toarray()}
    return arrays


def _array(data: bytes) -> np.ndarray:
    file, npy = io.BytesIO(data), np.lib.format
    first = npy.read_magic(file) == (1, 0)
    if len(data) < 10 + int.from_bytes(data[8:10], "little"):
        raise EOFError
    shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        raise FileError("It holds pickled Python objects, which are not read. Save plain arrays.")
    if math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        raise EOFError
    return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
