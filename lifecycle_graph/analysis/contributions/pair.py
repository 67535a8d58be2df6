"""Names and intervals for the numbers of one contrast."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...elasticity.stacks import solve_stack
from ...errors import ModelError
from ...loops.loop import make_loop
from ...loops.loop_list import ranking
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...models import BaseModel
from ...values.types import Array
from ..decomposition.views import loop_name
from ..intervals.sampling import ends_of
from .path_integral import SplitDifference, by_parameter, classical
from .result import Contrast, Contribution

OTHER_DIFFERENCES = "other differences"


@dataclass(frozen=True)
class Pair:
    """A model and its reference, with their difference split exactly and in any draws."""

    reference: BaseModel
    model: BaseModel
    loops: SharedLoops
    level: float
    exact: SplitDifference
    drawn: SplitDifference | None

    def rows(
        self, names: Sequence[Any], pick: Callable[[SplitDifference], Array]
    ) -> list[Contribution]:
        """`pick` gives a column for each name."""
        rows = list(map(Contribution, names, (pick(self.exact)[0] + 0.0).tolist()))
        if self.drawn is None or not rows:
            return rows
        ends = ends_of(pick(self.drawn), self.level).tolist()
        return [row._replace(interval=tuple(pair)) for row, pair in zip(rows, ends, strict=True)]

    def contrast(self, name: str, reference_name: str, rules: Sequence[Rule]) -> Contrast:
        flow, notes = self.loops.flow, []
        (total,) = self.rows([name], lambda split: split.differences[:, None])
        try:
            parameters, others = by_parameter(self.reference, self.model)
        except ModelError as error:
            parameters, others = {}, 0.0
            notes.append(f"Parameters have no contributions here: {error}.")
        if abs(others) > 1e-12:
            parameters[OTHER_DIFFERENCES] = others
        residual = None
        if (midpoint := classical(self.reference, self.model)) is None:
            notes.append("There are no classical values, since parts tie for λ at the midpoint.")
        else:
            residual = total.contribution - float(sum(matrix.sum() for matrix in midpoint))
        unlisted = total.contribution - float(self.exact.loops.sum())
        in_phase = np.eye(flow.period)[[flow.nodes[tail][0] for tail in flow.tails]]
        return Contrast(
            name=name,
            reference_name=reference_name,
            model=self.model,
            reference=self.reference,
            growth_rate=_growth_rate(self.model),
            reference_growth_rate=_growth_rate(self.reference),
            total=total,
            arcs=_by_size(self._arcs(midpoint)),
            loops=_by_size(self._loops()),
            phases=tuple(self.rows(flow.names.phases, lambda split: split.arcs @ in_phase)),
            groupings={rule.title: self._groups(at) for at, rule in enumerate(rules)},
            parameters={key: Contribution(key, value) for key, value in parameters.items()},
            unlisted=0.0 if self.loops.complete else unlisted,
            residual=residual,
            notes=tuple(notes),
        )

    def _arcs(self, midpoint: Sequence[Array] | None) -> list[Contribution]:
        flow = self.loops.flow
        values = [None] * len(flow.arcs) if midpoint is None else flow.per_arc(midpoint).tolist()
        rows = self.rows(list(map(flow.arc_name, range(len(values)))), lambda split: split.arcs)
        return [
            row._replace(path=(flow.nodes[tail], flow.nodes[head]), classical=value)
            for row, (tail, head), value in zip(rows, flow.arcs, values, strict=True)
        ]

    def _loops(self) -> list[Contribution]:
        cycles = [make_loop(self.loops.flow, path, 0.0) for path in self.loops.paths]
        rows = self.rows(list(map(loop_name, cycles)), lambda split: split.loops)
        return [row._replace(path=loop.path) for row, loop in zip(rows, cycles, strict=True)]

    def _groups(self, at: int) -> tuple[Contribution, ...]:
        names = list(self.exact.groups[at])
        return tuple(self.rows(names, lambda split: np.column_stack([*split.groups[at].values()])))


def _growth_rate(model: BaseModel) -> float:
    return solve_stack([matrix.rates[None] for matrix in model.matrices]).growth_rates.item(0)


def _by_size(rows: Sequence[Contribution]) -> tuple[Contribution, ...]:
    return tuple(rows[at] for at in ranking(np.array([abs(row.contribution) for row in rows])))
