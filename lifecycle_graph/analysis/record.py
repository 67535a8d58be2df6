"""What `batch` keeps of each model, as a JSON line or a flat row."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..document.json import finite
from ..models.matrix import KINDS
from ..values.options import whole_counts
from .deterministic import GENERATION_TIME, Analysis
from .pathway_rows import pathway_cells
from .pathways import Pathways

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


class _Fields(NamedTuple):
    index: int  # type: ignore[assignment]
    name: str
    status: str
    message: str
    metadata: Mapping[str, Any]
    result: Analysis | None


class Record(_Fields):
    """One model's outcome in a `batch`.

    Attributes
    ----------
    index : int
        Its position, from 1.
    name : str
        Its title.
    status : str
        "ok", "missing_values", "negative_values", "not_square", "no_loops", "tied_components", or
        "failed" for anything else.
    message : str
        What is wrong, unless the status is "ok".
    metadata : mapping
        What else its file says of it.
    result : Analysis or None
        None unless the status is "ok".
    pathways : Pathways or None
        The `groups` (a list of `Groups`) and `lives` that were asked for. If the model cannot give
        them, this is None and `message` says why.
    """

    # Not a field, so that a record still unpacks into six values.
    pathways: Pathways | None = None

    @whole_counts
    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """A JSON line of the `batch` command.

        Parameters
        ----------
        top : int, optional
            List only this many loops.

        Returns
        -------
        dict
        """
        outcome = self.result.to_dict(top) if self.result else {"message": self.message}
        outcome |= self.pathways.to_dict(top) if self.pathways else {}
        outcome |= {"message": self.message} if self.message else {}
        metadata = {key: finite(value) for key, value in self.metadata.items()}
        head = {"index": self.index, "name": self.name, "status": self.status}
        return {**head, **outcome, "metadata": metadata}

    @whole_counts
    def to_row(self, top: int = 3) -> dict[str, Any]:
        """A flat row, as in the command's CSV: a list of them makes a DataFrame.

        Parameters
        ----------
        top : int
            How many leading loops to include.

        Returns
        -------
        dict
        """
        keys = list(self.metadata)
        bounds = bool(self.result and self.result.loops._bounded)
        row = zip(row_keys(top, keys, bounds), row_cells(self, top, keys, bounds), strict=True)
        return {**dict(row), **pathway_cells(self.pathways, top)}


def row_keys(top: int, metadata: Sequence[str], bounds: bool) -> list[str]:
    keys = ["index", "name", "status", *_SUMMARY]
    keys += [f"loop_{rank}{part}" for rank in range(1, top + 1) for part in _OF_A_LOOP]
    keys += ["message", "warnings"]
    later = [*_LATER, *(f"loop_{n}_{end}" for n in range(1, top + 1) for end in _ENDS if bounds)]
    return [*keys, *(f"metadata_{k}" if k in keys + later else k for k in metadata), *later]


def row_cells(record: Record, top: int, metadata: Sequence[str], bounds: bool) -> list[Any]:
    result = record.result
    found: list[Any] = _summary(result) if result else []
    for loop in result.loops[:top] if result else ():
        found += [loop.name, loop.elasticity, loop.characteristic_elasticity]
    found += [None] * (len(_SUMMARY) + top * len(_OF_A_LOOP) - len(found))
    warnings = " ".join(result._warnings()) if result else ""
    extra = map(record.metadata.get, metadata)
    later: list[Any] = _later(result) if result else []
    for loop in result.loops[:top] if result and bounds else ():
        later += [end * loop.duration for end in loop.bounds] if loop.bounds else [None, None]
    later += [None] * (len(_LATER) + top * len(_ENDS) * bounds - len(later))
    head = [record.index, record.name, record.status]
    return [*head, *found, record.message, warnings, *extra, *later]


def _later(result: Analysis) -> list[Any]:
    errors = (
        None
        if result.loops._list.errors is None
        else [x.standard_error or 0.0 for x in result.loops[:50]]
    )
    return [
        None if result.generation_time is None else GENERATION_TIME,
        result.growth_rate_error or None,
        result.generation_time_error,
        max(errors, default=None) if errors else None,
        result.model.step_in_years,
    ]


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
        float(loops._list.values.max()) if loops else None,
        *sums,
    ]
