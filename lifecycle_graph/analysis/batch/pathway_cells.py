"""A model's groups and lives as cells of the flat row that `batch` writes."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

from ...flow.places import OTHER
from ...loops.groups import UNSEEN
from ...loops.rules import BETWEEN_PATCHES, DORMANT_TYPES, LOOP_KINDS, LOOP_TYPES
from ..pathways.groups import Groups
from ..pathways.lives import elasticities_of
from ..pathways.options import PathwayOptions, groupings
from ..pathways.pathways import Pathways

_OLDEST_IN_A_ROW = 10

_AGES = (*range(1, _OLDEST_IN_A_ROW + 1), f"over {_OLDEST_IN_A_ROW}")

_GROUPS: Mapping[str, Sequence[Any]] = {"type": LOOP_TYPES, "kind": LOOP_KINDS, "duration": _AGES}

_OF_BOUNDS = (", least", ", greatest")

_OF_NAMED = (", all through", ", summed arcs")

_QUANTILES = {"lives_median_age": 0.5, "lives_age_95": 0.95}


def pathway_keys(
    wanted: PathwayOptions, top: int, bounds: bool, patches: Sequence[str]
) -> list[str]:
    """The columns of `pathway_cells`, which must be known before any model is analysed."""
    keys: list[str] = []
    endings = ("", *_OF_BOUNDS) if bounds else ("",)
    for by in groupings(wanted):
        names = (
            [*by, OTHER]
            if isinstance(by, Mapping)
            else _GROUPS.get(by, [*patches, BETWEEN_PATCHES])
        )
        title = "group" if isinstance(by, Mapping) else by
        keys += [f"{title}: {n}{end}" for n in names for end in endings]
        keys.append(f"{title}_error")
    if isinstance(wanted["lives"], Mapping):
        keys += [f"lives: {name}" for name in (*wanted["lives"], OTHER)]
    elif wanted["lives"] == "age":
        keys += [*(f"lives: age {age}" for age in _AGES), *_QUANTILES]
    elif wanted["lives"]:
        keys += [
            f"route_{rank}{part}" for rank in range(1, top + 1) for part in ("", "_elasticity")
        ]
    # These come last, so that no older column moves.
    for by in groupings(wanted):
        if by == "type":
            keys += [f"type: {name}{end}" for name in DORMANT_TYPES for end in endings]
            keys += ["largest_shrinkage", "ordered_by_age"]
        elif isinstance(by, Mapping):
            keys += [f"group: {name}{end}" for name in by for end in _OF_NAMED]
    return keys


def _later_cells(groups: Groups) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    if groups.by == "type":
        cells = {f"type: {n}": groups[n].elasticity if n in groups else 0.0 for n in DORMANT_TYPES}
        cells["largest_shrinkage"] = next((arc for arc, _ in groups.shrinkage), None)
        cells["ordered_by_age"] = bool(groups.model and groups.model.marks.by_age)
    for name, whole in groups.through.items():
        values = whole, groups.arc_elasticity.get(name)
        cells |= zip((f"group: {name}{end}" for end in _OF_NAMED), values, strict=True)
    return cells


def pathway_cells(pathways: Pathways | None, top: int) -> dict[str, Any]:
    cells = _first_cells(pathways, top)
    for groups in pathways.groups if pathways else ():
        cells |= _later_cells(groups)
    return cells


def _first_cells(pathways: Pathways | None, top: int) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    for groups in pathways.groups if pathways else ():
        title = "group" if groups.by == "named" else groups.by
        cells |= {f"{title}: {name}": 0.0 for name in _GROUPS.get(title, ())}
        for name, group in groups.items():
            pooled = groups.by == "duration" and name not in _AGES
            key = f"{title}: {_AGES[-1] if pooled else name}"
            cells[key] = cells.get(key, 0.0) + group.elasticity
            if group.bounds and not pooled:
                cells |= zip((key + end for end in _OF_BOUNDS), group.bounds, strict=True)
        # An unlisted share that could not be divided may belong to any group.
        unknown = groups[UNSEEN].elasticity if UNSEEN in groups else 0.0
        cells[f"{title}_error"] = max(unknown, *(group.standard_error for group in groups.values()))
    if not pathways or (lives := pathways.lives) is None:
        return cells
    if lives.by == "age":
        shares = elasticities_of(lives.rows).tolist()
        young = (shares + [0.0] * _OLDEST_IN_A_ROW)[:_OLDEST_IN_A_ROW]
        older = sum(shares[_OLDEST_IN_A_ROW:]) + lives.unlisted
        cells |= zip((f"lives: age {age}" for age in _AGES), [*young, older], strict=True)
        for key, quantile in _QUANTILES.items():
            ages = (age for age, held in enumerate(accumulate(shares), 1) if held >= quantile)
            cells[key] = next(ages, None)
    elif lives.by == "route":
        for rank, life in enumerate(lives[:top], 1):
            cells |= {f"route_{rank}": life.name, f"route_{rank}_elasticity": life.elasticity}
    else:
        cells |= {f"lives: {life.name}": life.elasticity for life in lives}
    return cells
