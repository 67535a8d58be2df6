"""The field data behind a matrix."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import ModelError
from ..stages.labels import positions, series_labels
from ..text.lists import count, quoted
from ..values.immutable import read_only
from ..values.types import Array, Indices

DIED = -1


class Outcomes(NamedTuple):
    """The different things that happened to the individuals of one stage."""

    counts: Array
    fates: Indices
    """A row of the matrix, or `DIED`."""
    targets: Indices
    """The rows that offspring enter."""
    offspring: Array
    """A row for each outcome, and a column for each target."""

    def rates(self, counts: Array, rows: int) -> tuple[Array, Array]:
        """A column of survival and one of fecundity, for these counts or for each of a stack."""
        shares = counts / max(self.counts.sum(), 1)
        fecundity = np.zeros((*counts.shape[:-1], rows))
        fecundity[..., self.targets] = shares @ self.offspring
        # Whole numbers are summed first, so that survival never exceeds 1 by rounding.
        alive = counts @ (self.fates[:, None] == np.arange(rows))
        return alive / max(self.counts.sum(), 1), fecundity


class Sample(NamedTuple):
    """How many individuals of each stage were followed and, from a census, what became of them."""

    sizes: Array
    outcomes: Sequence[Outcomes] = ()
    averaged: Sequence[tuple[float, Any]] = ()
    """For the mean of several matrices with samples: each one's weight, and the matrix."""

    def rates(self) -> tuple[Array, Array]:
        """The survival and fecundity that a census gives."""
        columns = [stage.rates(stage.counts, len(self.sizes)) for stage in self.outcomes]
        survival, fecundity = map(np.column_stack, zip(*columns, strict=True))
        return survival, fecundity

    def reordered(self, rows: Sequence[int], columns: Sequence[int]) -> "Sample":
        moved = np.append(np.argsort(rows), DIED)
        outcomes = [
            stage._replace(fates=moved[stage.fates], targets=moved[stage.targets])
            for stage in (self.outcomes[column] for column in columns if self.outcomes)
        ]
        averaged = [
            (weight, year.as_numbers().reordered(rows, columns, {}))
            for weight, year in self.averaged
        ]
        return Sample(self.sizes[list(columns)], outcomes, averaged)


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


def mean_sample(weights: Array, matrices: Sequence[Any]) -> Sample | None:
    if not all(matrix.sample for matrix in matrices):
        return None
    sizes = np.sum([matrix.sample.sizes for matrix in matrices], axis=0)
    return Sample(sizes, averaged=tuple(zip(weights.tolist(), matrices, strict=True)))


def side_by_side(samples: Sequence[Sample | None], rows: int) -> Sample | None:
    """For the block diagonal of matrices that each have so many rows."""
    known = [sample for sample in samples if sample]
    if len(known) < len(samples):
        return None
    sizes = np.concatenate([sample.sizes for sample in known])
    if not all(sample.outcomes for sample in known):
        return Sample(sizes)
    outcomes = [
        seen._replace(
            fates=np.where(seen.fates == DIED, DIED, seen.fates + block * rows),
            targets=seen.targets + block * rows,
        )
        for block, sample in enumerate(known)
        for seen in sample.outcomes
    ]
    return Sample(sizes, outcomes)
