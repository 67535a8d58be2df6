"""The exposures of a flow's arcs, and of the loops through them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..values.types import Array, Node
from .flow import Flow


class Exposures(NamedTuple):
    arcs: Sequence[Array]
    """A matrix for each phase."""
    mean: Flow
    """That of the mean matrix, by whose elasticities exposures are averaged."""

    def of_loop(self, arcs: Sequence[tuple[Node, Node]]) -> float:
        """The sum over its arcs, for each whole cycle that it lasts."""
        total = sum(self.arcs[phase].item(head, tail) for (phase, tail), (_, head) in arcs)
        return float(total * self.mean.period / len(arcs))
