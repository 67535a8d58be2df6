"""The main entry point."""

from collections.abc import Sequence
from typing import Any, overload

from .._types import Progress
from ..elasticity.deterministic import solve
from ..elasticity.stochastic import Simulation
from ..errors import OptionError, warn
from ..loops.options import DEFAULTS, LoopOptions
from ..models import StochasticModel, as_model
from ..models.names import Route, StageRef
from .deterministic import Analysis
from .stochastic import StochasticAnalysis


@overload
def analyse(model: StochasticModel, **options: Any) -> StochasticAnalysis: ...
@overload
def analyse(model: Any, **options: Any) -> Analysis: ...
def analyse(
    model: Any,
    *,
    method: str = "canonical",
    bounds: bool = False,
    loops: Sequence[Route] | None = None,
    tree: Sequence[Route] | None = None,
    component: StageRef | None = None,
    steps: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    **limits: float,
) -> Analysis:
    """λ, elasticities, conservation and loops of a model, a bare matrix or a graph.

    - `method`: "canonical", "shortest-first", "widest-first" or "spanning-tree".
    - `bounds`: give each loop its least and greatest value over all valid splits.
    - `loops`: solve for these loops, such as `["seed > plant", "plant"]`, in place of a method.
    - `tree`: the arcs of the spanning tree, such as `["seed > plant"]`.
    - `component`: a stage of the part to analyse, where separate parts tie for λ.
    - `steps`, `seed`: the run of a stochastic model.
    - `progress`: called with (task, done, total) during long work.
    - `max_cycles`, `threshold`, `max_loops`, `max_work`: how many loops are listed.

    >>> analyse([[0, 2], [0.25, 0.5]]).phases[0].elasticity.round(3).tolist()
    [[0.0, 0.333], [0.333, 0.333]]
    """
    model = as_model(model)
    options = DEFAULTS
    if method != "canonical" or bounds or loops is not None or tree is not None or limits:
        options = LoopOptions.of(method=method, bounds=bounds, loops=loops, tree=tree, **limits)
    if not isinstance(model, StochasticModel):
        if steps is not None:
            raise OptionError(f"Steps are for a stochastic model, and this one is {model.kind}.")
        return Analysis(model, solve(model, component), options, progress)
    run = Simulation(model, steps, seed, component, progress)
    result = StochasticAnalysis(model, run, seed, options, progress)
    warn(*result.warnings)
    return result
