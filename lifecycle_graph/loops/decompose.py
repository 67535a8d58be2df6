"""Run a method on a flow, and check the result by rebuilding every arc."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from .._types import Array, Progress
from ..errors import NoLoopsError, NumericalError, warn
from ..flow.conservation import TOLERANCE
from ..flow.flow import Flow
from .canonical import canonical_values
from .chosen import chosen_loops, path_name
from .cycles import Path, Steps, simple_cycles, steps_of
from .decomposition import Decomposition
from .options import LoopOptions
from .peeling import shortest_first, widest_first
from .spanning_tree import tree_loops
from .standard_errors import standard_errors

_PEELINGS = {"shortest-first": shortest_first, "widest-first": widest_first}


def decompose(
    flow: Flow,
    balanced: Flow,
    options: LoopOptions,
    batches: Array | None = None,
    progress: Progress | None = None,
) -> Decomposition:
    """Peeling and trees use the arcs as given; the other methods need them `balanced`.

    `batches` holds each arc's elasticity in each batch of a stochastic run, for standard errors.
    """
    if not len(balanced.values):
        raise NoLoopsError("The arcs that carry elasticity form no loop. Check the entries.")
    method, threshold, errors, steps = options.method, None, None, None
    against: Mapping[Path, Sequence[int]] = {}
    if method == "canonical":
        paths, values, threshold, steps = _canonical(balanced, options, progress)
    elif method == "spanning-tree":
        paths, values, against = tree_loops(flow, options.tree)
    elif options.loops is not None:
        paths, values = chosen_loops(balanced, options.loops)
        for index in np.flatnonzero(values < -TOLERANCE):
            warn(
                f"The loop {path_name(flow, paths[index])} comes out negative "
                f"({values[index]:.3g}), so these loops are no valid split. Replace it."
            )
    else:
        peeled = list(_PEELINGS[method](flow))
        paths, values = [path for path, _ in peeled], np.array([value for _, value in peeled])
    if flow is balanced or method in ("canonical", "chosen"):
        steps = steps or steps_of(balanced, paths, against)
        _verify(balanced, steps, values, complete=threshold is None)
        if batches is not None:
            errors = standard_errors(balanced, steps, values, batches, method == "canonical")
    return Decomposition(
        flow,
        method,
        paths,
        values,
        balanced=balanced,
        against=against,
        threshold=threshold,
        bounds=options.bounds,
        errors=errors,
    )


def _canonical(
    flow: Flow, options: LoopOptions, progress: Progress | None
) -> tuple[list[Path], Array, float | None, Steps | None]:
    paths: list[Path] = []
    parts, threshold, steps = [], -math.inf, None
    for piece in flow.pieces:
        if (cycles := simple_cycles(piece, int(options.max_cycles))) is not None:
            steps = steps_of(piece, cycles)
            parts.append(canonical_values(piece, steps))
        else:
            from .search import largest_loops

            limits = options.threshold, int(options.max_loops), options.max_work
            cycles, values, reached = largest_loops(piece, *limits, progress)
            parts.append(values)
            threshold = max(threshold, reached)
        paths += cycles
    reached_or_none = threshold if threshold >= 0 else None
    return paths, np.concatenate(parts), reached_or_none, steps if flow.connected else None


def _verify(flow: Flow, steps: Steps, values: Array, complete: bool) -> None:
    excess = steps.rebuild(values, len(flow.values)) - flow.values
    wrong = abs(excess) if complete else excess
    if not wrong.max() <= TOLERANCE:
        raise NumericalError(
            f"The loops miss the elasticity of {flow.arc_name(int(wrong.argmax()))} by "
            f"{wrong.max():.2g}, so they are not reported. Try --method widest-first."
        )
