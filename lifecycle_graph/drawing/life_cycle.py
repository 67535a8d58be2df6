"""The one plain record that diagrams, heat maps and the page are drawn from."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import OptionError
from ..stages.names import Names
from ..values.types import Array, Mask, Node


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
    """The "elasticity" and, if they are known, the "rate", "sensitivity" and each kind's rate.

    With a "contribution" to a difference in λ, the "elasticity" is its share in all that changes.
    """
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

    coarser: Callable[[int | str], "LifeCycle"] | None = None
    """Merges the stages into so many classes, if the figure allows that."""
    vectors: Callable[[str], Sequence[Array]] | None = None
    """Gives each phase's "stable_distribution" or "reproductive_value"."""

    @cached_property
    def decimals(self) -> int:
        """Of a percentage in the figure: one, unless all are small or a simulation is rough."""
        largest = max(float(matrix.max()) for matrix in self.elasticity)
        error = max((float(errors.max()) for errors in self.errors), default=0.0)
        wanted = max(1, -math.floor(math.log10(100 * largest or 1)) + 1)
        return (
            min(wanted, max(0, -math.floor(math.log10(100 * error)))) if error > 1e-13 else wanted
        )

    def label(self, share: float) -> str:
        least = 10.0**-self.decimals
        if 100 * share < least * (1 - 1e-9):
            return f"<{least:.{self.decimals}f}%" if share else "0"
        return f"{100 * share:.{self.decimals}f}%"

    def arcs_named(self, arc: str) -> list[tuple[Node, Node]]:
        found = [(a, b) for a, b in self.names.arcs(arc) if self.arcs[a[0]][b[1], a[1]]]
        if not found:
            raise OptionError(f"The model has no arc {arc!r}. Write it as 'from > to'.")
        return found

    @property
    def amounts(self) -> Mapping[str, Sequence[Array]]:
        """Above 0 where an arc has a part of some kind."""
        return self.values if "survival" in self.values else self.kinds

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
