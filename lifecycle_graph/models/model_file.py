"""Write a model as TOML, a row of the matrix to a line."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import FileError
from ..values.types import Array
from .entries import Entries
from .formulas import Formula
from .matrix import Matrix, numbered

VERSIONS = (1, 2, 3)
BY_AGE = "stages_by_mean_age"
"""Among the metadata, which every release can read."""
SINCE_VERSION_2 = {"step", "next_generation", "year", "sample_sizes"}


def model_text(
    head: Mapping[str, Any],
    environment: Mapping[str, Any],
    tables: Mapping[str, Mapping[str, Any]],
    matrices: Sequence[Matrix],
    labels: Sequence[Mapping[str, Any]],
) -> str:
    """`labels` holds the keys of each matrix other than its stages and rates."""
    shared = len({matrix.stages for matrix in matrices}) == 1
    labels = [
        {**keys, "sample_sizes": matrix.sample and matrix.sample.sizes.tolist()}
        for matrix, keys in zip(matrices, labels, strict=True)
    ]
    used = {key for keys in (head, *labels) for key, value in keys.items() if value is not None}
    errors = any(isinstance(item, Mapping) for item in tables["parameters"].values())
    # A file that needs nothing new stays open to older releases.
    version = 2 if errors or used & SINCE_VERSION_2 else 1
    if "dormant" in used or tables["patches"]:
        version = 3
    lines = [*_pairs(version=version, **head, stages=_names(matrices[0]) if shared else None)]
    for key, value in environment.items():
        lines += [_rows(key, value)] if isinstance(value, np.ndarray) else _pairs(**{key: value})
    for table, values in tables.items():
        if known := {str(key): value for key, value in values.items() if value is not None}:
            lines += ["", f"[{table}]", *(f"{_key(k)} = {_value(v)}" for k, v in known.items())]
    for matrix, keys in zip(matrices, labels, strict=True):
        lines += ["", "[[matrices]]", *_pairs(**keys, stages=None if shared else _names(matrix))]
        lines += [_rows(key, entries) for key, entries in matrix.definition.items()]
    return "\n".join(lines) + "\n"


def _names(matrix: Matrix) -> list[str] | None:
    return None if matrix.stages == numbered(len(matrix.stages)) else list(matrix.stages)


def _pairs(**values: Any) -> Iterator[str]:
    return (f"{key} = {_value(value)}" for key, value in values.items() if value not in (None, ""))


def _key(name: str) -> str:
    import tomli_w

    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _value(value: Any) -> str:
    import tomli_w

    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_key(str(k))} = {_value(v)}' for k, v in value.items())}}}"
    if isinstance(value, float) and math.isfinite(value):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
    plain = value if isinstance(value, int | float) else str(value)
    return tomli_w.dumps({"v": plain}).removeprefix("v = ").rstrip("\n")


def _rows(key: str, entries: Array | Entries) -> str:
    rows: list[list[Any]] = (
        entries.constants if isinstance(entries, Entries) else entries
    ).tolist()
    if isinstance(entries, Entries):
        if entries.function or not all(isinstance(c, Formula) for c in entries.cells.values()):
            raise FileError("A model file cannot hold Python functions. Write them as formulas.")
        for (row, column), cell in entries.cells.items():
            rows[row][column] = getattr(cell, "text", "")
    return "\n".join([f"{key} = [", *(f"    {_value(row)}," for row in rows), "]"])
