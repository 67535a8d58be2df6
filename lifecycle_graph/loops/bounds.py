"""The least and greatest value of a loop over all non-negative decompositions (Adams 2008)."""

from functools import cached_property
from typing import Any

import numpy as np

from ..errors import NumericalError, OptionError
from ..flow.flow import Flow
from ..values.types import Array, Indices
from .peeling import shortest_first, widest_first
from .steps import Path, Steps, path_name, steps_of

MAX_VARIABLES = 500_000


class Bounds:
    """Works each loop out when it is first asked for. The flow must be balanced."""

    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._known: dict[Path, tuple[float, float]] = {}

    @cached_property
    def _in_shortest_first(self) -> set[Path]:
        return {path for path, _ in shortest_first(self._flow)}

    @cached_property
    def _in_widest_first(self) -> set[Path]:
        return {path for path, _ in widest_first(self._flow)}

    def of(self, path: Path) -> tuple[float, float]:
        if path not in self._known:
            arcs = steps_of(self._flow, [path]).arcs
            greatest = float(self._flow.values[arcs].min())
            if len(path) == 1:
                least = greatest
            elif path in self._in_shortest_first and path in self._in_widest_first:
                least = min(self._least(path, arcs), greatest)
            else:
                # A complete decomposition does without this loop.
                least = 0.0
            self._known[path] = least, greatest
        return self._known[path]

    def _least(self, path: Path, arcs: Indices) -> float:
        """Every other loop misses one of this loop's arcs, at a node that offers a choice.

        So fit as much flow as possible into circulations, each avoiding one such arc. What is
        left can only run round this loop.
        """
        from scipy import sparse

        flow = self._flow
        moves = np.flatnonzero(flow.tails != flow.heads)
        choices = np.bincount(flow.tails[moves], minlength=flow.size)
        avoided = arcs[choices[flow.tails[arcs]] > 1]
        if not len(avoided):
            return float(flow.values[arcs].min())
        if len(avoided) * len(moves) > MAX_VARIABLES:
            raise OptionError(
                f"The lower bound of {path_name(flow, path)[:80]}… needs a linear programme of "
                f"over {MAX_VARIABLES:,} variables. Find bounds for the whole-cycle matrix instead."
            )
        ends = np.concatenate([flow.heads[moves], flow.tails[moves]])
        signs, columns = np.repeat([1.0, -1.0], len(moves)), np.tile(np.arange(len(moves)), 2)
        balance = sparse.csr_array((signs, (ends, columns)), (flow.size, len(moves)))
        capacity = flow.values[moves] / flow.values[moves].max()
        limits = np.where(moves == avoided[:, None], 0, capacity).ravel()
        fitted = _optimum(
            -np.ones(len(limits)),
            A_ub=sparse.hstack([sparse.identity(len(moves))] * len(avoided)),
            b_ub=capacity,
            A_eq=sparse.block_diag([balance] * len(avoided)),
            b_eq=np.zeros(flow.size * len(avoided)),
            bounds=np.column_stack([0 * limits, limits]),
        )
        left = capacity - fitted.reshape(len(avoided), -1).sum(axis=0)
        least = float(left[moves.searchsorted(arcs)].min())
        return least * float(flow.values[moves].max()) if least > 1e-12 else 0.0


def group_bounds(flow: Flow, cycles: Steps, weights: Array) -> tuple[float, float]:
    """The range of Σ weight · c over all decompositions, given every cycle of the flow."""
    from scipy.sparse import csr_array

    loops = np.arange(len(weights)).repeat(cycles.lengths)
    uses = csr_array((np.ones(len(loops)), (cycles.arcs, loops)), (len(flow.values), len(weights)))
    low, high = (
        float(weights @ _optimum(sign * weights, A_eq=uses, b_eq=flow.values)) for sign in (1, -1)
    )
    return max(low, 0.0), high


def _optimum(costs: Array, **constraints: Any) -> Array:
    from scipy.optimize import linprog

    # HiGHS's presolve can call a problem with very small capacities infeasible.
    for presolve in (True, False):
        options = {"primal_feasibility_tolerance": 1e-10, "presolve": presolve}
        if (solution := linprog(costs, method="highs", options=options, **constraints)).success:
            return np.asarray(solution.x)
    raise NumericalError(f"The bounds cannot be found ({solution.message}). Leave them out.")
