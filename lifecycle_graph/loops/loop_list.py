"""A split, sorted and checked, with all that follows from it and its flow."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..flow.batches import Batches
from ..flow.flow import Flow
from ..numerics.standard_error import standard_error
from ..values.types import Array
from .bounds import Bounds
from .loop import Loop, make_loop
from .steps import Against, Path, Steps, steps_of
from .uniqueness import splits_one_way


@dataclass(frozen=True, eq=False)
class LoopList:
    """The largest loop elasticity comes first."""

    flow: Flow
    balanced: Flow
    """The same as `flow`, unless that was rounded for print."""
    method: str
    paths: list[Path]
    values: Array
    """Characteristic elasticities."""
    elasticities: Array
    against: Against = field(default_factory=dict)
    threshold: float | None = None
    """None if no loop is left out."""
    limit: str = "threshold"
    batches: Batches | None = None
    deviations: Array | None = None
    """In a simulation: how far each batch (a row) moves each characteristic elasticity."""

    def __len__(self) -> int:
        return len(self.paths)

    @property
    def complete(self) -> bool:
        return self.threshold is None

    @property
    def rounded(self) -> bool:
        return self.flow is not self.balanced

    @property
    def simulated(self) -> bool:
        """An observed sequence of years is a single batch, and is exact."""
        return self.batches is not None and len(self.batches.values) > 1

    @property
    def holds_every_cycle(self) -> bool:
        return self.method == "canonical" and self.complete

    @cached_property
    def errors(self) -> Array | None:
        return None if self.deviations is None else standard_error(self.deviations)

    @cached_property
    def unique(self) -> bool:
        if self.holds_every_cycle:
            return len(self) == self.flow.nullity
        return splits_one_way(self.balanced)

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.flow, self.paths, self.against)

    @cached_property
    def rebuilt(self) -> Array:
        """The flow on each arc, as the listed loops add up to it."""
        return self.steps.rebuild(self.values, len(self.flow.values))

    @property
    def unlisted(self) -> float:
        if self.complete:
            return 0.0
        total = self.balanced.values.sum() / self.flow.period
        return max(0.0, float(total - self.elasticities.sum()))

    @property
    def leftover(self) -> float:
        carried = self.rebuilt if self.complete else self.flow.per_arc(self.balanced.elasticity)
        return float(abs(self.flow.values - carried).sum()) / self.flow.period

    def beyond(self, top: int | None) -> float:
        """The summed elasticity of the listed loops after the first `top`."""
        return 0.0 if top is None else float(self.elasticities[top:].sum())

    def beyond_with_error(self, top: int) -> tuple[float, float]:
        if self.deviations is None or not self:
            return self.beyond(top), 0.0
        moved = self.deviations[:, top:] @ self.steps.durations(self.flow.period)[top:]
        return self.beyond(top), float(standard_error(moved))

    @cached_property
    def _bounds(self) -> Bounds:
        return Bounds(self.balanced)

    def bounds(self, path: Path, value: float | None) -> tuple[float, float]:
        """Of a loop's characteristic elasticity. `value` is its value here, if it is listed."""
        if value is not None and self.method in ("canonical", "chosen") and self.unique:
            return value, value
        return self._bounds.of(path)

    def loop(self, index: int, with_bounds: bool = False) -> Loop:
        path, value = self.paths[index], float(self.values[index])
        against = self.against.get(path, ())
        bounds = self.bounds(path, value) if with_bounds and not against else None
        error = None
        if self.errors is not None:
            duration = (len(path) - 2 * len(against)) / self.flow.period
            error = float(self.errors[index]) * abs(duration)
        return make_loop(self.flow, path, value, against, bounds, error)


def ranking(elasticities: Array) -> list[int]:
    """Largest first. Shares that are equal but for rounding keep their order on every machine."""
    order: list[int] = np.argsort(-elasticities.astype(np.float32), kind="stable").tolist()
    return order
