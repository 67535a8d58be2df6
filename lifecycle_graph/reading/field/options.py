"""What a user can say about a census or a life table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class CensusOptions:
    """How a census is read.

    Parameters
    ----------
    census : bool
        The table is a census: a row for each individual, with its stage and fate.
    stage : str, optional
        The column of stages, unless it has a usual name.
    fate : str, optional
        The column of stages a step later, or of death.
    count : str, optional
        The column that says how many like individuals a row stands for.
    dead : str or sequence, optional
        Fates that mean death, beside "dead" and "died".
    offspring : dict, optional
        For each stage that offspring enter, a column or a formula in columns, such as
        {"recruit": "0.05 * fruits"}. By default, any columns that are named after stages.
    stages : str or sequence, optional
        All the stages, from the youngest or smallest.
    """

    census: bool = False
    stage: str | None = None
    fate: str | None = None
    count: str | None = None
    dead: Any = ()
    offspring: Mapping[str, Any] | None = None
    stages: str | Sequence[Any] = ()


@dataclass(frozen=True)
class LifeTableOptions:
    """How a life table is read.

    Parameters
    ----------
    life_table : bool
        The table is a life table: a row for each age.
    age : str, optional
        The column of ages, unless it has a usual name.
    survivorship : str, optional
        The column of survivorship from birth, or of numbers alive.
    yearly_survival : str, optional
        In its place, the column of survival from each age to the next.
    births : str, optional
        The column of births per individual.
    timing : {"post", "pre"}, optional
        Whether the model counts just after breeding (the default) or just before. λ is the same.
    """

    life_table: bool = False
    age: str | None = None
    survivorship: str | None = None
    yearly_survival: str | None = None
    births: str | None = None
    timing: str | None = None
