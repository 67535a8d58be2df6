"""The offspring of each record: from columns named after stages, or from formulas in columns."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import FileError, OptionError
from ...models.formulas import NAME, Formula
from ...stages.labels import simplified
from ...stages.runs import items_of
from ...text.lists import quoted
from ...text.option_names import option
from ...values.types import Array
from ..options import ReadOptions
from ..selection import column_named, same

Values = Callable[[str], Array]
"""A column's numbers, by its name."""


def offspring_formulas(
    stages: Sequence[str], columns: Collection[str], options: ReadOptions, ordered: bool = True
) -> dict[int, list[str]]:
    """By the stage that offspring enter: formulas or columns, which add up."""
    found = {
        index: [name]
        for index, stage in enumerate(stages)
        for name in columns
        # R's read.csv turns "seed 1" into "seed.1".
        if same(name, stage) or (re.fullmatch(r"[\w.]+", name) and _alike(name, stage, stages))
    }
    return found | stage_formulas(stages, options["offspring"], "offspring", ordered)


def stage_formulas(
    stages: Sequence[str], stated: Mapping[str, Any] | None, keyword: str, ordered: bool
) -> dict[int, list[str]]:
    """A stage is given by name or, if they have an order of their own, by position from 1."""
    found = {}
    for stage, formulas in (stated or {}).items():
        named = [at for at, name in enumerate(stages) if same(name, str(stage))]
        named += [at for at in range(len(stages)) if ordered and str(stage) == str(at + 1)]
        if not named:
            raise OptionError(
                f"The {keyword} are {stage!r}, but the stages are {quoted(stages, 20)}. Correct "
                f"it or, if no such individual was followed, list it in {option('stages')}."
            )
        found[named[0]] = list(map(str, items_of(formulas)))
    return found


def _alike(name: str, stage: str, stages: Sequence[str]) -> bool:
    return simplified(name) == simplified(stage) and (
        list(map(simplified, stages)).count(simplified(stage)) == 1
    )


def evaluated(text: str, columns: Collection[str], values: Values, size: int) -> Array:
    if whole := [name for name in columns if same(name, text)]:
        return values(whole[0])
    # A name that a formula cannot hold, with or without backticks, gets a stand-in.
    awkward = sorted((n for n in columns if not re.fullmatch(NAME, n)), key=len, reverse=True)
    stand_ins = {f"column_{at}": n for at, n in enumerate(awkward) if re.search(r"[^\W\d]", n)}
    plain = text.replace("`", "")
    for stand_in, name in stand_ins.items():
        plain = re.sub(rf"(?i)(?<![\w.]){re.escape(name)}(?![\w.])", stand_in, plain)
    formula = Formula(plain, option("offspring").rstrip("="))
    names = sorted(formula.names)
    if not names:
        raise OptionError(f"The offspring {text!r} name no column. Use {quoted(columns, 20)}.")
    table = np.column_stack([values(stand_ins.get(n) or column_named([columns], n)) for n in names])
    distinct, codes = np.unique(table, axis=0, return_inverse=True)
    results = [formula.evaluate(dict(zip(names, row, strict=True)))[0] for row in distinct.tolist()]
    if min(results, default=0) < 0:
        raise FileError(f"The offspring {text!r} are negative for some records. Correct it.")
    return np.array(results)[codes.reshape(size)]


def described(stages: Sequence[str], formulas: dict[int, list[str]]) -> tuple[str, ...]:
    return tuple(f"offspring '{stages[i]}' = {' + '.join(texts)}" for i, texts in formulas.items())
