"""Flows summed over classes of stages, which keeps λ, conservation and every summed elasticity."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import OptionError
from ..stages.marks import NO_MARKS, Marks
from ..stages.names import Names
from ..stages.runs import classes_of
from ..text.option_names import option
from ..values.options import as_int
from ..values.types import Array, Indices

_Classes = Mapping[str, Sequence[int]]


class Merging:
    """Which class each stage of each phase belongs to."""

    def __init__(self, fine: Names, classes: Sequence[Mapping[str, Sequence[int]]]) -> None:
        self.fine, self.classes = fine, classes
        self.names = Names(fine.phases, tuple(map(tuple, classes)), _marks_of(fine, classes))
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
                in_a_run = len(stages) > 2 and list(stages) == list(
                    range(stages[0], stages[-1] + 1)
                )
                members = [labels[stage] for stage in stages]
                if members != [name]:
                    found.setdefault(
                        name, f"{members[0]}..{members[-1]}" if in_a_run else ", ".join(members)
                    )
        return found


def _marks_of(fine: Names, classes: Sequence[Mapping[str, Sequence[int]]]) -> Marks:
    """A class is dormant, or in a patch, if all of it is. Its size is the mean of its members'."""
    if fine.marks == NO_MARKS:
        return NO_MARKS
    members: defaultdict[str, list[str]] = defaultdict(list)
    ranks: defaultdict[str, list[int]] = defaultdict(list)
    for phase, by_name in enumerate(classes):
        own = fine.ranks(phase)
        for name, stages in by_name.items():
            members[name] += [fine.labels[phase][stage] for stage in stages]
            ranks[name] += [own[stage] for stage in stages]
    marks = fine.marks
    dormant = tuple(name for name, own in members.items() if set(own) <= set(marks.dormant))
    means = {name: float(np.mean(own)) for name, own in ranks.items() if marks.sizes}
    order = sorted(means, key=means.__getitem__)
    first_of_its_size = {means[name]: name for name in reversed(order)}
    patches = {
        patch: tuple(name for name in order if set(members[name]) <= set(own))
        for patch, own in marks.patches.items()
    }
    within = sum(map(len, patches.values())) == len(members)
    sizes = {name: first_of_its_size[means[name]] for name in order}
    return Marks(dormant, patches if within else {}, sizes, marks.by_age)


def merging_of(names: Names, elasticity: Sequence[Array], wanted: Any) -> Merging:
    """`wanted` is a number of classes, "patch", "stage", or the stages of each class by name."""
    if isinstance(wanted, str) and wanted in ("patch", "stage"):
        return _along_a_side(names, wanted)
    if not isinstance(wanted := as_int(wanted), Integral):
        return Merging(names, classes_of(names.labels, wanted, "stage"))
    phases = range(len(names.phases))
    sizes = [tuple(names.by_size(phase)) for phase in phases]
    if not 1 <= int(wanted) <= (most := max(map(len, sizes))):
        raise OptionError(
            f"There are {most:,} stages{' in a patch' if names.marks.patches else ''}: merge them "
            f"into 1 to {most:,} classes, not {wanted}."
        )
    # Phases with the same stages get the same classes, and so do all patches.
    through: dict[tuple[str, ...], Array] = {}
    for phase, matrix in enumerate(elasticity):
        by_size: Array = np.bincount(names.ranks(phase), matrix.sum(axis=0)).astype(float)
        through[sizes[phase]] = through.get(sizes[phase], 0) + by_size
    runs = (_even_runs(own, through[own], int(wanted)) for own in sizes)
    return Merging(names, list(map(partial(_in_each_patch, names), phases, runs)))


def _in_each_patch(names: Names, phase: int, runs: Mapping[str, Sequence[int]]) -> _Classes:
    ranks, patches = np.array(names.ranks(phase)), names.patches(phase)
    return {
        f"{name} ({patch})" if patch else name: members
        for at, patch in enumerate(names.marks.patches or [""])
        for name, run in runs.items()
        if (members := np.flatnonzero(np.isin(ranks, run) & (patches == at)).tolist())
    }


def _along_a_side(names: Names, side: str) -> Merging:
    if not names.marks.patches:
        raise OptionError(
            f"{option('merge', side)} needs patches. Mark them with {option('patch')}, or join a "
            f"matrix for each with {option('patches', True)}."
        )
    classes = []
    for phase in range(len(names.phases)):
        labels, owners = list(names.marks.patches), names.patches(phase)
        if side == "stage":
            labels, owners = names.by_size(phase), np.array(names.ranks(phase))
        classes.append({n: np.flatnonzero(owners == at).tolist() for at, n in enumerate(labels)})
    return Merging(names, classes)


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
