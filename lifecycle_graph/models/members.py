"""The phases or environments of a model, from the many forms in which users give them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._types import ReadOnlyDict
from ..errors import ModelError
from ..wording import quoted
from .base import BaseModel, checked_parameters
from .matrix import KINDS, numbered


class Member(NamedTuple):
    name: str
    parts: dict[str, Any]
    """Under "rates" or a kind."""
    stages: Sequence[object] | None


def members(matrices: Any, parts: Mapping[str, Any], noun: str) -> list[Member]:
    """`noun` is "phase" or "environment"."""
    series = {key: _named(value, noun) for key, value in parts.items() if value is not None}
    if matrices is not None:
        series = {"rates": _named(matrices, noun), **series}
    if not series or not all(series.values()):
        raise ModelError(f"Give at least one {noun}: a list of matrices, or a dict by name.")
    names = list(next(iter(series.values())))
    for key, items in series.items():
        if set(items) != set(names):
            raise ModelError(
                f"The {key} matrices are for {quoted(items)}, the others for {quoted(names)}. "
                f"Give each part for every {noun}."
            )
    return [_member(name, {key: series[key][name] for key in series}, noun) for name in names]


def _member(name: str, parts: dict[str, Any], noun: str) -> Member:
    whole = parts.get("rates")
    others = {key: part for key, part in parts.items() if key != "rates"}
    if isinstance(whole, BaseModel):
        if whole.has_seasons or whole.has_random_years:
            raise ModelError(f"The {noun} '{name}' is a {whole.kind} model. Give one matrix.")
        stages = None if whole.stages == numbered(len(whole.stages)) else whole.stages
        return Member(name, {**others, **whole.matrices[0].definition}, stages)
    if isinstance(whole, Mapping):
        if unknown := whole.keys() - {"rates", "stages", *KINDS}:
            raise ModelError(
                f"The {noun} '{name}' has the unknown key {quoted(unknown)}. "
                "Use rates, survival, fecundity, clonal and stages."
            )
        parts = {"rates": None, **others, **whole}
        stages = parts.pop("stages", None)
        return Member(name, parts, stages)
    return Member(name, parts, None)


def shared_parameters(matrices: Any, stated: Mapping[str, float] | None) -> Mapping[str, float]:
    """The parameters that were stated, with those of any models among the matrices."""
    values = dict(checked_parameters(stated))
    items = matrices.values() if isinstance(matrices, Mapping) else matrices
    for model in items if isinstance(items, Iterable) else ():
        for name, value in model.parameters.items() if isinstance(model, BaseModel) else ():
            if values.setdefault(name, value) != value and name not in (stated or {}):
                raise ModelError(
                    f"The parameter {name} is {values[name]:g} in one matrix and {value:g} in "
                    "another. Give the two different names."
                )
    return ReadOnlyDict(values)


def _named(items: Any, noun: str) -> dict[str, Any]:
    if isinstance(items, Mapping):
        return {str(name): item for name, item in items.items()}
    if isinstance(items, str) or not hasattr(items, "__len__"):
        raise ModelError(f"Give the {noun}s as a list of matrices, or a dict of them by name.")
    titles = [item.title if isinstance(item, BaseModel) else "" for item in items]
    if not all(titles) or len(set(titles)) < len(titles):
        titles = [f"{noun} {number}" for number in range(1, len(titles) + 1)]
    return dict(zip(titles, items, strict=True))
