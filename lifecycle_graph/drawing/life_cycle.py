"""The one plain record that diagrams, heat maps and the page are drawn from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._types import Array, Mask, Node
from ..names import Names
from ..wording import percent, supported


class DrawnLoop(NamedTuple):
    name: str
    arcs: Sequence[tuple[Node, Node]]
    characteristic_elasticity: float
    elasticity: float
    """NaN if the loop is too small to be listed."""


class Totals(NamedTuple):
    incoming: float
    outgoing: float
    holds: bool


@dataclass(frozen=True, eq=False)
class LifeCycle:
    """Each sequence has a matrix for each phase, with column = from and row = to."""

    names: Names
    title: str
    caption: str
    """Such as "λ = 2.3219"."""
    arcs: Sequence[Mask]
    support: Sequence[Mask]
    """The arcs that carry elasticity."""
    values: Mapping[str, Sequence[Array]]
    """The "elasticity" and, if they are known, the "rate", "sensitivity" and each kind's rate."""
    kinds: Mapping[str, Sequence[Array]]
    """Each kind's elasticity; empty if the model is not split."""
    totals: Mapping[Node, Totals]
    formulas: Callable[[int, int, int], list[str]]
    """Those behind the entry at (phase, row, column)."""
    averaged: bool = False
    """Whether the numbers are means over random years."""
    loops: Sequence[DrawnLoop] = ()
    """Those to highlight."""
    method: str = ""
    """The method that gave them."""
    errors: Sequence[Array] = ()
    """The simulation errors of the elasticities, if there are any."""

    species: Sequence[str] = ()
    """Names to set in italics."""

    def label(self, phase: int, cell: tuple[int, int], share: float) -> str:
        """An arc's elasticity or a part of it, to the digits that the run supports."""
        error = float(self.errors[phase][cell]) if self.errors else 0.0
        return supported(share, error, percent) if share else "0"

    @property
    def elasticity(self) -> Sequence[Array]:
        return self.values["elasticity"]

    @property
    def period(self) -> int:
        return len(self.arcs)

    @cached_property
    def size(self) -> int:
        return sum(map(len, self.names.stages))

    @cached_property
    def active(self) -> set[Node]:
        """The nodes that elasticity passes through."""
        return {
            (phase, stage)
            for phase, arcs in enumerate(self.support)
            for stage in np.flatnonzero(arcs.any(axis=0)).tolist()
        }
