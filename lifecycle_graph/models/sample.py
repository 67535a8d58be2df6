"""The field data behind a matrix."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._types import Array, Indices, read_only
from ..errors import ModelError
from ..labels import positions, series_labels
from ..wording import count, quoted

DIED = -1


class Records(NamedTuple):
    """The distinct things that happened to the individuals of one stage."""

    counts: Array
    fates: Indices
    """A row of the matrix, or `DIED`."""
    offspring: Array
    """A row for each record, and a column for each row of the matrix."""


class Sample(NamedTuple):
    """How many individuals of each stage were followed and, from a census, what became of them."""

    sizes: Array
    records: Sequence[Records] = ()


def checked_sizes(stated: Any, stages: Sequence[str], where: str = "") -> Array:
    """One number for all stages, or one for each: in order, or by name."""
    what = f"The sample sizes{where}"
    if isinstance(stated, dict):
        if set(map(str, stated)) != set(stages):
            raise ModelError(f"{what} are for {quoted(stated)}. Give them for {quoted(stages)}.")
        stated = list(map({str(name): size for name, size in stated.items()}.get, stages))
    elif (labels := series_labels(stated)) and len(labels) == len(stages):
        stated = np.asarray(stated)[positions(labels, stages, what)]
    try:
        sizes = np.array(stated, dtype=float).ravel()
    except (TypeError, ValueError):
        raise ModelError(f"{what} must be numbers, not {stated!r}.") from None
    if len(sizes) not in (1, len(stages)):
        raise ModelError(
            f"{what} number {len(sizes)}, for {count(len(stages), 'stage')}. Give one for all "
            "stages, or one for each."
        )
    sizes = np.resize(sizes, len(stages))
    for stage, size in zip(stages, sizes.tolist(), strict=True):
        if not (0 <= size < 1e15 and size.is_integer()):
            raise ModelError(f"{what} give '{stage}' {size:g}. Use whole numbers of individuals.")
    return read_only(sizes)
