"""The loops of several models in one table."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from ..errors import ModelError, placed
from ..keywords import spelled_out, taken_by
from ..loops.options import LoopOptions
from ..names import Names
from ..wording import quoted
from .comparison import Comparison
from .deterministic import Analysis
from .options import AnalysisKeywords, RunOptions
from .several import named_models, result_of


@spelled_out(LoopOptions, RunOptions)
def compare(
    models: Iterable[Any] | Mapping[Any, Any], **options: Unpack[AnalysisKeywords]
) -> Comparison[Analysis]:
    """Set the loops of several sites, years or treatments side by side.

    Parameters
    ----------
    models : list, or dict by name
        Models, matrices, files or results, all with the same stages.
    **options

    Returns
    -------
    Comparison

    Examples
    --------
    >>> sites = compare({"wet": [[0, 2], [0.25, 0.5]], "dry": [[0, 1], [0.25, 0]]})
    >>> [(row.loop.name, [round(e, 2) for e in row.elasticities]) for row in sites.rows()]
    [('1 → 2 → 1', [0.67, 1.0]), ('2 → 2', [0.33, 0.0])]
    """
    items = named_models(models)
    if len(items) < 2:
        raise ModelError("Give at least two models to compare.")
    splitting = taken_by(LoopOptions, options)
    results: dict[str, Analysis] = {}
    decompositions = {}
    for name, item in items.items():
        with placed(f"In '{name}'"):
            result = result_of(item, options)
            afresh = splitting and isinstance(item, Analysis)
            decompositions[name] = result.decompose(**splitting) if afresh else result.loops
        first_name, first = next(iter(results.items()), (name, result))
        if result.names.stages != first.names.stages:
            raise ModelError(
                f"'{name}' has {_stages(result.names)}, but '{first_name}' has "
                f"{_stages(first.names)}. To compare them, give both the same stages in one order."
            )
        results[name] = result
    return Comparison(decompositions, results)


def _stages(names: Names) -> str:
    return f"the stages {quoted(map(names.node, names.nodes), 12)}"
