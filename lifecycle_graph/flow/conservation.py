"""Elasticity into each node against elasticity out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._types import Array, Node
from ..display import Displayed
from ..models.names import Names

TOLERANCE = 1e-10


class Balance(NamedTuple):
    """One node. `allowed` is how much imbalance rounding or sampling can explain."""

    node: Node
    name: str
    incoming: float
    outgoing: float
    allowed: float

    @property
    def imbalance(self) -> float:
        """In minus out."""
        return self.incoming - self.outgoing

    @property
    def holds(self) -> bool:
        return abs(self.imbalance) <= self.allowed


@dataclass(frozen=True)
class Conservation(Displayed):
    nodes: tuple[Balance, ...]

    @property
    def failures(self) -> tuple[Balance, ...]:
        return tuple(node for node in self.nodes if not node.holds)

    @property
    def holds(self) -> bool:
        return not self.failures

    @property
    def max_imbalance(self) -> float:
        return max(abs(node.imbalance) for node in self.nodes)

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        verdict = "holds" if self.holds else "fails"
        return f"<Conservation {verdict}: largest imbalance {self.max_imbalance:.2g}>"


def node_totals(matrices: Sequence[Array]) -> tuple[Array, Array]:
    """In and out, node by node: row sums of the phase before, column sums of the node's own."""
    before = [matrices[-1], *matrices[:-1]]
    return (
        np.concatenate([matrix.sum(axis=1) for matrix in before]),
        np.concatenate([matrix.sum(axis=0) for matrix in matrices]),
    )


def conservation(
    names: Names, elasticity: Sequence[Array], allowed: float | Array = TOLERANCE
) -> Conservation:
    incoming, outgoing = node_totals(elasticity)
    columns = (incoming.tolist(), outgoing.tolist(), (allowed + 0 * incoming).tolist())
    return Conservation(
        tuple(
            Balance(node, names.node(node), *numbers)
            for node, *numbers in zip(names.nodes, *columns, strict=True)
        )
    )
