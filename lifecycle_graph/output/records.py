"""A batch record as a JSON line or a flat row."""

from collections.abc import Sequence
from typing import Any

from ..analysis.batch import Record
from ..analysis.deterministic import Analysis
from ..models.matrix import KINDS
from .json_result import finite, result_dict, to_json
from .markup import csv_line

_SUMS = (*KINDS, "forward", "stasis", "backward")
_SUMMARY = (
    *("stages", "growth_rate", "generation_time", "conservation_holds", "nullity"),
    *("simple_cycles", "loops_found", "unique", "complete", "threshold", "unlisted"),
    *("largest_characteristic_elasticity", *_SUMS),
)
_OF_A_LOOP = ("", "_elasticity", "_characteristic_elasticity")


def record_dict(record: Record, top: int | None) -> dict[str, Any]:
    content: dict[str, Any] = {"index": record.index, "name": record.name, "status": record.status}
    if record.result:
        content.update(result_dict(record.result, top))
    else:
        content["message"] = record.message
    content["metadata"] = {key: finite(value) for key, value in record.metadata.items()}
    return content


def row_keys(top: int, metadata: Sequence[str]) -> list[str]:
    own = ["index", "name", "status", *_SUMMARY]
    own += [f"loop_{rank}{part}" for rank in range(1, top + 1) for part in _OF_A_LOOP]
    own += ["message", "warnings"]
    return own + [f"metadata_{key}" if key in own else key for key in metadata]


def _cells(record: Record, top: int, metadata: Sequence[str]) -> list[Any]:
    result = record.result
    found: list[Any] = _summary(result) if result else []
    for loop in result.loops[:top] if result else ():
        found += [loop.name, loop.elasticity, loop.characteristic_elasticity]
    found += [None] * (len(_SUMMARY) + top * len(_OF_A_LOOP) - len(found))
    warnings = " ".join(result.model.warnings) if result else ""
    extra = map(record.metadata.get, metadata)
    return [record.index, record.name, record.status, *found, record.message, warnings, *extra]


def record_row(record: Record, top: int) -> dict[str, Any]:
    keys = list(record.metadata)
    return dict(zip(row_keys(top, keys), _cells(record, top, keys), strict=True))


def csv_record(top: int, metadata: Sequence[str], record: Record) -> tuple[str, str]:
    return record.status, csv_line(_cells(record, top, metadata))


def json_record(top: int | None, record: Record) -> tuple[str, str]:
    return record.status, to_json(record_dict(record, top))


def _summary(result: Analysis) -> list[Any]:
    loops = result.loops
    phases = [{**phase.directions, **phase.sums} for phase in result.phases]
    sums = [
        sum(p[key] for p in phases) / len(phases) if key in phases[0] else None for key in _SUMS
    ]
    return [
        len(result.model.stages),
        result.growth_rate,
        result.generation_time,
        result.conservation.holds,
        loops.nullity,
        loops.cycle_count,
        len(loops),
        loops.unique,
        loops.complete,
        loops.threshold,
        loops.unlisted,
        float(loops._values.max()) if loops else None,
        *sums,
    ]
