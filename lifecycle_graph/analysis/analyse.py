"""The main entry point."""

from typing import Unpack, overload

from ..elasticity.deterministic import solve
from ..elasticity.stochastic import Simulation
from ..errors import OptionError, warn
from ..loops.options import LoopOptions
from ..models import BaseModel, StochasticModel, as_model
from ..text.option_names import option
from ..values.options import spelled_out
from ..values.types import MatrixLike
from .deterministic import Analysis
from .options import AnalysisKeywords, RunOptions, analysis_options
from .stochastic import StochasticAnalysis


@overload
def analyse(model: StochasticModel, **options: Unpack[AnalysisKeywords]) -> StochasticAnalysis: ...
@overload
def analyse(model: BaseModel | MatrixLike, **options: Unpack[AnalysisKeywords]) -> Analysis: ...
@spelled_out(LoopOptions, RunOptions)
def analyse(model: BaseModel | MatrixLike, **options: Unpack[AnalysisKeywords]) -> Analysis:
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
    if not isinstance(model, StochasticModel):
        if run.steps is not None:
            raise OptionError(
                f"{option('steps')} is for a stochastic model, and this one is {model.kind}."
            )
        if run.seed:
            warn(f"Nothing is drawn for a {model.kind} model, so {option('seed')} changes nothing.")
        return Analysis(model, solve(model, run.component), loops, run.progress)
    simulation = Simulation(model, run.steps, run.seed, run.component, run.progress)
    result = StochasticAnalysis(model, simulation, run.seed, loops, run.progress)
    warn(*result.warnings)
    return result
