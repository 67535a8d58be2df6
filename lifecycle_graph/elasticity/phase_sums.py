"""One phase's sums over a stochastic run, batch by batch.

The run itself multiplies whole years. With s(k) its sum of v wᵀ / (vᵀ X w) over the years of kind
k, a phase's sensitivity is Afterᵀ s(k) Beforeᵀ, for the products of the later and earlier phases.
"""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ..models import StochasticModel
from ..models.environment import Years
from ..models.matrix import KINDS
from ..values.immutable import read_only
from ..values.types import Array, Mask
from .scan import normalised


class PhaseSums:
    """Arrays named `batch_` have a first axis for the batches. Sensitivities are of log λs."""

    def __init__(
        self, model: StochasticModel, phase: int, before: Array | None, after: Array | None
    ) -> None:
        matrices = [year[phase] for year in model.years]
        self.rates = np.array([matrix.rates for matrix in matrices])
        self.parts = {k: np.array([m.parts[k] for m in matrices]) for k in KINDS if model.is_split}
        self.slopes = np.array(
            [[m.derivative(model.parameters, name) for m in matrices] for name in model.parameters]
        ).reshape(-1, self.rates.size)
        self._before, self._after = before, after

    def start(self, lengths: Sequence[int]) -> None:
        self._lengths = lengths
        batches, (_, rows, columns) = len(lengths), self.rates.shape
        self.by_environment = np.zeros_like(self.rates)
        self.batch_sensitivity, self.batch_elasticity = np.zeros((2, batches, rows, columns))
        self.batch_kinds = {kind: np.zeros((batches, rows, columns)) for kind in self.parts}
        self.batch_right, self.batch_left = np.zeros((2, batches, columns))
        self.batch_slopes = np.zeros((batches, len(self.slopes)))

    def add(self, batch: int, sums: Array, years: Years, right: Array, left: Array) -> None:
        """`right` is w before each of the years, and `left` is v after it."""
        if self._before is not None:
            sums = sums @ self._before.transpose(0, 2, 1)
        if self._after is not None:
            sums = self._after.transpose(0, 2, 1) @ sums
        length = self._lengths[batch]
        self.by_environment += sums / sum(self._lengths)
        self.batch_sensitivity[batch] += sums.sum(axis=0) / length
        self.batch_elasticity[batch] += (sums * self.rates).sum(axis=0) / length
        for kind, parts in self.parts.items():
            self.batch_kinds[kind][batch] += (sums * parts).sum(axis=0) / length
        self.batch_slopes[batch] += self.slopes @ sums.ravel() / length
        for w, v in self._vectors(years, right, left):
            self.batch_right[batch] += np.ones(len(w)) @ w / length
            self.batch_left[batch] += np.ones(len(v)) @ v / length

    def _vectors(self, years: Years, right: Array, left: Array) -> list[tuple[Array, Array]]:
        """w and v at the start of this phase. The end of a year is the start of the next."""
        if self._before is None:
            return [(right, left)]
        rest = self.rates if self._after is None else self._after @ self.rates
        return [
            (
                normalised(right[years == year] @ self._before[year].T),
                normalised(left[years == year] @ rest[year]),
            )
            for year in np.unique(years)
        ]

    def mean(self, batches: Array) -> Array:
        """Over the whole run."""
        return read_only(np.asarray(np.average(batches, 0, self._lengths)))

    def support(self, inside: Mask, possible: Mask) -> Mask:
        """The arcs that, in some year, lie on a way from those stages to those stages."""
        ahead = behind = np.tile(inside, (len(self.rates), 1))
        if self._before is not None:
            ahead = (self._before > 0) @ inside
        if self._after is not None:
            behind = inside @ (self._after > 0)
        arcs = (self.rates > 0) & behind[:, :, None] & ahead[:, None, :]
        return np.asarray(arcs[possible].any(axis=0))


def phase_sums(model: StochasticModel) -> tuple[list[PhaseSums], Array]:
    """Empty sums for each phase, and the product of each kind of year."""
    stacks = [
        np.array([matrix.rates for matrix in phase]) for phase in zip(*model.years, strict=True)
    ]
    *before, whole = accumulate(stacks, lambda so_far, stack: stack @ so_far)
    after = list(accumulate(stacks[:0:-1], lambda later, stack: later @ stack))[::-1]
    ends = zip([None, *before], [*after, None], strict=True)
    return [PhaseSums(model, phase, *pair) for phase, pair in enumerate(ends)], whole
