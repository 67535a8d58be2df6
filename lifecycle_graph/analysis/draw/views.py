"""A result as the plain record that drawing takes."""

import math
from collections.abc import Callable
from functools import partial
from numbers import Integral
from typing import Any

from ...document.html import to_html
from ...drawing.life_cycle import DrawnLoop, LifeCycle, Totals
from ...drawing.options import DiagramOptions, diagram_options
from ...drawing.style import PARTS
from ...errors import OptionError
from ...loops.chosen import find_loop
from ...loops.loop import Loop, make_loop
from ...models.base import figure_title, formulas_at
from ...text.option_names import option
from .. import views
from ..growth.analysis import Analysis
from ..growth.flow_result import FlowResult
from ..growth.phase import SimulatedPhase
from ..growth.sentences import growth_per_step

_ABOUT_SINGLE_STAGES = ("order", "at", "grid", "arc_label", "image", "node_size", "arcs")
_LARGEST_IN_A_NOTEBOOK = 150


@views.life_cycle.register(FlowResult)
def _life_cycle(result: FlowResult, options: DiagramOptions) -> LifeCycle:
    loops, sheet = _highlighted(result, options["highlight"]), options["sheet"]
    if sheet and not (loops := loops or list(result.loops[:sheet])):
        raise OptionError(f"No loop is large enough to be listed. Lower {option('threshold')}.")
    solution, model = result.solution, result.solution.model
    by_phase = [phase.kinds for phase in result.phases]
    return LifeCycle(
        names=result.names,
        title=figure_title(model),
        caption=growth_per_step(result),
        arcs=solution.arcs,
        support=solution.flow.support,
        values=solution.arc_values(),
        kinds={kind: [kinds[kind] for kinds in by_phase] for kind in by_phase[0]},
        totals={n.node: Totals(n.incoming, n.outgoing, n.holds) for n in result.conservation.nodes},
        formulas=partial(formulas_at, model) if isinstance(result, Analysis) else lambda *_: [],
        averaged=model.has_random_years,
        species=model.species,
        coarser=_coarser(result, options),
        vectors=lambda name: [getattr(phase, name) for phase in result.phases],
        loops=[
            DrawnLoop(loop.short_name, loop.arcs, loop.characteristic_elasticity, loop.elasticity)
            for loop in loops
        ],
        method=result.options["method"],
        errors=[p.elasticity_error for p in result.phases if isinstance(p, SimulatedPhase)],
    )


def _coarser(
    result: FlowResult, options: DiagramOptions
) -> Callable[[int | str], LifeCycle] | None:
    """Not if the options ask for something that classes of stages lack."""
    if (
        not isinstance(result, Analysis)
        or options["label"] not in ("elasticity", "none")
        or options["cutoff"] is not None
        or not isinstance(options["highlight"] or 0, Integral)
        or any(map(options.get, _ABOUT_SINGLE_STAGES))
        or set(options["colour"] or ()) - set(PARTS)
    ):
        return None
    return lambda classes: _life_cycle(result.merge(classes), options)


def _highlighted(result: FlowResult, wanted: Any) -> list[Loop]:
    if wanted is None:
        return []
    if isinstance(wanted, Integral):
        return list(result.loops[: max(0, int(wanted))])
    items = [wanted] if isinstance(wanted, str | Loop) else wanted
    return [item if isinstance(item, Loop) else _named(result, item) for item in items]


def _named(result: FlowResult, route: Any) -> Loop:
    flow, unlisted = result.solution.flow, 0.0 if result.loops.complete else math.nan
    return result.loops.find(route) or make_loop(flow, find_loop(flow, route), unlisted)


@views.notebook.register(FlowResult)
def _with_its_diagram(result: FlowResult) -> str:
    from ...drawing.diagram import notebook_picture

    tables = to_html(result.document().blocks)
    if result.solution.flow.size > _LARGEST_IN_A_NOTEBOOK:
        return tables + "<p>The diagram is too large to show here: use .draw().</p>"
    options = diagram_options({})
    return tables + notebook_picture(_life_cycle(result, options), options)
