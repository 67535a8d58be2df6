"""The TOML model file."""

import tomllib
from collections.abc import Mapping
from typing import Any

from ...errors import FileError, quietly
from ...models import BaseModel, Model, PeriodicModel, StochasticModel
from ...models.base import changed
from ...models.matrix import KINDS
from ...models.members import MEMBER_KEYS
from ...models.model_file import BY_AGE, VERSIONS
from ...text.lists import quoted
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
    "step": str | int | float,
    "next_generation": bool,
    "dormant": list,
    "patches": dict,
}
_MATRIX_KEYS: dict[str, Any] = {
    "name": str | int,
    "stages": list,
    "probability": int | float,
    "year": str | int,
    "sample_sizes": list | int,
    **dict.fromkeys(("rates", *KINDS), list),
}
_TYPE_NAMES = {
    str: "text in quotes",
    list: "a list in brackets",
    dict: "a table",
    int: "1, 2 or 3",
    bool: "true or false",
}


def entries(text: str, options: ReadOptions) -> list[Entry]:
    try:
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise FileError(
            f"This is not valid TOML: {str(error)[:200]}. Numbers are written as 0.5, not .5 "
            "or 0,5, and names and formulas need straight quotes."
        ) from None
    version = content.get("version", 1)
    if isinstance(version, int) and version not in VERSIONS:
        raise FileError(
            f"The model file has version {version!r}, and this release reads up to version "
            f"{VERSIONS[-1]}. Upgrade lifecycle-graph."
        )
    metadata = content.get("metadata")
    by_age = metadata.pop(BY_AGE, None) if isinstance(metadata, dict) else None
    with quietly():
        model = _model(content)
    if by_age is not None:
        if not isinstance(by_age, list) or sorted(map(str, by_age)) != sorted(model.stages):
            raise FileError(f"List every stage once in {BY_AGE}, or remove that line.")
        model = changed(model, marks=model.marks.in_order(list(map(str, by_age)), by_age=True))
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
        if isinstance(value, bool) != (allowed[key] is bool) or not isinstance(value, allowed[key]):
            wanted = _TYPE_NAMES.get(allowed[key], "a number")
            raise FileError(f"The key {key!r} {where} is {str(value)[:40]!r}. Give {wanted}.")


def _model(content: dict[str, Any]) -> BaseModel:
    _check_keys(content, _MODEL_KEYS, "at the top")
    kind, tables = content.get("kind", "constant").lower(), content.get("matrices", [])
    if not tables:
        raise FileError("There is no matrix. Add [[matrices]], and under it rates = [[…], […]].")
    for number, table in enumerate(tables, 1):
        _check_matrix(table, number)
    random = {"environment", "sequence", "probability", "year"}
    if kind != "stochastic" and any(random & keys.keys() for keys in (content, *tables)):
        raise FileError(
            'Probabilities, years, an environment and a sequence need kind = "stochastic".'
        )
    if kind != "constant" and content.get("next_generation"):
        raise FileError('A next-generation matrix needs kind = "constant".')
    shared = ("stages", "parameters", "title", "source", "metadata", "step", "dormant", "patches")
    common: dict[str, Any] = {key: content[key] for key in shared if key in content}
    if kind == "periodic":
        return PeriodicModel(_by_name(tables, "phase"), **common)
    if kind == "stochastic":
        years, chances = _years(tables)
        order: dict[str, Any] = {key: content.get(key) for key in ("environment", "sequence")}
        return StochasticModel(years, probabilities=chances, **order, **common)
    if kind != "constant" or len(tables) > 1:
        raise FileError(
            f'The kind is {kind!r}, with {len(tables)} matrices. Use "constant" for one matrix, '
            'and kind = "periodic" or "stochastic" for several.'
        )
    (table,) = _by_name(tables, "matrix").values()
    return Model(**{**common, **table}, next_generation=content.get("next_generation", False))


def _check_matrix(table: Any, number: int) -> None:
    _check_keys(table, _MATRIX_KEYS, f"of matrix {number}")
    lists = (rows for rows in table.values() if isinstance(rows, list))
    rows = (row for rows in lists for row in rows if isinstance(row, list))
    if any(isinstance(cell, bool) for row in rows for cell in row):
        raise FileError(f"Matrix {number} holds true or false. Give numbers or formulas.")


def _by_name(tables: list[dict[str, Any]], noun: str) -> dict[str, Any]:
    members = {}
    for number, table in enumerate(tables, 1):
        if (name := str(table.get("name", f"{noun} {number}"))) in members:
            raise FileError(f"Two matrices are called {name!r}. Give each its own name.")
        members[name] = {key: value for key, value in table.items() if key in MEMBER_KEYS}
    return members


def _years(tables: list[dict[str, Any]]) -> tuple[dict[str, Any], list[float] | None]:
    """Each kind of year, as a matrix or as its phases, and their chances."""
    years = _by_name(tables, "environment") if not any("year" in t for t in tables) else {}
    groups: dict[str, list[dict[str, Any]]] = {n: [t] for n, t in zip(years, tables, strict=False)}
    if not years:
        for number, table in enumerate(tables, 1):
            if "year" not in table:
                raise FileError(f"Matrix {number} has no year, but others have. Give it one.")
            groups.setdefault(str(table["year"]), []).append(table)
        years = {name: _by_name(phases, "phase") for name, phases in groups.items()}
    chances = {n: {t["probability"] for t in ts if "probability" in t} for n, ts in groups.items()}
    if not any(chances.values()):
        return years, None
    for name, stated in chances.items():
        if len(stated) != 1:
            raise FileError(
                f"'{name}' has {'several' if stated else 'no'} probability values. Give it one."
            )
    return years, [stated.pop() for stated in chances.values()]
