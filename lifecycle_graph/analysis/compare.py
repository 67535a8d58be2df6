"""The loops of several models in one table."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from ..errors import ModelError, placed
from ..keywords import spelled_out
from ..loops.options import LoopOptions
from ..names import Names, distinct
from ..wording import quoted
from .analyse import analyse
from .comparison import Comparison
from .deterministic import Analysis
from .options import AnalysisKeywords, RunOptions


@spelled_out(LoopOptions, RunOptions)
def compare(
    models: Iterable[Any] | Mapping[Any, Any], **options: Unpack[AnalysisKeywords]
) -> Comparison[Analysis]:
    """Set the loops of several sites, years or treatments side by side.

    Parameters
    ----------
    models : list, or dict by name
        Models, matrices or results, all with the same stages.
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
    if not isinstance(models, Mapping):
        items = list(models)
        titles = [getattr(item, "title", "") or f"model {i}" for i, item in enumerate(items, 1)]
        models = dict(zip(distinct(list(map(str, titles))), items, strict=True))
    if len(models) < 2:
        raise ModelError("Give at least two models to compare.")
    results: dict[str, Analysis] = {}
    for name, item in models.items():
        with placed(f"In '{name}'"):
            result = item if isinstance(item, Analysis) else analyse(item, **options)
        first_name, first = next(iter(results.items()), (name, result))
        if result.names.stages != first.names.stages:
            raise ModelError(
                f"'{name}' has {_stages(result.names)}, but '{first_name}' has "
                f"{_stages(first.names)}. To compare them, give both the same stages in one order."
            )
        results[str(name)] = result
    return Comparison({name: result.loops for name, result in results.items()}, results)


def _stages(names: Names) -> str:
    return f"the stages {quoted(map(names.node, names.nodes), 12)}"
