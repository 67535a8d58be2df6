"""What a user can say about how files are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from ..errors import OptionError
from ..text.lists import quoted
from ..text.option_names import option
from ..values.options import refuse_unknown
from ..values.types import FilePath, Progress
from .field.options import CensusOptions, LifeTableOptions

LABELS = ("both", "columns", "rows", "none")

FOR_MATRICES = (
    "survival",
    "fecundity",
    "clonal",
    "column",
    "labels",
    "negative_as_zero",
    "next_generation",
)

Sources = FilePath | Sequence[FilePath]


@dataclass(frozen=True)
class ReadOptions(LifeTableOptions, CensusOptions):
    """How files are read.

    Parameters
    ----------
    select : int, str or sequence, optional
        Keep only some matrices: by position from 1, by name, or as "COLUMN=VALUE".
    survival, fecundity, clonal : path or sequence of paths, optional
        Files that hold those parts.
    sheet : str or int, optional
        One sheet of a workbook, by name or by position from 1.
    range : str, optional
        The cells that hold the matrix, such as "B4:F8".
    column : str, optional
        The column of a table that holds the rates or the matrices.
    labels : {"both", "columns", "rows", "none"}, optional
        Which sides have labels, if that is unclear.
    decimal : {".", ","}, optional
        The decimal mark, if that is unclear.
    delimiter : str, optional
        One character, "tab" or "space".
    encoding : str, optional
        Such as "cp1250", for text that is not UTF-8 or UTF-16.
    na_as_zero : bool
        Read NA as 0, not as a missing value.
    negative_as_zero : bool
        Read negative entries as 0. Some published matrices have a rounded -0.001.
    transpose : bool
        Read rows as "from".
    by : str or sequence, optional
        Make a model for each value of these columns, such as "site": a census is divided, and
        matrices are averaged.
    step : str or float, optional
        How long a time step or whole cycle is, such as "5 years".
    next_generation : bool
        It is the next-generation matrix of a disease, so its λ is called R₀.
    progress : callable, optional
        Called with (task, done, total) during long work.
    """

    select: Any = ()
    survival: Sources = ()
    fecundity: Sources = ()
    clonal: Sources = ()
    sheet: str | int | None = None
    range: str | None = None
    column: str | None = None
    labels: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    na_as_zero: bool = False
    negative_as_zero: bool = False
    transpose: bool = False
    by: str | Sequence[str] = ()
    step: str | float | None = None
    next_generation: bool = False
    progress: Progress | None = None

    @property
    def from_field(self) -> bool:
        return self.census or self.life_table

    @property
    def by_columns(self) -> list[str]:
        names = [self.by] if isinstance(self.by, str) else self.by
        return [part.strip() for name in names for part in name.split(",")]


class _TableKeywords(TypedDict, total=False):
    select: Any
    sheet: str | int | None
    range: str | None
    decimal: str | None
    delimiter: str | None
    encoding: str | None
    na_as_zero: bool
    by: str | Sequence[str]
    step: str | float | None
    progress: Progress | None


class CensusKeywords(_TableKeywords, total=False):
    transpose: bool
    stage: str | None
    fate: str | None
    count: str | None
    dead: Any
    offspring: Mapping[str, Any] | None
    stages: str | Sequence[Any]


class LifeTableKeywords(_TableKeywords, total=False):
    age: str | None
    survivorship: str | None
    yearly_survival: str | None
    births: str | None
    timing: str | None


class ReadKeywords(CensusKeywords, LifeTableKeywords, total=False):
    census: bool
    life_table: bool
    survival: Sources
    fecundity: Sources
    clonal: Sources
    column: str | None
    labels: str | None
    negative_as_zero: bool
    next_generation: bool


def read_options(keywords: Mapping[str, Any]) -> ReadOptions:
    refuse_unknown(keywords, ReadOptions.__dataclass_fields__, "files")
    for name, allowed in (("labels", LABELS), ("decimal", (".", ",")), ("timing", ("pre", "post"))):
        if keywords.get(name) not in (None, *allowed):
            raise OptionError(f"Give {name} as {quoted(allowed, last='or')}.")
    options = ReadOptions(**keywords)
    if options.census and options.life_table:
        raise OptionError(
            f"Give only one of {option('census', True)} and {option('life_table', True)}."
        )
    if not isinstance(options.offspring or {}, Mapping):
        raise OptionError("Give the offspring by stage, such as {'recruit': '0.05 * fruits'}.")
    for kind in (CensusOptions, LifeTableOptions):
        switch, *details = kind.__dataclass_fields__
        if not keywords.get(switch) and (idle := [key for key in details if keywords.get(key)]):
            raise OptionError(f"{option(idle[0])} needs {option(switch, True)}.")
    for key in FOR_MATRICES if options.from_field else ():
        if keywords.get(key):
            raise OptionError(f"{option(key)} is for matrices, not for field data. Leave it out.")
    return options
