"""The arcs and loops of a result, as the page's script takes them."""

from typing import Any

from ...drawing.svg_classes import arc_class, stage_class
from ...loops.steps import steps_of
from ...models.stochastic import mean_model
from ...text.numbers import percent, supported
from ..decomposition.decomposition import Decomposition
from ..growth.analysis import Analysis

MOST_LOOPS = 2000

_MOST_STEPS = 200_000

_MOST_ARCS_FOR_ALL_BOUNDS = 60


def loop_data(loops: Decomposition) -> dict[str, Any]:
    listed, flow = loops.listed, loops.listed.flow
    if len(flow.arcs) <= _MOST_ARCS_FOR_ALL_BOUNDS:
        loops = loops.with_bounds()
    fitting = _MOST_STEPS * len(loops) // max(1, len(listed.steps.arcs))
    paths = listed.paths[: min(MOST_LOOPS, max(50, fitting))]
    steps = steps_of(flow, paths, listed.against)
    arcs = steps.arcs.tolist()
    return {
        "period": flow.period,
        "method": loops.method,
        "unique": loops.unique,
        "stages": [{"id": stage_class(node), "name": flow.names.node(node)} for node in flow.nodes],
        "arcs": [
            {
                "id": arc_class(flow.nodes[tail], flow.nodes[head]),
                "tail": tail,
                "head": head,
                "elasticity": value,
            }
            for (tail, head), value in zip(flow.arcs, flow.values.tolist(), strict=True)
        ],
        "loops": [
            {
                "name": loop.name,
                "short": loop.short_name,
                "stages": path,
                "arcs": arcs[start : start + len(path)],
                "against": loop.against,
                "duration": loop.duration,
                "value": loop.characteristic_elasticity,
                "share": loop.elasticity,
                "shown": supported(loop.elasticity, loop.standard_error or 0, percent),
                "bounds": loop.bounds,
                "error": loop.standard_error,
            }
            for loop, path, start in zip(
                loops[: len(paths)], paths, steps.starts.tolist(), strict=True
            )
        ],
    }


def outcome_data(result: Analysis) -> dict[str, Any]:
    """What the script would otherwise work out for a changed model."""
    loops = result.loops
    return {
        "phases": [{"name": phase.name, "stages": phase.stages} for phase in result.phases],
        "rates": [matrix.rates.tolist() for matrix in mean_model(result.model).matrices],
        "solution": {
            "status": "ok",
            "growthRate": result.growth_rate,
            "elasticity": [phase.elasticity.tolist() for phase in result.phases],
        },
        "loops": [
            {"path": loop.path, "value": loop.characteristic_elasticity, "share": loop.elasticity}
            for loop in loops[:MOST_LOOPS]
        ],
        "complete": loops.complete and len(loops) <= MOST_LOOPS,
    }
