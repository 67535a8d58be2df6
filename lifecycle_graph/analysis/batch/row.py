"""The flat row of one model, by the names of its columns."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ...models.matrix import KINDS
from ..decomposition.views import whole_bounds
from ..growth.analysis import Analysis
from ..growth.sentences import GENERATION_TIME

_SUMS = (*KINDS, "forward", "stasis", "backward")
_SUMMARY = (
    *("stages", "growth_rate", "generation_time", "conservation_holds", "nullity"),
    *("simple_cycles", "loops_found", "unique", "complete", "threshold", "unlisted"),
    *("largest_characteristic_elasticity", *_SUMS),
)

_LATER = (
    "generation_time_definition",
    "growth_rate_error",
    "generation_time_error",
    "largest_loop_error",
    "step_in_years",
)
"""These follow the metadata, so that no older column moves."""

_ENDS = ("least", "greatest")

_OF_A_LOOP = ("", "_elasticity", "_characteristic_elasticity")


def row_keys(top: int, metadata: Sequence[str], bounds: bool) -> list[str]:
    ranks = range(1, top + 1)
    keys = ["index", "name", "status", *_SUMMARY]
    keys += [f"loop_{rank}{part}" for rank in ranks for part in _OF_A_LOOP]
    keys += ["message", "warnings"]
    later = [*_LATER, *(f"loop_{rank}_{end}" for rank in ranks for end in _ENDS if bounds)]
    return [*keys, *(metadata_key(key, top, bounds) for key in metadata), *later]


@lru_cache(1024)
def metadata_key(key: str, top: int, bounds: bool) -> str:
    """A file's own column must not take the place of one of ours."""
    return f"metadata_{key}" if key in row_keys(top, (), bounds) else key


def result_cells(result: Analysis, top: int) -> dict[str, Any]:
    loops = result.loops
    errors = [loop.standard_error or 0.0 for loop in loops[:50]] if loops.listed.batches else []
    cells = {
        "stages": len(result.model.stages),
        "growth_rate": result.growth_rate,
        "generation_time": (time := result.generation_time),
        "conservation_holds": result.conservation.holds,
        "nullity": loops.nullity,
        "simple_cycles": loops.cycle_count,
        "loops_found": len(loops),
        "unique": loops.unique,
        "complete": loops.complete,
        "threshold": loops.threshold,
        "unlisted": loops.unlisted,
        "largest_characteristic_elasticity": float(loops.listed.values.max()) if loops else None,
        "generation_time_definition": None if time is None else GENERATION_TIME,
        "growth_rate_error": result.growth_rate_error or None,
        "generation_time_error": result.generation_time_error,
        "largest_loop_error": max(errors, default=None),
        "step_in_years": result.model.step_in_years,
    }
    phases = [{**phase.directions, **phase.sums} for phase in result.phases]
    if result.model.next_generation:
        phases = [{kind: sums[kind] for kind in KINDS if kind in sums} for sums in phases]
    for key in phases[0]:
        cells[key] = sum(sums[key] for sums in phases) / len(phases)
    for rank, loop in enumerate(loops[:top], 1):
        cells[f"loop_{rank}"] = loop.name
        cells[f"loop_{rank}_elasticity"] = loop.elasticity
        cells[f"loop_{rank}_characteristic_elasticity"] = loop.characteristic_elasticity
        if ends := whole_bounds(loop):
            cells[f"loop_{rank}_least"], cells[f"loop_{rank}_greatest"] = ends
    return cells
