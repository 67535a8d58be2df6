"""`ltre`: which arcs, loops and pathways explain a difference in λ."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Unpack

import numpy as np

from ...errors import ModelError, NoLoopsError, OptionError, TiedComponentsError, placed
from ...loops.rules import Rule, all_through
from ...loops.shared import SharedLoops
from ...loops.steps import Path
from ...models import BaseModel
from ...models.draws import Draws, Parts, is_uncertain, stated_draws
from ...models.matching import matched, require_one_step
from ...stages.names import distinct
from ...text.lists import count, listing, quoted
from ...text.option_names import option
from ...values.options import spelled_out
from ..comparison.named_models import mean_of, named_models
from ..growth.analyse import analyse
from ..growth.analysis import Analysis
from ..intervals.options import SamplingOptions, draws_wanted, sampling_options
from ..intervals.sampling import (
    draws_of,
    faulty,
    in_parts,
    interval_name,
    leading,
    model_in,
    with_sample_size,
)
from ..pathways.group_notes import overlap_notes, overlapping, shrinkage_arcs, type_notes
from ..pathways.options import GroupOptions, groupings, split_off_pathways
from .pair import Pair
from .path_integral import EXACT, FOR_DRAWS, SplitDifference, split_difference, ties_throughout
from .result import Contributions

_FOR_INTERVALS = ("offspring_sample_size", "draws", "level", "seed", "resample")


class LtreOptions(SamplingOptions, GroupOptions, total=False):
    pass


@spelled_out
def ltre(*models: Any, against_mean: bool = False, **options: Unpack[LtreOptions]) -> Contributions:
    """Split differences in λ exactly among arcs, phases, loops, groups and shared parameters.

    This is a life table response experiment. If every model knows its data, as one from a census
    does, the contributions get sampling intervals; `draws=0` does without them.

    Parameters
    ----------
    *models : model, matrix, result or path
        The reference and then the others, all with the same stages. Or one list or dict of them.
    against_mean : bool
        Set every model against the mean of them all.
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
    every = list(named.values())
    split = all(model.is_split for model in every)
    reference_name = "the mean" if against_mean else next(iter(named))
    if len({(model.dormant, tuple(model.patches)) for model in every}) > 1:
        raise ModelError("The models differ in their dormant stages or patches. Mark all alike.")
    reference = mean_of(every, "Mean") if against_mean else every[0]
    others = named if against_mean else dict(list(named.items())[1:])
    sources, notes = _sources(named, sampling, rest)
    arcs = stated_draws(every, split).arcs
    for source in sources.values():
        arcs = [ours | theirs for ours, theirs in zip(arcs, source.arcs, strict=True)]
    limit = int(sampling["max_cycles"])
    loops = SharedLoops(reference.names, arcs, limit, lambda: _largest(every, limit))
    if not len(loops.flow.values):
        raise NoLoopsError("None of the models has a loop, so λ is 0 in all. Check their arcs.")
    rules = [loops.rule(by) for by in groupings(wanted)]
    notes += _group_notes(every, loops, groupings(wanted))
    drawn, lost = _drawn(sources, list(others), against_mean, split, loops, rules, sampling)
    if lost:
        notes.append(f"{count(lost, 'draw')} with a negative rate left out.")
    contrasts = []
    for name, model in others.items():
        if ties_throughout(reference, model):
            raise TiedComponentsError(
                f"Between '{reference_name}' and '{name}', separate parts of the life cycle tie "
                "for λ, so its change has no single cause. Give one part's stages alone."
            )
        ends = (stated_draws([end], split).take(0, 1).phases for end in (reference, model))
        exact = split_difference(next(ends), next(ends), loops, rules, EXACT)
        pair = Pair(reference, model, loops, sampling["level"], exact, drawn.get(name))
        contrasts.append(pair.contrast(name, reference_name, rules))
    if not loops.complete or len(loops.paths) > loops.flow.nullity:
        notes.append(
            "The arcs' contributions are unique. The loops' are those of the canonical split."
        )
    draws = draws_wanted(sampling) if sources else 0
    return Contributions(tuple(contrasts), draws, sampling["level"], tuple(notes), named)


def _group_notes(
    models: Sequence[BaseModel], loops: SharedLoops, wanted: Sequence[Any]
) -> list[str]:
    flow, notes = loops.flow, []
    for by in wanted:
        if by == "type" and all(model.is_split for model in models):
            alive = sum(flow.per_arc([m.parts["survival"] for m in x.matrices]) for x in models)
            notes += type_notes(flow, shrinkage_arcs(flow, np.asarray(alive)), with_shares=False)
        elif isinstance(by, Mapping):
            rules = loops.rule(by), all_through(flow, by)
            taken, through = (
                {str(name): float(share.sum()) for name, share in loops.shares(rule, {}).items()}
                for rule in rules
            )
            notes += overlap_notes(overlapping(taken, through))
    return notes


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
            models[name] = model_in(item, "Contributions")
    require_one_step(models, "the λs cannot be compared")
    models = matched(models, "Contributions need the same phases and stages in every model.")
    for name, model in models.items():
        with placed(f"In '{name}'"):
            models[name] = with_sample_size(model, options["sample_size"])
    return models


def _sources(
    models: Mapping[str, BaseModel], options: SamplingOptions, stated: Mapping[str, Any]
) -> tuple[dict[str, Draws], list[str]]:
    certain = [name for name, model in models.items() if not is_uncertain(model)]
    if not draws_wanted(options):
        return {}, []
    if certain:
        if idle := [key for key in _FOR_INTERVALS if key in stated]:
            raise OptionError(
                f"{option(idle[0])} is for intervals, which need a census or "
                f"{option('sample_size')} "
                f"for {quoted(certain)}."
            )
        note = f"There are no intervals, since the data behind {quoted(certain)} are not known."
        return {}, [note] if len(certain) < len(models) else []
    random, sources = np.random.default_rng(int(options["seed"])), {}
    for name, model in models.items():
        with placed(f"In '{name}'"):
            sources[name] = draws_of(model, options, random)
    how = listing(dict.fromkeys(source.how for source in sources.values()), last="or")
    notes = [
        f"In brackets: the {interval_name(options['level'])}, from {draws_wanted(options):,} "
        f"independent draws {how}, seed {int(options['seed'])}."
    ]
    return sources, notes + list(
        dict.fromkeys(n for source in sources.values() for n in source.notes)
    )


def _largest(models: Sequence[BaseModel], limit: int) -> Iterator[Path]:
    for model in models:
        with suppress(NoLoopsError, TiedComponentsError):
            yield from leading(analyse(model, max_cycles=limit).loops.listed)


def _drawn(
    sources: Mapping[str, Draws],
    others: Sequence[str],
    against_mean: bool,
    split: bool,
    loops: SharedLoops,
    rules: Sequence[Rule],
    options: SamplingOptions,
) -> tuple[dict[str, SplitDifference], int]:
    """Each contrast in every draw, and the number of draws that were left out."""
    if not sources:
        return {}, 0
    found: dict[str, list[SplitDifference]] = {name: [] for name in others}
    lost = 0
    for first, last in in_parts(
        draws_wanted(options), 16 * loops.cells, "Analysing draws", options["progress"]
    ):
        taken = {name: source.take(first, last) for name, source in sources.items()}
        sound = ~np.any(
            [faulty(taken[name], source.arcs) for name, source in sources.items()], axis=0
        )
        lost += int((~sound).sum())
        if not sound.any():
            continue
        stacks: dict[str, list[Parts]] = {
            name: [
                {k: v[sound] for k, v in parts.items() if split or k == "rates"}
                for parts in drawn.phases
            ]
            for name, drawn in taken.items()
        }
        start = next(iter(stacks.values()))
        if against_mean:
            by_phase = zip(*stacks.values(), strict=True)
            start = [
                {k: np.mean([p[k] for p in phase], axis=0) for k in phase[0]} for phase in by_phase
            ]
        for name in others:
            found[name].append(split_difference(start, stacks[name], loops, rules, FOR_DRAWS))
    if lost == draws_wanted(options):
        raise ModelError("Every draw has a negative rate. Check the standard errors.")
    return {name: _joined(parts) for name, parts in found.items()}, lost


def _joined(parts: Sequence[SplitDifference]) -> SplitDifference:
    groups = [
        {name: np.concatenate([sums[name] for sums in grouping]) for name in grouping[0]}
        for grouping in zip(*(part.groups for part in parts), strict=True)
    ]
    differences, arcs, loops = (np.concatenate([part[at] for part in parts]) for at in range(3))
    return SplitDifference(differences, arcs, loops, groups)
