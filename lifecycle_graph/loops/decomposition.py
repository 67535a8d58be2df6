"""The one result type of every method: a sorted sequence of loops, and how far to trust it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from .._types import Array, FilePath, Immutable, Node
from ..display import Displayed
from ..flow.flow import Flow
from ..models.names import Route
from ..wording import count
from .bounds import Bounds
from .chosen import find_loop
from .cycles import Path, Steps, simple_cycles, steps_of
from .loop import Loop, make_loop
from .rules import passing

if TYPE_CHECKING:
    from .groups import Groups


class Loops(Displayed, tuple[Loop, ...]):
    """Some of a decomposition's loops."""

    __slots__ = ()


class Decomposition(Immutable, Displayed, Sequence[Loop]):
    """Loops, the largest loop elasticity first. Each `Loop` is made when it is asked for."""

    method: str
    complete: bool
    """False if the graph has too many loops to list them all."""
    threshold: float
    """No unlisted loop has a characteristic elasticity above this."""
    cycle_count: int | None
    """How many simple cycles the graph has, if they were all listed."""
    _flow: Flow
    _balanced: Flow
    """The same as `_flow`, unless that was rounded for print."""
    _paths: list[Path]
    _values: Array
    _elasticities: Array
    _against: Mapping[Path, Sequence[int]]
    _bounds: Bounds | None
    _inputs: tuple[str, ...] = ()
    _errors: Array | None
    """Standard errors of the characteristic elasticities."""

    def __init__(
        self,
        flow: Flow,
        method: str,
        paths: list[Path],
        values: Array,
        *,
        balanced: Flow,
        against: Mapping[Path, Sequence[int]],
        threshold: float | None,
        bounds: bool,
        errors: Array | None,
    ) -> None:
        lengths = [len(path) - 2 * len(against.get(path, ())) for path in paths]
        elasticities = values * lengths / flow.period
        # Shares that are equal but for rounding keep the order of their paths on every machine.
        order = np.argsort(-elasticities.astype(np.float32), kind="stable")
        self.__dict__.update(
            method=method,
            complete=threshold is None,
            threshold=threshold or 0.0,
            cycle_count=len(paths) if method == "canonical" and threshold is None else None,
            _flow=flow,
            _balanced=balanced,
            _paths=[paths[index] for index in order.tolist()],
            _values=values[order],
            _elasticities=elasticities[order],
            _against=against,
            _bounds=Bounds(balanced) if bounds else None,
            _errors=None if errors is None else errors[order],
        )

    def __len__(self) -> int:
        return len(self._paths)

    @overload
    def __getitem__(self, index: int) -> Loop: ...
    @overload
    def __getitem__(self, index: slice) -> Loops: ...
    def __getitem__(self, index: int | slice) -> Loop | Loops:
        if isinstance(index, slice):
            return Loops(self[i] for i in range(*index.indices(len(self))))
        path, value = self._paths[index], float(self._values[index])
        against = self._against.get(path, ())
        bounds = error = None
        if self._bounds and not against:
            fixed = self.unique and self.method in ("canonical", "chosen")
            bounds = self._bounds.of(path, fixed, value)
        if self._errors is not None:
            duration = (len(path) - 2 * len(against)) / self._flow.period
            error = float(self._errors[index]) * abs(duration)
        return make_loop(self._flow, path, value, against, bounds, error)

    @property
    def nullity(self) -> int:
        """Arcs - nodes + 1: how many independent loops the graph has."""
        return self._flow.nullity

    @cached_property
    def unique(self) -> bool:
        """Whether every valid split is the same: there are just nullity simple cycles."""
        if self.cycle_count is not None:
            return self.cycle_count == self.nullity
        return simple_cycles(self._balanced, self.nullity) is not None

    @property
    def unlisted(self) -> float:
        """The summed elasticity of the loops below the threshold."""
        if self.complete:
            return 0.0
        total = self._balanced.values.sum() / self._flow.period
        return max(0.0, float(total - self._elasticities.sum()))

    @property
    def leftover(self) -> float:
        """How far the loops are from the given arcs: the absolute differences, summed, per phase.

        It is rounding error for a model, and more for elasticities that were rounded for print.
        """
        carried = self._rebuilt
        if not self.complete:
            carried = self._flow.per_arc(self._balanced.elasticity)
        return float(abs(self._flow.values - carried).sum()) / self._flow.period

    @cached_property
    def _steps(self) -> Steps:
        return steps_of(self._flow, self._paths, self._against)

    @cached_property
    def _rebuilt(self) -> Array:
        return self._steps.rebuild(self._values, len(self._flow.values))

    def rebuild(self) -> list[Array]:
        """Each phase's elasticity matrix as the listed loops add up to it."""
        return self._flow.per_phase(self._rebuilt)

    def shares(self) -> dict[tuple[Node, ...], float]:
        """Loop elasticity by `path`, for the loops that run with the arrows."""
        nodes = self._flow.nodes
        return {
            tuple(nodes[node] for node in path): share
            for path, share in zip(self._paths, self._elasticities.tolist(), strict=True)
            if path not in self._against
        }

    def with_bounds(self) -> "Decomposition":
        """The same loops, each with its `bounds`."""
        copy = object.__new__(Decomposition)
        copy.__dict__.update(self.__dict__, _bounds=self._bounds or Bounds(self._balanced))
        return copy

    def through(self, *places: Any) -> Loops:
        """The listed loops that pass all the given stages ("seed") and arcs ("seed > plant")."""
        chosen = passing(self._flow, self._steps, places, ())
        return Loops(self[index] for index in np.flatnonzero(chosen).tolist())

    def find(self, route: Route) -> Loop | None:
        """The loop with these stages, or None if it is in the graph but not in this list."""
        path = find_loop(self._flow, route)
        listed = path in self._paths and path not in self._against
        return self[self._paths.index(path)] if listed else None

    def groups(
        self,
        by: str | Callable[[Loop], Hashable] | None = None,
        *,
        through: Any = (),
        avoiding: Any = (),
        bounds: bool = False,
        steps: int = 400_000,
        seed: int = 0,
    ) -> "Groups":
        """Summed loop elasticity by "duration", by "kind" or by a function of the loop.

        With `through` and `avoiding` instead, there are two groups: the loops that pass all of
        the first and none of the second, and the rest. Unlisted loops are estimated from
        lineages of `steps` steps in all.
        """
        from .groups import group

        return group(self, by, through, avoiding, bounds, steps, seed)

    def plot(self, path: FilePath | None = None, top: int = 15) -> Any:
        """A bar chart of the largest loops, with bounds if they have them; saved to `path`."""
        from ..drawing.plots import loop_bars

        return loop_bars(self, path, top)

    def __repr__(self) -> str:
        cut = "" if self.complete else f" above {self.threshold:g}"
        return f"<Decomposition: {count(len(self), f'{self.method} loop')}{cut}>"
