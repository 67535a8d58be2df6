"""Contributions in draws of the models, for their sampling intervals."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import ModelError, OptionError, placed
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...models.base import BaseModel
from ...models.draws import Draws, Parts, is_uncertain
from ...text.lists import listing, quoted
from ...text.option_names import option
from ..intervals.options import SamplingOptions, draws_wanted
from ..intervals.sampling import draws_of, faulty, in_parts, interval_name
from .path_integral import FOR_DRAWS, SplitDifference, split_difference

FOR_INTERVALS = ("offspring_sample_size", "draws", "level", "seed", "resample")


def sources_of(
    models: Mapping[str, BaseModel], options: SamplingOptions, stated: Mapping[str, Any]
) -> tuple[dict[str, Draws], list[str]]:
    certain = [name for name, model in models.items() if not is_uncertain(model)]
    if not draws_wanted(options):
        return {}, []
    if certain:
        if idle := [key for key in FOR_INTERVALS if key in stated]:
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


def drawn_differences(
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
