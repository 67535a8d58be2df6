"""The loops of several models in one table."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack, overload

from ...errors import ModelError, placed
from ...flow.places import places_in
from ...models.matching import require_same_stages, steps_in_years
from ...stages.labels import cycle_start
from ...text.option_names import option
from ...values.options import spelled_out
from ..growth.flow_result import FlowResult
from ..growth.options import AnalysisOptions
from ..pathways.merged import Merged
from ..pathways.options import PathwayOptions, as_each_knows, split_off_pathways
from ..pathways.pathways import pathways_of
from .comparison import Comparison
from .named_models import matched_items, named_models, result_of
from .pathway_comparison import PathwayComparison


class CompareOptions(AnalysisOptions, PathwayOptions, total=False):
    pass


@overload
def compare(
    models: Iterable[Any] | Mapping[Any, Any],
    *,
    merge: Any = None,
    **options: Unpack[AnalysisOptions],
) -> Comparison[Any]: ...
@overload
def compare(
    models: Iterable[Any] | Mapping[Any, Any],
    *,
    merge: Any = None,
    **options: Unpack[CompareOptions],
) -> PathwayComparison: ...
@spelled_out
def compare(
    models: Iterable[Any] | Mapping[Any, Any],
    *,
    merge: Any = None,
    **options: Unpack[CompareOptions],
) -> Comparison[Any] | PathwayComparison:
    """Set the loops, groups or lives of several sites, years or species side by side.

    Parameters
    ----------
    models : list, or dict by name
        Models, matrices, files or results. To compare single loops they need the same stages. For
        groups and lives they do not, and a place in a group need not be in every model.
    merge : int, str or dict, optional
        Classes of stages for every model, as for `Analysis.merge`.
    **options

    Returns
    -------
    Comparison or PathwayComparison
        The second if groups or lives are asked for.

    Examples
    --------
    >>> sites = compare({"wet": [[0, 2], [0.25, 0.5]], "dry": [[0, 1], [0.25, 0]]})
    >>> [(row.loop.name, [round(e, 2) for e in row.elasticities]) for row in sites.rows()]
    [('1 → 2 → 1', [0.67, 1.0]), ('2 → 2', [0.33, 0.0])]
    """
    items = matched_items(named_models(models))
    if len(items) < 2:
        raise ModelError("Give at least two models to compare.")
    wanted, solving = split_off_pathways(options)
    results: dict[str, FlowResult] = {}
    for name, item in items.items():
        with placed(f"In '{name}'"):
            if isinstance(item, Merged) and not solving and merge is None:
                results[name] = item
                continue
            result = result_of(item, solving)
            results[name] = result if merge is None else result.merge(merge)
    if any(wanted.values()):
        return _by_pathways(results, wanted)
    first = next(iter(results.values())).names
    for name, names in ((name, result.names) for name, result in results.items()):
        if names.periodic and len(names.phases) == len(first.phases):
            with placed(f"In '{name}'"):
                if cycle_start(names.phases, first.phases, strictly=True):
                    raise ModelError(
                        f"Begin its cycle with '{first.phases[0]}', as the first model does."
                    )
    require_same_stages(
        {name: result.names for name, result in results.items()},
        f"Give both the same stages, or compare them by {option('groups', 'type')} "
        f"or {option('lives', 'age')}.",
    )
    return Comparison({name: result.loops for name, result in results.items()}, results)


def _by_pathways(results: Mapping[str, FlowResult], wanted: PathwayOptions) -> PathwayComparison:
    narrowed, notes = as_each_knows(
        wanted, {n: places_in(r.solution.flow) for n, r in results.items()}
    )
    pathways = {}
    for name, result in results.items():
        with placed(f"In '{name}'"):
            pathways[name] = pathways_of(result, narrowed[name])
    notes += steps_in_years({name: result.solution.model for name, result in results.items()})[1]
    return PathwayComparison(results, pathways, tuple(notes))
