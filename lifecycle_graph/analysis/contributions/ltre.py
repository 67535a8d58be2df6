"""`ltre`: which arcs, loops and pathways explain a difference in λ."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from ...elasticity.stacks import solve_stack
from ...errors import ModelError, NoLoopsError, OptionError, TiedComponentsError, placed, warn
from ...loops.shared import SharedLoops
from ...loops.steps import Path
from ...models import BaseModel
from ...models.draws import Draws, stated_draws
from ...models.matching import matched, require_one_step
from ...models.stochastic import mean_model
from ...stages.names import distinct
from ...text.lists import count
from ...text.option_names import option
from ...values.options import spelled_out
from ...values.types import Array
from ..comparison.named_models import mean_of, named_models
from ..growth.analyse import analyse
from ..growth.analysis import Analysis
from ..intervals.options import SamplingOptions, draws_wanted, sampling_options
from ..intervals.sampling import (
    leading,
    model_in,
    with_sample_size,
)
from ..pathways.group_notes import (
    group_notes,
)
from ..pathways.options import GroupOptions, groupings, split_off_pathways
from .drawn import FOR_INTERVALS, drawn_differences, sources_of
from .path_integral import (
    EXACT,
    SplitDifference,
    by_parameter,
    classical,
    split_difference,
    ties_throughout,
    weighted_sum,
)
from .populations import cells_of, effects_of, table_fault, variance_of
from .random_years import costs_of
from .result import Contrast, Contribution, Contributions
from .rows import Difference, Namer

_OTHER_DIFFERENCES = "other differences"


class LtreOptions(SamplingOptions, GroupOptions, total=False):
    pass


@spelled_out
def ltre(
    *models: Any,
    against_mean: bool = False,
    by: str | Sequence[str] = (),
    steps: int | None = None,
    **options: Unpack[LtreOptions],
) -> Contributions:
    """Split differences in λ exactly among arcs, phases, loops, groups and shared parameters.

    This is a life table response experiment. If every model knows its data, as one from a census
    does, the contributions get sampling intervals; `draws=0` does without them. In random years
    the difference is in log λs, and each part is split into means and variation.

    Parameters
    ----------
    *models : model, matrix, result or path
        The reference and then the others, all with the same stages. Or one list or dict of them.
    against_mean : bool
        Set every model against the mean of them all, and split the variance among them too.
    by : str or sequence of str, optional
        With `against_mean`: two keys of the models' metadata, such as ("site", "year"), whose
        effects and interaction are wanted. If every model has just the same two, they are used.
    steps : int, optional
        How many random years to simulate, as for `analyse`.
    **options

    Returns
    -------
    Contributions

    References
    ----------
    Caswell (2001), Matrix Population Models, chapter 10, has the classical values.

    Examples
    --------
    >>> (contrast,) = ltre([[1.2, 0], [0.3, 0.5]], [[0.4, 0], [0.3, 0.9]])
    >>> [(loop.name, round(loop.contribution, 4)) for loop in contrast.loops]
    [('1 → 1', -0.4667), ('2 → 2', 0.1667)]
    """
    wanted, rest = split_off_pathways(options)
    if wanted["lives"]:
        raise OptionError(f"Contributions are not split by {option('lives')}. Use groups of loops.")
    sampling = sampling_options(rest, may_be_none=True)
    named = _checked(models, sampling)
    random = any(model.has_random_years for model in named.values())
    _refuse_idle(random, rest, steps, bool(by), against_mean)
    means = {name: mean_model(model) for name, model in named.items()}
    every = list(means.values())
    split = all(model.is_split for model in every)
    reference_name = "the mean" if against_mean else next(iter(named))
    reference = mean_of(every, "Mean") if against_mean else named[reference_name]
    others = list(named)[0 if against_mean else 1 :]
    sources, notes = ({}, []) if random else sources_of(named, sampling, rest)
    loops = _shared_loops(every, sources, split, int(sampling["max_cycles"]))
    namer = Namer(loops, list(map(loops.rule, groupings(wanted))), sampling["level"])
    notes += group_notes(every, loops, groupings(wanted))
    drawn, lost = drawn_differences(
        sources, others, against_mean, split, loops, namer.rules, sampling
    )
    if lost:
        notes.append(f"{count(lost, 'draw')} with a negative rate left out.")
    costs, said = costs_of(named, namer, steps, sampling) if random else ({}, [])
    weights = [1 / len(named)] * len(named) if against_mean else np.eye(len(named))[0]
    usual = weighted_sum(list(costs.values()), weights) if costs else None
    contrasts, differences = [], []
    for name in others:
        exact = _exact(
            (reference_name, mean_model(reference)), (name, means[name]), split, namer, random
        )
        variation = weighted_sum([usual, costs[name]], [1, -1]) if usual else None
        differences.append(Difference(exact, drawn.get(name), variation))
        rates = _growth_rate(named[name], costs.get(name)), _growth_rate(reference, usual)
        contrasts.append(
            _contrast(name, named[name], reference_name, reference, rates, differences[-1], namer)
        )
    if not loops.complete or len(loops.paths) > loops.flow.nullity:
        notes.append(
            "The arcs' contributions are unique. The loops' are those of the canonical split."
        )
    if random and against_mean:
        notes.append(
            "The reference has the mean of the mean matrices, and the mean cost of variation."
        )
    result = Contributions(
        tuple(contrasts),
        draws_wanted(sampling) if sources else 0,
        sampling["level"],
        (*notes, *said),
        named,
    )
    return _with_all_together(result, differences, by, namer) if against_mean else result


def _refuse_idle(
    random: bool, stated: Mapping[str, Any], steps: int | None, by: bool, against_mean: bool
) -> None:
    idle = [key for key in (*FOR_INTERVALS, "sample_size") if stated.get(key) and key != "seed"]
    if random and idle:
        raise OptionError(
            f"There are no sampling intervals in random years. Leave out {option(idle[0])}."
        )
    if steps is not None and not random:
        raise OptionError(f"{option('steps')} is for models in random years, and these are not.")
    if by and not against_mean:
        raise OptionError(f"The effects of two columns need {option('against_mean', True)}.")


def _shared_loops(
    models: Sequence[BaseModel], sources: Mapping[str, Draws], split: bool, limit: int
) -> SharedLoops:
    arcs = stated_draws(models, split).arcs
    for source in sources.values():
        arcs = [ours | theirs for ours, theirs in zip(arcs, source.arcs, strict=True)]
    loops = SharedLoops(models[0].names, arcs, limit, lambda: _largest(models, limit))
    if not len(loops.flow.values):
        raise NoLoopsError("None of the models has a loop, so λ is 0 in all. Check their arcs.")
    return loops


def _exact(
    start: tuple[str, BaseModel],
    end: tuple[str, BaseModel],
    split: bool,
    namer: Namer,
    of_logs: bool,
) -> SplitDifference:
    if ties_throughout(start[1], end[1]):
        raise TiedComponentsError(
            f"Between '{start[0]}' and '{end[0]}', separate parts of the life cycle tie for λ, so "
            "its change has no single cause. Give one part's stages alone."
        )
    first, last = (stated_draws([model], split).take(0, 1).phases for _, model in (start, end))
    return split_difference(first, last, namer.loops, namer.rules, EXACT, of_logs)


def _growth_rate(model: BaseModel, cost: SplitDifference | None) -> float:
    rate = solve_stack([matrix.rates[None] for matrix in mean_model(model).matrices]).growth_rates
    return float(rate[0] * np.exp(-cost.differences.mean() if cost else 0))


def _contrast(
    name: str,
    model: BaseModel,
    reference_name: str,
    reference: BaseModel,
    rates: tuple[float, float],
    difference: Difference,
    namer: Namer,
) -> Contrast:
    fields, midpoint = (
        ({}, None) if difference.variation else _of_fixed_years(reference, model, difference)
    )
    return Contrast(
        name=name,
        model=model,
        reference_name=reference_name,
        reference=reference,
        growth_rate=rates[0],
        reference_growth_rate=rates[1],
        **fields,
        **namer.fields(name, difference, midpoint),
    )


def _of_fixed_years(
    reference: BaseModel, model: BaseModel, difference: Difference
) -> tuple[dict[str, Any], list[Array] | None]:
    """The parameters' contributions and the classical values."""
    notes, residual = [], None
    try:
        parameters, others = by_parameter(reference, model)
    except ModelError as error:
        parameters, others = {}, 0.0
        notes.append(f"Parameters have no contributions here: {error}.")
    if abs(others) > 1e-12:
        parameters[_OTHER_DIFFERENCES] = others
    if (midpoint := classical(reference, model)) is None:
        notes.append("There are no classical values, since parts tie for λ at the midpoint.")
    else:
        residual = difference.total - float(sum(matrix.sum() for matrix in midpoint))
    rows = {key: Contribution(key, value) for key, value in parameters.items()}
    return {"parameters": rows, "residual": residual, "notes": tuple(notes)}, midpoint


def _with_all_together(
    result: Contributions, differences: Sequence[Difference], by: Any, namer: Namer
) -> Contributions:
    result = replace(result, variance=variance_of(differences, result[0].reference, namer))
    keys = {tuple(model.metadata) for model in result.models.values()}
    by = (by.split(",") if isinstance(by, str) else by) or (
        keys.pop() if len(keys) == 1 and len(min(keys)) == 2 else ()
    )
    if not (by := [column.strip() for column in by]):
        return result
    if len(by) != 2:
        raise OptionError(f"Give {option('by')} two columns, such as site and year.")
    cells = cells_of(result.models, by)
    if fault := table_fault(cells, by):
        warn(fault)
        return replace(result, notes=(*result.notes, fault))
    return replace(
        result, effects=effects_of(result.contrasts, differences, list(cells.values()), by, namer)
    )


def _is_several(argument: Any) -> bool:
    """A dict, or a list of anything but the rows of one matrix."""
    if (
        isinstance(argument, np.ndarray)
        or not isinstance(argument, Sequence)
        or isinstance(argument, str)
    ):
        return isinstance(argument, Mapping) or getattr(argument, "ndim", 0) == 3
    return any(isinstance(item, BaseModel | Analysis) or np.ndim(item) != 1 for item in argument)


def _checked(arguments: Sequence[Any], options: SamplingOptions) -> dict[str, BaseModel]:
    items: dict[str, Any] = {}
    if any(isinstance(argument, Mapping) for argument in arguments):
        for argument in arguments:
            found = named_models(argument if _is_several(argument) else [argument])
            items = dict(
                zip(distinct([*items, *found]), [*items.values(), *found.values()], strict=True)
            )
    else:
        items = named_models([m for a in arguments for m in (a if _is_several(a) else [a])])
    if len(items) < 2:
        raise ModelError(
            "Give at least two models: the reference, and then the others. One table is divided "
            f"into several with {option('by')}."
        )
    models = {}
    for name, item in items.items():
        with placed(f"In '{name}'"):
            models[name] = model_in(item, "Contributions", random_years=True)
    require_one_step(models, "the λs cannot be compared")
    models = matched(models, "Contributions need the same phases and stages in every model.")
    if len({(model.dormant, tuple(model.patches)) for model in models.values()}) > 1:
        raise ModelError("The models differ in their dormant stages or patches. Mark all alike.")
    for name, model in models.items():
        with placed(f"In '{name}'"):
            models[name] = with_sample_size(model, options["sample_size"])
    return models


def _largest(models: Sequence[BaseModel], limit: int) -> Iterator[Path]:
    for model in models:
        with suppress(NoLoopsError, TiedComponentsError):
            yield from leading(analyse(model, max_cycles=limit).loops.listed)
