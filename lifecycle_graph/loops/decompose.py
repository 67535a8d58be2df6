"""Run a method on a flow, and check the result by rebuilding every arc."""

from ..errors import NoLoopsError, NumericalError
from ..flow.batches import Batches
from ..flow.flow import Flow
from ..flow.node_totals import TOLERANCE
from ..text.option_names import option
from ..values.types import Progress
from .loop_list import LoopList, ranking
from .methods import METHODS
from .options import LoopOptions
from .split import Split
from .standard_errors import deviations
from .steps import Steps, steps_of


def decompose(
    flow: Flow,
    balanced: Flow,
    options: LoopOptions,
    batches: Batches | None = None,
    progress: Progress | None = None,
) -> LoopList:
    """`batches` holds each arc's elasticity in each batch of a stochastic run, for its errors."""
    if not len(balanced.values):
        raise NoLoopsError("The arcs that carry elasticity form no loop. Check the entries.")
    method = METHODS[options["method"]]
    used = balanced if method.needs_balance else flow
    split = method.split(used, options, progress)
    moved = None
    if used is balanced:
        steps = split.steps or steps_of(balanced, split.paths, split.against)
        _verify(balanced, steps, split)
        if batches is not None:
            canonical = options["method"] == "canonical"
            moved = deviations(balanced, steps, split.values, batches.values, canonical)
    lengths = [len(path) - 2 * len(split.against.get(path, ())) for path in split.paths]
    elasticities = split.values * lengths / flow.period
    order = ranking(elasticities)
    return LoopList(
        flow,
        balanced,
        options["method"],
        [split.paths[index] for index in order],
        split.values[order],
        elasticities[order],
        split.against,
        split.threshold,
        split.limit,
        batches,
        None if moved is None else moved[:, order],
    )


def _verify(flow: Flow, steps: Steps, split: Split) -> None:
    excess = steps.rebuild(split.values, len(flow.values)) - flow.values
    wrong = abs(excess) if split.threshold is None else excess
    if not wrong.max() <= TOLERANCE:
        raise NumericalError(
            f"The loops miss the elasticity of {flow.arc_name(int(wrong.argmax()))} by "
            f"{wrong.max():.2g}, so they are not reported. Try {option('method', 'widest-first')}."
        )
