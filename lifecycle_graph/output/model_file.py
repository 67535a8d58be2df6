"""Write a model as TOML, a row of the matrix to a line."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from .._types import Array, FilePath
from ..errors import FileError
from ..files import suffix_of, write
from ..models import BaseModel, StochasticModel
from ..models.entries import Entries
from ..models.formulas import Formula
from ..models.matrix import Matrix, numbered
from ..reading.model_file import VERSION


def save(model: BaseModel, path: FilePath) -> None:
    suffix_of(path, ["toml"], "a model")
    write(path, to_toml(model), model._inputs)


def to_toml(model: BaseModel) -> str:
    shared = len({matrix.stages for matrix in model.matrices}) == 1
    lines = [
        *_pairs(version=VERSION, title=model.title, source=model.source, kind=model.kind),
        *_pairs(stages=_names(model.matrices[0]) if shared else None),
    ]
    chances: list[Any] = [None] * len(model.matrices)
    if isinstance(model, StochasticModel):
        if model.environment is not None:
            lines.append(_rows("environment", model.environment))
        elif model.sequence is not None:
            lines += _pairs(sequence=[model.matrices[year].name for year in model.sequence])
        else:
            chances = model.probabilities.tolist()
    for table, values in (("parameters", model.parameters), ("metadata", model.metadata)):
        if known := {str(key): value for key, value in values.items() if value is not None}:
            lines += ["", f"[{table}]", *(f"{_key(k)} = {_value(v)}" for k, v in known.items())]
    for matrix, chance in zip(model.matrices, chances, strict=True):
        stages = None if shared else _names(matrix)
        lines += ["", "[[matrices]]", *_pairs(name=matrix.name, probability=chance, stages=stages)]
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
