"""What a user can choose about an analysis, beside how its loops are found."""

from collections.abc import Mapping
from typing import Annotated, Any, TypedDict

from ...errors import OptionError
from ...loops.methods import loop_options, refuse_idle_limits
from ...loops.options import DEFAULTS, LoopOptions
from ...stages.names import StageRef
from ...text.option_names import option
from ...values.options import (
    Option,
    ProgressOption,
    as_int,
    completed,
    defaults_of,
    options_in,
    refuse_unknown,
    taken_by,
    whole_number,
)


class RunOptions(TypedDict, total=False):
    """How a model is solved."""

    component: Annotated[
        StageRef | None,
        Option("A stage of the part to analyse, where separate parts of the life cycle tie for λ."),
    ]
    steps: Annotated[
        int | None,
        Option("How many random years to simulate: a million, or 100,000 above 16 stages."),
    ]
    seed: Annotated[int, Option("For the random years.", 0)]
    progress: ProgressOption


class AnalysisOptions(LoopOptions, RunOptions, total=False):
    pass


USUAL_RUN = defaults_of(RunOptions)


def analysis_options(keywords: Mapping[str, Any]) -> tuple[LoopOptions, RunOptions]:
    if not keywords:
        return DEFAULTS, USUAL_RUN
    refuse_unknown(keywords, options_in(AnalysisOptions), "an analysis")
    run = completed(RunOptions, taken_by(RunOptions, keywords), "a run")
    run["component"], run["steps"] = as_int(run["component"]), as_int(run["steps"])
    run["seed"] = whole_number(run["seed"], "seed")
    return refuse_idle_limits(loop_options(taken_by(LoopOptions, keywords))), run


def refuse_bounds(keywords: Mapping[str, Any], what: str) -> None:
    if keywords.get("bounds"):
        raise OptionError(f"The table of {what} has no bounds. Leave out {option('bounds', True)}.")
