"""Names, intervals and simulation errors for the numbers of one split."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...loops.loop import make_loop
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...numerics.standard_error import standard_error
from ...values.types import Array
from ..decomposition.views import loop_name
from ..intervals.sampling import ends_of
from ..parts import largest_first
from .path_integral import SplitDifference, weighted_sum
from .result import Contribution

_Pick = Callable[[SplitDifference], Array]


class Difference(NamedTuple):
    """A model less its reference, or any weighted sum of such."""

    means: SplitDifference
    """One row: that of the matrices or, in random years, of the mean matrices."""
    drawn: SplitDifference | None = None
    """The same in each draw."""
    variation: SplitDifference | None = None
    """In random years: what the costs of variation add, in each batch of the runs."""

    @property
    def total(self) -> float:
        added = self.variation.differences.mean() if self.variation else 0.0
        return float(self.means.differences[0] + added)


def weighted(differences: Sequence[Difference], weights: Sequence[float] | Array) -> Difference:
    drawn, variation = (
        [own for own in parts if own]
        for parts in ([d.drawn for d in differences], [d.variation for d in differences])
    )
    return Difference(
        weighted_sum([difference.means for difference in differences], weights),
        weighted_sum(drawn, weights) if drawn else None,
        weighted_sum(variation, weights) if variation else None,
    )


class Namer(NamedTuple):
    loops: SharedLoops
    rules: Sequence[Rule]
    level: float

    def fields(
        self, name: str, difference: Difference, midpoint: Sequence[Array] | None = None
    ) -> dict[str, Any]:
        """Those of an `Attribution`, but for its model. `midpoint` has the classical values."""
        flow = self.loops.flow

        def rows(labels: Sequence[Contribution], pick: _Pick) -> tuple[Contribution, ...]:
            return tuple(self._filled(labels, pick, difference))

        def named(names: Sequence[Any]) -> list[Contribution]:
            return [Contribution(name, 0.0) for name in names]

        def group(at: int) -> tuple[Contribution, ...]:
            names = list(difference.means.groups[at])
            return rows(named(names), lambda s: np.column_stack([s.groups[at][n] for n in names]))

        classical = [None] * len(flow.arcs) if midpoint is None else flow.per_arc(midpoint).tolist()
        arcs = [
            Contribution(flow.arc_name(at), 0.0, None, (flow.nodes[tail], flow.nodes[head]), value)
            for at, ((tail, head), value) in enumerate(zip(flow.arcs, classical, strict=True))
        ]
        cycles = (make_loop(flow, path, 0.0) for path in self.loops.paths)
        loops = rows(
            [Contribution(loop_name(x), 0.0, None, x.path) for x in cycles], lambda s: s.loops
        )
        in_phase = np.eye(flow.period)[[flow.nodes[tail][0] for tail in flow.tails]]
        (total,) = rows(named([name]), lambda split: split.differences[:, None])
        unlisted = total.contribution - sum(loop.contribution for loop in loops)
        return {
            "total": total,
            "arcs": largest_first(rows(arcs, lambda split: split.arcs), "contribution"),
            "loops": largest_first(loops, "contribution"),
            "phases": rows(named(flow.names.phases), lambda split: split.arcs @ in_phase),
            "groupings": {rule.title: group(at) for at, rule in enumerate(self.rules)},
            "unlisted": 0.0 if self.loops.complete else unlisted,
        }

    def _filled(
        self, labels: Sequence[Contribution], pick: _Pick, difference: Difference
    ) -> Iterator[Contribution]:
        """`pick` gives a column for each label."""
        means = (pick(difference.means)[0] + 0.0).tolist()
        ends = (
            ends_of(pick(difference.drawn), self.level).tolist()
            if difference.drawn and labels
            else None
        )
        batches = pick(difference.variation) if difference.variation else np.zeros((1, len(means)))
        added, errors = (batches.mean(axis=0) + 0.0).tolist(), standard_error(batches).tolist()
        for at, label in enumerate(labels):
            interval = (ends[at][0], ends[at][1]) if ends else None
            row = label._replace(contribution=means[at] + added[at], interval=interval)
            if difference.variation:
                row.means, row.variation, row.standard_error = means[at], added[at], errors[at]
            yield row
