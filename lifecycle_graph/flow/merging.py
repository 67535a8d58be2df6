"""Flows summed over classes of stages, which keeps λ, conservation and every summed elasticity."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import OptionError
from ..stages.names import Names
from ..stages.runs import classes_of
from ..values.options import as_int
from ..values.types import Array, Indices


class Merging:
    """Which class each stage of each phase belongs to."""

    def __init__(self, fine: Names, classes: Sequence[Mapping[str, Sequence[int]]]) -> None:
        self.fine, self.classes = fine, classes
        self.names = Names(fine.phases, tuple(map(tuple, classes)))
        self._members = [
            np.zeros((len(c), len(s))) for c, s in zip(classes, fine.stages, strict=True)
        ]
        for matrix, by_name in zip(self._members, classes, strict=True):
            for row, stages in enumerate(by_name.values()):
                matrix[row, list(stages)] = 1

    @property
    def nodes(self) -> Indices:
        """The merged node of each node."""
        offsets = np.cumsum([0, *map(len, self.classes)])
        return np.concatenate([m.argmax(axis=0) + offsets[h] for h, m in enumerate(self._members)])

    def summed(self, phase: int, matrices: Array) -> Array:
        """One matrix of a phase, or a stack of them."""
        return self._members[self.names.after(phase)] @ matrices @ self._members[phase].T

    def each_summed(self, matrices: Sequence[Array]) -> list[Array]:
        return [self.summed(phase, matrix) for phase, matrix in enumerate(matrices)]

    def vectors(self, phase: int, right: Array, left: Array) -> tuple[Array, Array]:
        """A class's reproductive value is the mean over its members."""
        numbers, values = self._members[phase] @ right, self._members[phase] @ (right * left)
        return numbers, np.divide(values, numbers, np.zeros_like(values), where=numbers > 0)

    def contents(self) -> dict[str, str]:
        """The stages of each class that is more than a stage left as it was."""
        found: dict[str, str] = {}
        for labels, by_name in zip(self.fine.labels, self.classes, strict=True):
            for name, stages in by_name.items():
                in_a_run = len(stages) == stages[-1] - stages[0] + 1 > 2
                members = [labels[stage] for stage in stages]
                if members != [name]:
                    found.setdefault(
                        name, f"{members[0]}..{members[-1]}" if in_a_run else ", ".join(members)
                    )
        return found


def merging_of(names: Names, elasticity: Sequence[Array], wanted: Any) -> Merging:
    """`wanted` is a number of classes, or the stages of each by name."""
    if not isinstance(wanted := as_int(wanted), Integral):
        return Merging(names, classes_of(names.labels, wanted, "stage"))
    most = max(map(len, names.stages))
    if not 1 <= int(wanted) <= most:
        raise OptionError(
            f"There are {most:,} stages: merge them into 1 to {most:,} classes, not {wanted}."
        )
    # Phases with the same stages get the same classes.
    through: dict[tuple[str, ...], Array] = {}
    for labels, matrix in zip(names.labels, elasticity, strict=True):
        through[labels] = through.get(labels, 0) + matrix.sum(axis=0)
    return Merging(
        names, [_even_runs(labels, through[labels], int(wanted)) for labels in names.labels]
    )


def _even_runs(labels: Sequence[str], through: Array, many: int) -> dict[str, Sequence[int]]:
    """Each run takes about an equal part of the flow that is left."""
    runs: dict[str, Sequence[int]] = {}
    start = 0
    for left in range(min(many, len(labels)), 0, -1):
        sums = through[start : len(labels) - left + 1].cumsum()
        gaps = abs(sums - through[start:].sum() / left).round(12)
        stop = len(labels) if left == 1 else start + 1 + int(gaps.argmin())
        ends = dict.fromkeys([labels[start], labels[stop - 1]])
        runs["..".join(ends)], start = range(start, stop), stop
    return runs
