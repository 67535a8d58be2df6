"""The TOML model file."""

import tomllib
from collections.abc import Mapping
from typing import Any

from ...errors import FileError, quietly
from ...models import BaseModel, Model, PeriodicModel, StochasticModel
from ...models.matrix import KINDS
from ...models.model_file import VERSION
from ...wording import quoted
from ..entry import Entry
from ..options import ReadOptions

_MODEL_KEYS = {
    "version": int,
    "title": str,
    "source": str,
    "kind": str,
    "stages": list,
    "parameters": dict,
    "metadata": dict,
    "matrices": list,
    "environment": list,
    "sequence": list,
}
_MATRIX_KEYS: dict[str, Any] = {
    "name": str | int,
    "stages": list,
    "probability": int | float,
    **dict.fromkeys(("rates", *KINDS), list),
}
_TYPE_NAMES = {str: "text in quotes", list: "a list in brackets", dict: "a table", int: "1"}


def entries(text: str, options: ReadOptions) -> list[Entry]:
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise FileError(
            f"This is not valid TOML: {str(error)[:200]}. Numbers are written as 0.5, not .5 or "
            "0,5, and names and formulas need straight quotes."
        ) from None
    version = content.get("version", VERSION)
    if isinstance(version, int) and version != VERSION:
        raise FileError(
            f"The model file has version {version!r}, and this release reads version {VERSION}. "
            "Upgrade lifecycle-graph."
        )
    with quietly():
        model = _model(content)
    return [Entry({}, model.title, metadata=model.metadata, model=model)]


def _check_keys(table: Any, allowed: Mapping[str, Any], where: str) -> None:
    if not isinstance(table, dict):
        raise FileError("Start each matrix with the line [[matrices]], then give its rates.")
    for key, value in table.items():
        if key not in allowed:
            misplaced = " Put it above the first table." if key in _MODEL_KEYS else ""
            raise FileError(
                f"The key {key!r} {where} is unknown.{misplaced} The keys there are "
                f"{quoted(allowed, 12)}."
            )
        if isinstance(value, bool) or not isinstance(value, allowed[key]):
            wanted = _TYPE_NAMES.get(allowed[key], "a number")
            raise FileError(f"The key {key!r} {where} is {str(value)[:40]!r}. Give {wanted}.")


def _model(content: dict[str, Any]) -> BaseModel:
    _check_keys(content, _MODEL_KEYS, "at the top")
    kind, tables = content.get("kind", "constant").lower(), content.get("matrices", [])
    for name, value in content.get("parameters", {}).items():
        if isinstance(value, dict):
            raise FileError(f"A parameter's name has a dot after {name!r}. Use _ in its place.")
    if not tables:
        raise FileError("There is no matrix. Add [[matrices]], and under it rates = [[…], […]].")
    members, chances = {}, []
    for number, table in enumerate(tables, 1):
        _check_keys(table, _MATRIX_KEYS, f"of matrix {number}")
        noun = "phase" if kind == "periodic" else "environment"
        name = str(table.pop("name", f"{noun} {number}"))
        if name in members:
            raise FileError(f"Two matrices are called {name!r}. Give each its own name.")
        if any(
            isinstance(cell, bool)
            for rows in table.values()
            if isinstance(rows, list)
            for row in rows
            if isinstance(row, list)
            for cell in row
        ):
            raise FileError(f"Matrix {number} holds true or false. Give numbers or formulas.")
        chances.append(table.pop("probability", None))
        members[name] = table
    weighted = [chance is not None for chance in chances]
    if kind != "stochastic" and (any(weighted) or content.keys() & {"environment", "sequence"}):
        raise FileError('Probabilities, an environment and a sequence need kind = "stochastic".')
    common: dict[str, Any] = {
        key: content[key] for key in ("parameters", "title", "source", "metadata") if key in content
    }
    if kind == "periodic":
        return PeriodicModel(members, content.get("stages"), **common)
    if kind == "stochastic":
        if any(weighted) and not all(weighted):
            raise FileError(f"Matrix {weighted.index(False) + 1} has no probability. Give it one.")
        return StochasticModel(
            members,
            content.get("stages"),
            probabilities=chances if all(weighted) else None,
            environment=content.get("environment"),
            sequence=content.get("sequence"),
            **common,
        )
    if kind != "constant" or len(members) > 1:
        raise FileError(
            f'The kind is {kind!r}, with {len(members)} matrices. Use "constant" for one matrix, '
            'and kind = "periodic" or "stochastic" for several.'
        )
    return Model(**{"stages": content.get("stages"), **tables[0]}, **common)
