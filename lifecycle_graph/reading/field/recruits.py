"""Recruits whose parents are not known, shared among those who could be."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...errors import FileError
from ...text.option_names import option
from ...values.types import Array, Indices
from .transitions import LAST, Conflict

if TYPE_CHECKING:
    import pandas as pd


class Shared(NamedTuple):
    offspring: dict[int, Array]
    """By the stage that they enter, each record's share."""
    conflicts: list[Conflict]


def shared_recruits(
    table: "pd.DataFrame",
    counts: Array,
    stages: Sequence[str],
    efforts: Mapping[int, Callable[[Indices], Array]],
    wanted: Indices,
) -> Shared:
    """Each census's new members of a stage go to the last one's individuals at the same place.

    `efforts` give some records' fruits, or the like. Only the censuses of `wanted` are worked out.
    """
    periods = int(table["census"].max()) + 2
    when, born = (
        (table["place"] * periods + table[key] + 1).to_numpy() for key in ("census", "born_after")
    )
    breeding = ((table["stage"] >= 0) & (table["fate"] != LAST) & ~table["asleep"]).to_numpy()
    parents = np.flatnonzero(breeding & np.isin(when, when[wanted]))
    size, shares, conflicts = int(when.max()) + 1, {}, []
    for stage, effort_of in efforts.items():
        new = (table["new"] & (table["born_as"] == stage)).to_numpy()
        if not new.any():
            raise FileError(
                f"No new individual is ever '{stages[stage]}', so {option('recruits')} has none to "
                "share out. A new one has a fate but no stage or, by its tag and year, no "
                "earlier record."
            )
        effort = np.zeros(len(table))
        effort[parents] = effort_of(parents)
        total, recruits = (
            np.bincount(when, effort * counts, size),
            np.bincount(born, new * counts, size),
        )
        rates = np.divide(recruits, total, np.zeros(size), where=total > 0)[when]
        if (unseen := table["recruits_unseen"].to_numpy() & (effort > 0)).any():
            seen = float((effort * counts)[~unseen].sum())
            rates[unseen] = recruits[total > 0].sum() / seen if seen else 0.0
            what = (
                "No newcomers can be seen after {rows}, so those get the mean rate of the others."
            )
            conflicts.append(Conflict(unseen, what))
        shares[stage] = effort * rates
        what = (
            f"The new '{stages[stage]}' in {{rows}} follow a census with no parents for them, so "
            "they are nobody's offspring, and λ is too low."
        )
        conflicts.append(Conflict(new & (total[born] == 0) & np.isin(born, when[wanted]), what))
    if efforts:
        others = (table["new"] & ~table["born_as"].isin(list(efforts))).to_numpy()
        what = (
            "Some are first seen in another stage, in {rows}, and are nobody's offspring. If they "
            f"are recruits too, repeat {option('recruits')} for their stage."
        )
        conflicts.append(Conflict(others & np.isin(born, when[wanted]), what))
    return Shared(shares, conflicts)
