"""Elasticity into each node against elasticity out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..document.blocks import Column, estimate
from ..document.displayed import Displayed
from ..document.document import Table, table_of
from ..stages.names import Names
from ..text.numbers import number, share
from ..values.types import Array, Node

TOLERANCE = 1e-10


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
class Conservation(Displayed):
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

    def table(self, top: int | None = None) -> Table:
        return balance_table(self.nodes[:top])

    def to_dict(self) -> dict[str, Any]:
        """The "conservation" of the JSON result.

        Returns
        -------
        dict
        """
        nodes = [
            {"node": list(n.node), "in": n.incoming, "out": n.outgoing, "holds": n.holds}
            for n in self.nodes
        ]
        return {
            "holds": self.holds,
            "max_imbalance": self.max_imbalance,
            "nodes": nodes,
            "together": list(self.together),
        }

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        verdict = "holds" if self.holds else "fails"
        return f"<Conservation {verdict}: largest imbalance {self.max_imbalance:.2g}>"


def balance_table(nodes: Sequence[Balance]) -> Table:
    small = partial(number, digits=2)
    return table_of(
        nodes,
        [
            (Column("stage", "Stage"), lambda node: node.name),
            (Column("in", "In", share), lambda node: estimate(node.incoming, node.error)),
            (Column("out", "Out", share), lambda node: estimate(node.outgoing, node.error)),
            (Column("imbalance", "In − out", small), lambda node: node.imbalance),
            (Column("allowed", "Allowed", small), lambda node: node.allowed),
            (Column("holds", "Balanced", lambda yes: "yes" if yes else "NO"), lambda n: n.holds),
        ],
    )


def node_totals(matrices: Sequence[Array]) -> tuple[Array, Array]:
    """In and out, node by node: row sums of the phase before, column sums of the node's own."""
    before = [matrices[-1], *matrices[:-1]]
    return (
        np.concatenate([matrix.sum(axis=1) for matrix in before]),
        np.concatenate([matrix.sum(axis=0) for matrix in matrices]),
    )


def conservation(
    names: Names,
    elasticity: Sequence[Array],
    allowed: float | Array = TOLERANCE,
    errors: float | Array = 0.0,
) -> Conservation:
    incoming, outgoing = node_totals(elasticity)
    columns = np.array(np.broadcast_arrays(incoming, outgoing, allowed, errors)).tolist()
    return Conservation(
        tuple(
            Balance(node, names.node(node), *numbers)
            for node, *numbers in zip(names.nodes, *columns, strict=True)
        )
    )
