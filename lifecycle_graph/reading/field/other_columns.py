"""Warnings of further columns in a census that would change its rates, if they were used."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...models.sample import DIED
from ...stages.labels import GROUPING
from ...text.lists import quoted
from ...text.option_names import option
from ...values.types import Indices
from ..cells import is_missing
from .census_columns import Columns
from .records import Records, bare_name
from .transitions import LAST, NO, Conflict

_TALLY = re.compile(
    r"(?:n|no|num|number|count|total)(?:of)?"
    r"(?:ind|inds|indiv\w*|plants|animals|trees|birds|obs|cases)|abundance|tally"
)
# For each kind of column name, the values that mean death.
_DEATHS = {
    r"(?:is)?(?:surv\w*|alive|live|status|fate|condition)(?:next|t?(?:plus)?1)?": NO,
    r"(?:is)?(?:dead|died|death|mort|mortality)(?:next|t?(?:plus)?1)?": "1|y|yes|t|true|dead|died",
}


def death_words(name: str) -> str:
    """A pattern of the values that would mean death in a column, if its name suggests any."""
    bare = bare_name(name)
    words = next((words for heading, words in _DEATHS.items() if re.fullmatch(heading, bare)), "")
    return "" if bare.startswith("survey") else words


def deaths_elsewhere(
    records: Records, columns: Columns, others: Sequence[str], starts: Indices, fates: Indices
) -> list[Conflict]:
    """Many censuses keep survival in a column of its own, which the user has not named."""
    conflicts = []
    for name in others if columns.alive_next is None and not columns.dead else ():
        if not (words := death_words(name)):
            continue
        texts, codes = records.coded(records.header.index(name))
        deadly = np.array([bool(re.fullmatch(words, text.casefold())) for text in texts])
        if not deadly.any():
            continue
        remedy = option("dead", f"{name}={texts[deadly.argmax()]}")
        found_dead = columns.fate is None and (starts[deadly[codes]] < 0).mean() > 0.5
        if words == NO and not found_dead and sum(not is_missing(text) for text in texts) < 3:
            remedy = option("alive_next", name)
        marked = deadly[codes] & (starts != DIED if found_dead else (starts >= 0) & (fates != DIED))
        marked &= (fates != LAST) | found_dead
        if found_dead and (fates == DIED).any():
            continue
        what = f"The column '{name}' seems to mark a death in {{rows}} whose fate is not death."
        conflicts.append(Conflict(marked, f"{what} If they died, give {remedy}."))
        if columns.fate is not None:
            spared = (
                (starts >= 0) & (fates == DIED) & ~deadly[codes] & records.missing(columns.fate)
            )
            what = f"The column '{name}' marks no death in {{rows}} that count as dead."
            conflicts.append(Conflict(spared, f"{what} If it is right, give just {remedy}."))
    return conflicts


def counts_elsewhere(
    records: Records, unused: Sequence[str], starts: Indices, fates: Indices
) -> Iterator[str]:
    """By a column's name, or because no two rows have the same stage and fate."""
    names = [name for name in unused if _TALLY.fullmatch(bare_name(name))]
    pairs = starts * (int(np.ptp(fates)) + 1) + fates if len(fates) else fates
    if not names and len(np.unique(pairs)) == len(pairs) > len(np.unique(starts)):
        texts = {name: records.coded(records.header.index(name)).texts for name in unused}
        whole = (name for name in unused if all(map(str.isdecimal, texts[name])))
        names = [name for name in whole if bare_name(name) not in GROUPING]
    if names:
        yield (
            f"Each row was taken as one individual. If {quoted(names, last='or')} says how many a "
            f"row stands for, name it with {option('count')}."
        )
