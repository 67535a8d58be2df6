"""Results as plain dicts for strict JSON. Positions count from 0."""

import json
import math
from typing import Any

import numpy as np

from .._types import Array
from ..analysis.check import Check
from ..analysis.deterministic import Analysis
from ..analysis.phase import Phase
from ..analysis.result import Result
from ..analysis.stochastic import StochasticAnalysis
from ..errors import NoLoopsError
from ..loops.decomposition import Decomposition
from ..loops.groups import Groups
from ..loops.loop import Loop
from .notes import loop_notes, model_notes

VERSION = 1
_OF_A_MODEL = ("rates", "sensitivity", "stable_distribution", "reproductive_value")
_OF_A_RUN = (
    "elasticity_error",
    "sensitivity_error",
    "elasticity_to_mean",
    "elasticity_to_mean_error",
    "elasticity_to_variance",
    "elasticity_to_variance_error",
)


def to_json(content: Any) -> str:
    return json.dumps(content, allow_nan=False, default=str)


def finite(value: Any) -> Any:
    """Strict JSON has no infinity: what floating point cannot hold becomes null."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _listed(array: Array) -> Any:
    usable = np.isfinite(array)
    return (array if usable.all() else np.ma.array(array, mask=~usable)).tolist()


def result_dict(result: Result, top: int | None) -> dict[str, Any]:
    content: dict[str, Any] = {"version": VERSION, "kind": "elasticities", "title": result.title}
    if isinstance(result, Analysis):
        content.update(
            kind=result.model.kind,
            read=result.model.origin,
            growth_rate=finite(result.growth_rate),
            log_growth_rate=result.log_growth_rate,
            generation_time=finite(result.generation_time),
            warnings=list(result.model.warnings),
        )
        if result.parameters:
            content["parameters"] = {
                name: {key: finite(v) for key, v in parameter._asdict().items() if v is not None}
                for name, parameter in result.parameters.items()
            }
    elif isinstance(result, Check):
        content.update(
            read=result._given.origin,
            holds=result.holds,
            suspect=result.suspect._asdict() if result.suspect else None,
            percent=result.percent,
        )
    content["phases"] = [_phase(result, phase) for phase in result.phases]
    content["conservation"] = {
        "holds": result.conservation.holds,
        "max_imbalance": result.conservation.max_imbalance,
        "nodes": [
            {"node": list(n.node), "in": n.incoming, "out": n.outgoing, "holds": n.holds}
            for n in result.conservation.nodes
        ],
    }
    try:
        content.update(_decomposition(result.loops, top), notes=list(result.notes))
    except NoLoopsError as error:
        content.update(loops=[], notes=[*model_notes(result), str(error)])
    if isinstance(result, StochasticAnalysis):
        content["warnings"] += result.warnings
        content.update(_run(result, top))
    return content


def _phase(result: Result, phase: Phase) -> dict[str, Any]:
    arrays = ["elasticity", *(_OF_A_MODEL if isinstance(result, Analysis) else ())]
    arrays += _OF_A_RUN if isinstance(result, StochasticAnalysis) else ()
    return {
        "name": phase.name,
        "stages": list(phase.stages),
        **{name: _listed(getattr(phase, name)) for name in arrays},
        "sums": dict(phase.sums),
    }


def _decomposition(loops: Decomposition, top: int | None) -> dict[str, Any]:
    shown = loops[:top]
    return {
        "method": loops.method,
        "unique": loops.unique,
        "complete": loops.complete,
        "threshold": loops.threshold,
        "unlisted": loops.unlisted,
        "leftover": loops.leftover,
        "nullity": loops.nullity,
        "simple_cycles": loops.cycle_count,
        "loops_found": len(loops),
        "cut_by_top": float(loops._elasticities[len(shown) :].sum()),
        "loops": list(map(loop_dict, shown)),
    }


def loop_dict(loop: Loop) -> dict[str, Any]:
    content: dict[str, Any] = {
        "path": list(map(list, loop.path)),
        "characteristic_elasticity": loop.characteristic_elasticity,
        "elasticity": loop.elasticity,
        "duration": loop.duration,
    }
    if loop.against:
        content["against"] = list(loop.against)
    if loop.bounds:
        content["bounds"] = list(loop.bounds)
    if loop.standard_error is not None:
        content["standard_error"] = loop.standard_error
    return content


def groups_dict(groups: Groups) -> dict[str, Any]:
    rows = [group._asdict() for group in groups.values()]
    return {"by": groups.by, "exact": groups.exact, "groups": rows}


def _run(result: StochasticAnalysis, top: int | None) -> dict[str, Any]:
    mean = result.mean
    return {
        "log_growth_rate_error": result.log_growth_rate_error,
        "steps": result.steps,
        "seed": result.seed,
        "mean_matrix": {
            "growth_rate": finite(mean.growth_rate),
            "elasticity": mean.phases[0].elasticity.tolist(),
            **_decomposition(mean.loops, top),
            "notes": list(loop_notes(mean.loops)),
        },
        "reversals": [
            {"rises": list(map(list, pair.rises.path)), "falls": list(map(list, pair.falls.path))}
            for pair in result.reversals
        ],
    }
