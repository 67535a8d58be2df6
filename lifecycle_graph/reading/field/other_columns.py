"""Warnings of further columns in a census that would change its rates, if they were used."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...models.sample import DIED
from ...stages.labels import GROUPING
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.types import Indices
from .records import Records, bare_name

_TALLY = re.compile(
    r"(?:n|no|num|number|count|total)(?:of)?"
    r"(?:ind|inds|indiv\w*|plants|animals|trees|birds|obs|cases)|abundance|tally"
)
# For each kind of column name, the values that mean death.
_DEATHS = {
    r"(?:surv|survived?|survival|alive|status)(?:next|t?(?:plus)?1)?": "0|n|no|f|false|dead|died",
    "dead|died|death|mort|mortality": "1|y|yes|t|true|dead|died",
}


def deaths_elsewhere(
    records: Records, others: Sequence[str], members: Indices, fates: Indices
) -> Iterator[str]:
    """Many censuses keep survival in a column of its own."""
    for name in others:
        for heading, death in _DEATHS.items():
            if not re.fullmatch(heading, bare_name(name)):
                continue
            texts, codes = records.coded(records.header.index(name))
            deadly = np.array([bool(re.fullmatch(death, text.casefold())) for text in texts])
            if len(rows := members[deadly[codes[members]] & (fates != DIED)]):
                yield (
                    f"The column '{name}' seems to mark a death in "
                    f"{count(len(rows), 'row')} whose fate is not death, first in row "
                    f"{records.lines[rows[0]]}. If they died, write 'dead' as their fate."
                )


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
