"""What a user can choose about an analysis, beside how its loops are found."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypedDict

from ..errors import OptionError
from ..loops.methods import loop_options, refuse_idle_limits
from ..loops.options import DEFAULTS, LoopKeywords, LoopOptions
from ..stages.names import StageRef
from ..text.option_names import option
from ..values.options import refuse_unknown, taken_by
from ..values.types import Progress


@dataclass(frozen=True)
class RunOptions:
    """How a model is solved.

    Parameters
    ----------
    component : str or int, optional
        A stage of the part to analyse, where separate parts of the life cycle tie for λ.
    steps : int, optional
        How many years of a stochastic model to simulate: by default a million, or 100,000 above
        16 stages.
    seed : int
        For the random years.
    progress : callable, optional
        Called with (task, done, total) during long work.
    """

    component: StageRef | None = None
    steps: int | None = None
    seed: int = 0
    progress: Progress | None = None


class RunKeywords(TypedDict, total=False):
    component: StageRef | None
    steps: int | None
    seed: int
    progress: Progress | None


class AnalysisKeywords(LoopKeywords, RunKeywords, total=False):
    pass


_USUAL_RUN = RunOptions()


def analysis_options(keywords: Mapping[str, Any]) -> tuple[LoopOptions, RunOptions]:
    if not keywords:
        return DEFAULTS, _USUAL_RUN
    refuse_unknown(keywords, AnalysisKeywords.__annotations__, "an analysis")
    run = RunOptions(**taken_by(RunOptions, keywords))
    return refuse_idle_limits(loop_options(taken_by(LoopOptions, keywords))), run


def refuse_bounds(keywords: Mapping[str, Any], what: str) -> None:
    if keywords.get("bounds"):
        raise OptionError(f"The table of {what} has no bounds. Leave out {option('bounds', True)}.")
