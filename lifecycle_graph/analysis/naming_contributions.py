"""Names and intervals for the numbers of one contrast."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..elasticity.stacks import solve_stack
from ..errors import ModelError
from ..loops.loop import make_loop
from ..loops.loop_list import ranking
from ..loops.rules import Rule
from ..loops.shared import SharedLoops
from ..models import BaseModel
from ..values.types import Array
from .contrast import Contrast, Contribution
from .contributions import Split, by_parameter, classical
from .loop_tables import loop_name
from .sampling import (
    SamplingOptions,
)

OTHER_DIFFERENCES = "other differences"


class Pair:
    """Puts names and intervals to the numbers of one contrast."""

    def __init__(
        self,
        reference: BaseModel,
        model: BaseModel,
        loops: SharedLoops,
        options: SamplingOptions,
        exact: Split,
        drawn: Split | None,
    ) -> None:
        self.reference, self.model, self.loops = reference, model, loops
        self.options, self.exact, self.drawn = options, exact, drawn

    def rows(self, names: Sequence[Any], pick: Any) -> list[Contribution]:
        """`pick` takes a column for each name from a `Split`."""
        rows = list(map(Contribution, names, (pick(self.exact)[0] + 0.0).tolist()))
        if self.drawn is None or not rows:
            return rows
        ends = self.options.interval(pick(self.drawn)).tolist()
        return [
            row._replace(interval=(low, high)) for row, (low, high) in zip(rows, ends, strict=True)
        ]

    def contrast(self, name: str, reference_name: str, rules: Sequence[Rule]) -> Contrast:
        flow, notes = self.loops.flow, []
        (total,) = self.rows([name], lambda split: split.differences[:, None])
        midpoint = classical(self.reference, self.model)
        values = [None] * len(flow.arcs) if midpoint is None else flow.per_arc(midpoint).tolist()
        arcs = [
            row._replace(path=(flow.nodes[tail], flow.nodes[head]), classical=value)
            for row, (tail, head), value in zip(
                self.rows(list(map(flow.arc_name, range(len(values)))), lambda split: split.arcs),
                flow.arcs,
                values,
                strict=True,
            )
        ]
        cycles = [make_loop(flow, path, 0.0) for path in self.loops.paths]
        rows = self.rows(list(map(loop_name, cycles)), lambda split: split.loops)
        loops = [row._replace(path=loop.path) for row, loop in zip(rows, cycles, strict=True)]
        in_phase = np.eye(flow.period)[[flow.nodes[tail][0] for tail in flow.tails]]
        groupings = {
            rule.title: tuple(
                self.rows(list(sums), lambda split, at=at: _columns(split.groups[at]))
            )
            for at, (rule, sums) in enumerate(zip(rules, self.exact.groups, strict=True))
        }
        try:
            parameters, others = by_parameter(self.reference, self.model)
        except ModelError as error:
            parameters, others = {}, 0.0
            notes.append(f"Parameters have no contributions here: {error}.")
        parameters |= {OTHER_DIFFERENCES: others} if abs(others) > 1e-12 else {}
        notes += ["There are no classical values, since parts tie for λ at the midpoint."] * (
            midpoint is None
        )
        rates = [
            float(solve_stack([m.rates[None] for m in end.matrices])[0][0])
            for end in (self.model, self.reference)
        ]
        return Contrast(
            name,
            reference_name,
            self.model,
            self.reference,
            rates[0],
            rates[1],
            total,
            _by_size(arcs),
            _by_size(loops),
            tuple(self.rows(flow.names.phases, lambda split: split.arcs @ in_phase)),
            groupings,
            {key: Contribution(key, value) for key, value in parameters.items()},
            0.0 if self.loops.complete else total.contribution - float(self.exact.loops.sum()),
            None
            if midpoint is None
            else total.contribution - float(sum(m.sum() for m in midpoint)),
            tuple(notes),
        )


def _columns(sums: Mapping[Any, Array]) -> Array:
    return np.column_stack(list(sums.values()))


def _by_size(rows: Sequence[Contribution]) -> tuple[Contribution, ...]:
    return tuple(rows[at] for at in ranking(np.array([abs(row.contribution) for row in rows])))
