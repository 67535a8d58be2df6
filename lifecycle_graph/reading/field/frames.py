"""`from_census` and `from_life_table`, which take DataFrames as well as files."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from ...errors import FileError, OptionError, placed, warn
from ...models import BaseModel, as_model
from ...text.lists import quoted
from ...values.options import spelled_out
from ...values.types import Array
from ..assemble import single
from ..entry import Entry
from ..formats.recognition import entries_in
from ..gathering import content
from ..options import (
    FromCensusOptions,
    FromLifeTableOptions,
    ReadOptions,
    read_options,
)
from ..selection import selected_from_field
from ..sources import as_described, read, read_all
from .parameter_tables import ParameterOptions
from .pooling import pooled_censuses
from .tables import field_entries


@spelled_out
def from_census(table: Any, **options: Unpack[FromCensusOptions]) -> Any:
    """Turn records of what became of individuals into a split model that remembers its data.

    The table has a row for each individual and census, a column for each census, or a stage and its
    fate side by side. Stages can be sizes, cut at `breaks`. Offspring are in columns named after
    the stages that they enter, or as `offspring` or `recruits` says. The model's `origin` accounts
    for every record. A square table of counts with a "dead" row works too.

    Parameters
    ----------
    table : DataFrame, dict of columns, or path
        The records.
    **options

    Returns
    -------
    Model
        Or, given `by`, a dict of them by name.

    Examples
    --------
    >>> stage = ["young"] * 20 + ["adult"] * 10
    >>> fate = ["adult", "dead"] * 15
    >>> model = from_census({"stage": stage, "fate": fate, "young": [0] * 20 + [2] * 10})
    >>> model.stages, model.rates.tolist()
    (('young', 'adult'), [[0.0, 2.0], [0.5, 0.5]])
    """
    return _models(table, {**options, "census": True})


@spelled_out
def from_life_table(table: Any, **options: Unpack[FromLifeTableOptions]) -> Any:
    """Turn a life table into a Leslie model, whose λ is the root of the Euler–Lotka equation.

    Parameters
    ----------
    table : DataFrame, dict of columns, or path
        Ages; survivorship, numbers alive or yearly survival; and births per individual.
    **options

    Returns
    -------
    Model
        Or, given `by`, a dict of them by name.

    Examples
    --------
    >>> table = {"age": [0, 1, 2], "lx": [1, 0.5, 0.25], "mx": [0, 1, 2]}
    >>> from_life_table(table, timing="pre").rates.tolist()
    [[0.5, 1.0], [0.5, 0.0]]
    """
    return _models(table, {**options, "life_table": True})


def _models(table: Any, keywords: dict[str, Any]) -> BaseModel | dict[str, BaseModel]:
    options = read_options(keywords)
    paths = table if isinstance(table, list | tuple) else [table]
    if paths and all(isinstance(path, str | os.PathLike) for path in paths):
        if options["census"] and not options["by"]:
            return read(table, **keywords)
        models = list(map(as_model, read_all(table, **keywords)))
    else:
        models = _from_frame(table, options)
    for model in models:
        whose = f"In {model.title}: " if len(models) > 1 else ""
        warn(*(whose + text for text in model.warnings))
    return (
        {model.title: model for model in models} if options["by"] or len(models) > 1 else models[0]
    )


def _from_frame(table: Any, options: ReadOptions) -> list[BaseModel]:
    chosen = selected_from_field(
        pooled_censuses(_frame_entries(table, options), False), options["select"]
    )
    return [as_described(single(entry, ()), options) for _, entry in chosen]


def parameter_columns(table: Any, names: Sequence[str]) -> tuple[dict[str, Array], tuple[str, ...]]:
    """The draws of some parameters, and the names of the columns that are none of them."""
    options: ParameterOptions = {**read_options({}), "parameters": names}
    if isinstance(table, str | os.PathLike):
        with placed(f"In {os.fspath(table)}"):
            entries = entries_in(content(os.fspath(table)), os.fspath(table), options, set())
    else:
        entries = _frame_entries(table, options)
    # R keeps a posterior sample as a matrix with column names.
    found = [entry for entry in entries if set(entry.stages or ()) & set(names) and entry.arrays]
    if len(found) != 1 or len(set(columns := found[0].stages or ())) < len(columns):
        raise FileError(
            f"Give one table of draws, with one column for each of some of {quoted(names, 20)}."
        )
    draws = dict(zip(columns, found[0].numbers().T, strict=True))
    unused = found[0].details if found[0].from_field else tuple(n for n in draws if n not in names)
    return {name: draws[name] for name in names if name in draws}, unused


def _frame_entries(table: Any, options: ReadOptions) -> list[Entry]:
    import pandas as pd

    for keyword in ("sheet", "range", "delimiter", "encoding"):
        if options.get(keyword) is not None:
            raise OptionError(f"{keyword}= is for a file. Leave it out.")
    try:
        is_foreign = hasattr(table, "to_dict") and not isinstance(table, pd.DataFrame | Mapping)
        frame = pd.DataFrame(table.to_dict() if is_foreign else table)
    except (TypeError, ValueError) as error:
        raise OptionError(f"Give a DataFrame, a dict of columns or a file ({error}).") from None
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [column for _, column in frame.items()]
    levels = {
        str(column.name): list(map(str, column.cat.categories))
        for column in columns
        if isinstance(column.dtype, pd.CategoricalDtype)
    }
    cells = (column.astype(object).where(column.notna(), "NA").tolist() for column in columns)
    rows = [tuple(map(str, frame.columns)), *zip(*cells, strict=True)]
    entries = field_entries(rows, options, levels, first_row=0) or []
    if entries[0].reason:
        raise FileError(f"The table cannot be used, as {entries[0].reason}.{entries[0].advice}")
    for entry in entries:
        entry.place = "the table"
    return entries
