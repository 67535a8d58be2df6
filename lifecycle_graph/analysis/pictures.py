"""A result as the plain record that drawing takes."""

import math
from collections.abc import Callable
from numbers import Integral
from typing import Any

from ..drawing.life_cycle import DrawnLoop, LifeCycle, Totals
from ..drawing.options import DiagramOptions
from ..drawing.style import PARTS
from ..errors import OptionError
from ..loops.chosen import find_loop
from ..loops.loop import Loop, make_loop
from ..text.option_names import option
from .flow_result import FlowResult

_ABOUT_SINGLE_STAGES = ("order", "at", "grid", "arc_label", "image", "node_size")


def life_cycle(result: FlowResult, options: DiagramOptions, averaged: bool) -> LifeCycle:
    loops = _highlighted(result, options.highlight)
    if options.sheet and not (loops := loops or list(result.loops[: options.sheet])):
        raise OptionError(f"No loop is large enough to be listed. Lower {option('threshold')}.")
    by_phase = [phase.kinds for phase in result.phases]
    return LifeCycle(
        names=result.names,
        title=result.title,
        caption=result._growth_per_step(),
        arcs=result._arcs,
        support=result._flow.support,
        values=result._arc_attributes(),
        kinds={kind: [kinds[kind] for kinds in by_phase] for kind in by_phase[0]},
        totals={n.node: Totals(n.incoming, n.outgoing, n.holds) for n in result.conservation.nodes},
        formulas=result._formulas,
        averaged=averaged,
        species=result._source.species,
        coarser=_coarser(result, options, averaged),
        vectors=lambda name: [getattr(phase, name) for phase in result.phases],
        loops=[
            DrawnLoop(loop.short_name, loop.arcs, loop.characteristic_elasticity, loop.elasticity)
            for loop in loops
        ],
        method=result._options.method,
        errors=[phase._error("elasticity") for phase in result.phases if averaged],
    )


def _coarser(
    result: FlowResult, options: DiagramOptions, averaged: bool
) -> Callable[[int], LifeCycle] | None:
    """Not if the options ask for something that classes of stages lack."""
    merge = getattr(result, "merge", None)
    if (
        merge is None
        or options.label not in ("elasticity", "none")
        or options.cutoff is not None
        or not isinstance(options.highlight or 0, Integral)
        or any(getattr(options, name) for name in _ABOUT_SINGLE_STAGES)
        or set(options.colour or ()) - set(PARTS)
    ):
        return None
    return lambda classes: life_cycle(merge(classes), options, averaged)


def _highlighted(result: FlowResult, wanted: Any) -> list[Loop]:
    if wanted is None:
        return []
    if isinstance(wanted, Integral):
        return list(result.loops[: max(0, int(wanted))])
    items = [wanted] if isinstance(wanted, str | Loop) else wanted
    return [item if isinstance(item, Loop) else _named(result, item) for item in items]


def _named(result: FlowResult, route: Any) -> Loop:
    path, unlisted = find_loop(result._flow, route), 0.0 if result.loops.complete else math.nan
    return result.loops.find(route) or make_loop(result._flow, path, unlisted)
