"""`intervals`: draw many models, analyse each, and take percentiles."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from ...errors import NegativeValuesError, NoLoopsError, OptionError, placed, quietly, warn
from ...loops.options import DEFAULTS
from ...loops.shared import SharedLoops
from ...models import BaseModel, StochasticModel, as_model
from ...models.base import changed
from ...models.draws import Draws, draws_at, stated_draws
from ...models.matching import matched
from ...reading.field.frames import parameter_columns
from ...reading.sources import read, read_all
from ...text.lists import quoted
from ...text.option_names import option
from ...values.options import spelled_out
from ..comparison.named_models import matched_items, mean_of, named_models
from ..growth.analyse import analysed
from ..growth.options import USUAL_RUN
from ..pathways.options import PathwayOptions, groupings, split_off_pathways
from ..pathways.pathways import pathways_of
from .drawn_values import NEGATIVE, DrawnValues
from .options import SamplingOptions, draws_wanted, sampling_options
from .result import Intervals, SeveralIntervals
from .sampling import (
    draws_of,
    interval_name,
    leading,
    model_in,
    require_fixed_years,
    with_sample_size,
)
from .summary import summarised

_MANY_UNUSABLE = 0.05

_MOST_ROUTES = 30


class IntervalOptions(SamplingOptions, PathwayOptions, total=False):
    pass


@spelled_out
def intervals(
    model: Any,
    *,
    as_draws: bool = False,
    parameter_draws: Any = None,
    **options: Unpack[IntervalOptions],
) -> Any:
    """Say how well the data fix λ, the elasticities, the loops and the pathways.

    Many models are drawn: by weighting the individuals of a census, from sample sizes, or from the
    standard errors of parameters. Or you give the draws, such as a posterior sample.

    Parameters
    ----------
    model : Model, PeriodicModel or path
        Or a dict of them by name, such as `from_census` gives for several sites.
    as_draws : bool
        `model` is a stack or list of matrices or models, which are themselves the draws.
    parameter_draws : DataFrame, dict of columns, or path, optional
        A row of the parameters' values for each draw.
    **options

    Returns
    -------
    Intervals
        Or, for a dict of models, `SeveralIntervals`.

    Examples
    --------
    >>> import lifecycle_graph as lcg
    >>> teasel = intervals(lcg.example("teasel"), sample_size=100)
    >>> [round(end, 1) for end in teasel.growth_rate_interval]
    [2.1, 2.9]
    """
    wanted, rest = split_off_pathways(options)
    sampling = sampling_options(rest)
    if as_draws or parameter_draws is not None:
        idle = [
            k
            for k in ("sample_size", "offspring_sample_size", "draws", "seed", "resample")
            if rest.get(k)
        ]
        if idle or (as_draws and parameter_draws is not None):
            extra = option(idle[0] if idle else "parameter_draws")
            raise OptionError(f"You gave the draws, so nothing is drawn. Leave out {extra}.")
    if as_draws:
        return _of_stated_models(model, wanted, sampling)
    random = np.random.default_rng(int(sampling["seed"]))
    if not isinstance(model, Mapping):
        return _of_model(model, parameter_draws, wanted, sampling, random)
    found, items = {}, matched_items(named_models(model))
    routes = _leading_routes(items) if wanted["lives"] == "route" else []
    for name, item in items.items():
        with placed(f"In '{name}'"):
            found[name] = _of_model(item, parameter_draws, wanted, sampling, random, routes)
    return SeveralIntervals(found)


def _leading_routes(items: Mapping[str, Any]) -> list[tuple[str, ...]]:
    """Those that lead in one model are followed in all, so that their table has no false gaps."""
    routes: list[tuple[str, ...]] = []
    for name, item in items.items():
        with placed(f"In '{name}'"):
            lives = analysed(model_in(item, "Intervals"), DEFAULTS, USUAL_RUN).lives("route")
        routes += [life.route or () for life in lives[:_MOST_ROUTES]]
    return routes


def _of_model(
    item: Any,
    table: Any,
    wanted: PathwayOptions,
    options: SamplingOptions,
    random: np.random.Generator,
    routes: Sequence[tuple[str, ...]] = (),
) -> Intervals:
    item = read(item) if isinstance(item, str | os.PathLike) else item
    model = model_in(item, "Intervals")
    if table is None:
        model = with_sample_size(model, options["sample_size"])
        return _intervals(model, draws_of(model, options, random), wanted, options, routes)
    if not model.parameters:
        raise OptionError(f"{option('parameter_draws')} needs a model with formulas in parameters.")
    columns, unused = parameter_columns(table, list(model.parameters))
    draws = draws_at(model, columns, "of the parameters that were given")
    many = len(next(iter(columns.values())))
    if unused:
        draws = draws.noting(f"Columns that are no parameter: {quoted(unused, 20)}.")
    return _intervals(model, draws, wanted, options | {"draws": many}, routes)


def _of_stated_models(items: Any, wanted: PathwayOptions, options: SamplingOptions) -> Intervals:
    if isinstance(items, StochasticModel):
        items = [changed(items.mean(), matrices=year) for year in items.years]
    elif isinstance(items, str | os.PathLike):
        items = read_all(items)
    models, negative = {}, 0
    listed = [items] if isinstance(items, BaseModel) else items
    for position, item in enumerate(listed.values() if isinstance(listed, Mapping) else listed, 1):
        try:
            with quietly(), placed(f"In draw {position}"):
                models[f"draw {position}"] = model = as_model(item)
                require_fixed_years(model, "Intervals")
        except NegativeValuesError:
            negative += 1
    if len(models) < 2:
        raise OptionError(f"{option('as_draws', True)} needs many matrices: one for each draw.")
    ordered = list(matched(models, "Every draw needs the same stages.").values())
    mean = mean_of(ordered, f"Mean of {len(ordered):,} draws")
    draws = stated_draws(ordered, mean.is_split)
    return _intervals(mean, draws, wanted, options | {"draws": len(ordered)}, (), negative)


def _intervals(
    model: BaseModel,
    draws: Draws,
    wanted: PathwayOptions,
    options: SamplingOptions,
    routes: Sequence[tuple[str, ...]],
    negative: int = 0,
) -> Intervals:
    limit, progress, level = int(options["max_cycles"]), options["progress"], options["level"]
    estimate = analysed(model, DEFAULTS | {"max_cycles": limit}, USUAL_RUN | {"progress": progress})
    shared = SharedLoops(model.names, draws.arcs, limit, lambda: leading(estimate.loops.listed))
    # This refuses groups that cannot be followed, before any work on them.
    rules = list(map(shared.rule, groupings(wanted)))
    pathways = pathways_of(estimate, wanted)
    if (lives := pathways.lives) is not None and lives.by == "route":
        kept = [life for at, life in enumerate(lives) if at < _MOST_ROUTES or life.route in routes]
        rest = lives.unlisted + sum(life.elasticity for life in set(lives) - set(kept))
        pathways = pathways._replace(lives=replace(lives, rows=kept, unlisted=rest))
    values = DrawnValues(model, shared, rules, wanted["lives"], pathways.lives)
    values.unusable[NEGATIVE] = negative
    values.run(draws, draws_wanted(options), progress)
    many, lost = draws_wanted(options) + negative, values.unusable.total()
    if lost == many:
        raise NoLoopsError(f"No draw can be used: there are {values.reasons}. Check the data.")
    if lost > _MANY_UNUSABLE * many:
        warn(
            f"Of {many:,} draws there are {values.reasons}. Leaving them out biases the intervals."
        )
    if many * (1 - level) < 9.999:
        warn(f"{many:,} draws are too few to place the ends of a {interval_name(level)}. Use more.")
    return summarised(estimate, pathways, values, draws, many, options)
