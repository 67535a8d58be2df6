"""What many populations say together: the variance of λ, and the effects of sites and years."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from ...models.base import BaseModel
from ...models.stochastic import mean_model
from ...reading.selection import column_named, value_text
from ...text.lists import listing
from ...text.option_names import option
from ...values.types import Array
from ..comparison.named_models import mean_of
from .result import Contrast, Variance
from .rows import Difference, Namer, weighted

INTERACTION = "interaction"


def variance_of(differences: Sequence[Difference], mean: BaseModel, namer: Namer) -> Variance:
    """The covariances of the contributions with the whole difference add up to its variance."""
    totals = np.array([difference.total for difference in differences])
    weights = (totals - totals.mean()) / (len(totals) - 1)
    split = weighted([difference._replace(drawn=None) for difference in differences], weights)
    notes: tuple[str, ...] = ()
    if any(difference.drawn for difference in differences):
        notes = ("This variance includes the sampling error of each model, and has no intervals.",)
    return Variance(model=mean, notes=notes, **namer.fields("variance", split))


def cells_of(models: Mapping[str, BaseModel], by: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """Each model's values in some columns of its metadata."""
    keys = [column_named((m.metadata for m in models.values()), column) for column in by]
    return {
        name: tuple(value_text(m.metadata.get(key)) for key in keys) for name, m in models.items()
    }


def table_fault(cells: Mapping[str, tuple[str, ...]], by: Sequence[str]) -> str:
    """Why they are no full table; nothing if they are."""
    values = [list(dict.fromkeys(side)) for side in zip(*cells.values(), strict=True)]
    seen = Counter(cells.values())

    def worded(cell: Sequence[str]) -> str:
        return " with ".join(f"{column} {value}" for column, value in zip(by, cell, strict=True))

    if missing := [worded(cell) for cell in product(*values) if cell not in seen]:
        return (
            f"The effects of {listing(by)} need a full table, and there is no model of "
            f"{listing(missing, last='or')}. Leave out that {by[0]} or {by[1]} with "
            f"{option('select')}."
        )
    if twice := [worded(cell) for cell, times in seen.items() if times > 1]:
        return (
            f"The effects of {listing(by)} need one model in each cell, and {twice[0]} has several."
        )
    return ""


def effects_of(
    contrasts: Sequence[Contrast],
    differences: Sequence[Difference],
    cells: Sequence[tuple[str, ...]],
    by: Sequence[str],
    namer: Namer,
) -> dict[str, tuple[Contrast, ...]]:
    """A site's effect is its mean less the overall mean, a year's likewise; the rest interacts."""
    overall = np.full(len(cells), 1 / len(cells))
    rates = np.array([contrast.growth_rate for contrast in contrasts])
    of_logs = contrasts[0].means is not None

    def mean_rate(weights: Array) -> float:
        return float(np.exp(weights @ np.log(rates)) if of_logs else weights @ rates)

    def sharing(side: int, value: str) -> Array:
        members = np.array([cell[side] == value for cell in cells])
        return np.asarray(members / members.sum())

    def effect(name: str, own: Array, expected: Array, against: str) -> Contrast:
        members = [mean_model(contrasts[at].model) for at in np.flatnonzero(own).tolist()]
        return Contrast(
            name=name,
            reference_name=against,
            model=mean_of(members, name),
            reference=contrasts[0].reference,
            growth_rate=mean_rate(own),
            reference_growth_rate=mean_rate(expected),
            **namer.fields(name, weighted(differences, own - expected)),
        )

    effects = {
        column: tuple(
            effect(value, sharing(side, value), overall, "the mean")
            for value in dict.fromkeys(cell[side] for cell in cells)
        )
        for side, column in enumerate(by)
    }
    additive = (sharing(0, first) + sharing(1, second) - overall for first, second in cells)
    effects[INTERACTION] = tuple(
        effect(contrast.name, own, expected, f"its {by[0]} and {by[1]}")
        for contrast, own, expected in zip(contrasts, np.eye(len(cells)), additive, strict=True)
    )
    return effects
