"""Elasticity into each node against elasticity out of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...elasticity.elasticities import Elasticities
from ...flow.node_totals import node_totals
from ...numerics.standard_error import standard_error
from ...values.types import Node
from ..result import Result


class Balance(NamedTuple):
    """One node. `allowed` is how much imbalance rounding or sampling can explain."""

    node: Node
    name: str
    incoming: float
    outgoing: float
    allowed: float
    error: float = 0.0
    """The simulation error of both totals."""

    @property
    def imbalance(self) -> float:
        """In minus out."""
        return self.incoming - self.outgoing

    @property
    def holds(self) -> bool:
        return abs(self.imbalance) <= self.allowed


@dataclass(frozen=True)
class Conservation(Result):
    """Whether elasticity into each stage equals elasticity out of it. True if it does.

    Every lineage that passes through a stage both enters and leaves it. That balance is what lets
    elasticity be split into closed loops.

    Attributes
    ----------
    nodes : tuple of Balance
        One for each stage in each phase, with its `name`, `incoming`, `outgoing`, `imbalance`,
        `allowed` and `holds`.
    together : tuple of str
        In a printed table whose stages can each balance alone: some that cannot all at once.
    """

    nodes: tuple[Balance, ...]
    together: tuple[str, ...] = ()

    @property
    def failures(self) -> tuple[Balance, ...]:
        """The nodes that do not balance."""
        return tuple(node for node in self.nodes if not node.holds)

    @property
    def holds(self) -> bool:
        """Whether all nodes balance."""
        return not self.failures and not self.together

    @property
    def max_imbalance(self) -> float:
        """The largest difference between in and out."""
        return max(abs(node.imbalance) for node in self.nodes)

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        verdict = "holds" if self.holds else "fails"
        return f"<Conservation {verdict}: largest imbalance {self.max_imbalance:.2g}>"


def conservation_of(solution: Elasticities) -> Conservation:
    names, errors = solution.names, np.zeros(1)
    if solution.model.has_random_years:
        batches = map(solution.phase_batches, range(len(names.phases)))
        errors = standard_error(np.hstack([phase.values.sum(axis=1) for phase in batches]))
    columns = np.broadcast_arrays(
        *node_totals(solution.elasticity), solution.allowed_imbalance, errors
    )
    rows = zip(names.nodes, np.column_stack(columns).tolist(), strict=True)
    return Conservation(tuple(Balance(node, names.node(node), *row) for node, row in rows))
