"""The main entry point."""

from typing import Unpack, overload

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.deterministic import solve
from ...elasticity.stochastic import Simulation
from ...errors import OptionError, warn
from ...loops.options import LoopOptions
from ...models import BaseModel, StochasticModel, as_model
from ...numerics.standard_error import standard_error
from ...text.option_names import option
from ...values.options import spelled_out
from ...values.types import MatrixLike
from .analysis import Analysis, analysis_of
from .options import AnalysisOptions, RunOptions, analysis_options
from .stochastic_analysis import StochasticAnalysis


@overload
def analyse(model: StochasticModel, **options: Unpack[AnalysisOptions]) -> StochasticAnalysis: ...
@overload
def analyse(model: BaseModel | MatrixLike, **options: Unpack[AnalysisOptions]) -> Analysis: ...
@spelled_out
def analyse(model: BaseModel | MatrixLike, **options: Unpack[AnalysisOptions]) -> Analysis:
    """Find a population's growth rate, and how much each way of living contributes to it.

    Elasticities say how much each rate matters to λ. They flow round the life cycle, and can be
    split into loops, each of which is one life history.

    Parameters
    ----------
    model : BaseModel, matrix or networkx.DiGraph
        In a bare matrix, column = from and row = to.
    **options

    Returns
    -------
    Analysis
        A `StochasticAnalysis` if the model has random years. Loops and tables are worked out when
        they are first used.

    References
    ----------
    van Groenendael, de Kroon, Kalisz & Tuljapurkar (1994), Ecology 75:2410.

    Examples
    --------
    >>> result = analyse([[0, 2], [0.25, 0.5]])
    >>> result.phases[0].elasticity.round(3).tolist()
    [[0.0, 0.333], [0.333, 0.333]]
    >>> list(result.loops)
    [<Loop 1 → 2 → 1: 66.7%>, <Loop 2 → 2: 33.3%>]
    """
    return analysed(as_model(model), *analysis_options(options))


def analysed(model: BaseModel, loops: LoopOptions, run: RunOptions) -> Analysis:
    steps, seed, progress = run["steps"], run["seed"], run["progress"]
    if not isinstance(model, StochasticModel):
        if steps is not None:
            raise OptionError(
                f"{option('steps')} is for a stochastic model, and this one is {model.kind}."
            )
        if seed:
            warn(f"Nothing is drawn for a {model.kind} model, so {option('seed')} changes nothing.")
        return analysis_of(solve(model, run["component"]), loops, progress)
    simulation = Simulation(model, steps, seed, run["component"], progress)
    solution = AveragedElasticities(model, simulation)
    result = StochasticAnalysis(
        solution=solution,
        options=loops,
        progress=progress,
        model=model,
        growth_rate=solution.growth_rate,
        log_growth_rate=solution.log_growth_rate,
        log_growth_rate_error=float(standard_error(simulation.batch_logs)),
        steps=simulation.steps,
        seed=int(seed) if model.sequence is None else None,
    )
    warn(*result.warnings)
    return result
