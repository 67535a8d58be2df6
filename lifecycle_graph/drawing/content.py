"""Which stages and arcs a diagram shows, and how each looks, before any has a position."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._types import Node
from ..errors import OptionError
from ..wording import count, number, percent, quoted
from .layout.scene import Arc, Stage, Strand
from .life_cycle import DrawnLoop, LifeCycle
from .old_text import radius_for, rounded, wrapped_at
from .options import DiagramOptions
from .style import LINE_STYLES, STAGE_SIZE, THEMES, THICKEST, THINNEST

_USUAL_ARCS, _USUAL_ARCS_PER_PHASE, _MOST_ARCS = 40, 30, 2500
_MOST_STAGES_WITH_IDLE = 16
_SMALLEST_RADIUS, _PADDING = 19.0, 5.0
_ROOMY = 21.0
"""A name that fits this radius is not wrapped further."""
_EVEN_WIDTH = 1.4


class Content(NamedTuple):
    stages: list[list[Stage]]
    """Per phase, in the order to draw them."""
    arcs: list[list[Arc]]
    hidden: str
    """A sentence on what the cut-off hides, if anything."""


def content(
    cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop], qualified: bool
) -> Content:
    """`qualified` names each stage with its phase."""
    on_loops: dict[tuple[Node, Node], list[tuple[int, DrawnLoop]]] = {}
    for index, loop in enumerate(loops):
        for arc in loop.arcs:
            on_loops.setdefault(arc, []).append((index, loop))
    cutoff = _cutoff(cycle, options)
    painter = _Painter(cycle, options, dimmed=bool(loops))
    arcs: list[list[Arc]] = []
    hidden, hidden_share = 0, 0.0
    for phase, present in enumerate(cycle.arcs):
        elasticity = cycle.elasticity[phase]
        shown = present & (elasticity >= cutoff)
        for tail, head in on_loops:
            if tail[0] == phase:
                shown[head[1], tail[1]] = True
        hidden += int((present & ~shown).sum())
        hidden_share += float(elasticity[~shown].sum()) / cycle.period
        after = cycle.names.after(phase)
        ends = [((phase, j), (after, i)) for j, i in np.argwhere(shown.T).tolist()]
        arcs.append([painter.arc(*pair, on_loops.get(pair, [])) for pair in ends])
    touched = {node for own in arcs for arc in own for node in (arc.tail, arc.head)}
    large = hidden and max(map(len, cycle.names.stages)) > _MOST_STAGES_WITH_IDLE
    nodes = [
        [node for node in own if node in touched or not large] or own[:1]
        for own in _ordered(cycle, options.order)
    ]
    note = ""
    if hidden:
        idle = cycle.size - sum(map(len, nodes))
        note = (
            f"Hidden: {count(hidden, 'arc')} below {percent(cutoff)}, with {percent(hidden_share)} "
            f"of the elasticity{f', and {idle:,} stages that have no other' if idle else ''}."
        )
    lit = {node for pair in on_loops for node in pair}
    return Content(_stages(cycle, options, nodes, qualified, lit), arcs, note)


def _cutoff(cycle: LifeCycle, options: DiagramOptions) -> float:
    if options.cutoff is not None:
        return options.cutoff
    pairs = zip(cycle.elasticity, cycle.arcs, strict=True)
    values = np.sort(np.concatenate([matrix[present] for matrix, present in pairs]))[::-1]
    usual = max(_USUAL_ARCS, _USUAL_ARCS_PER_PHASE * cycle.period, 2 * cycle.size)
    if len(values) <= (most := min(usual, _MOST_ARCS)) or not options.shows_elasticity:
        return 0.0 if len(values) <= _MOST_ARCS else float(values[_MOST_ARCS - 1])
    # A round number just above the largest arc that does not fit, unless ties would hide too much.
    limit = max(float(values[most]), 1e-6)
    power = 10.0 ** np.floor(np.log10(limit))
    nice = float(f"{(np.floor(limit / power * 10) + 1) * power / 10:.2g}")
    return (
        nice
        if (values >= nice).sum() > most / 4
        else float(values[min(len(values), _MOST_ARCS) - 1])
    )


def _ordered(cycle: LifeCycle, order: Any) -> list[list[Node]]:
    names = cycle.names
    if order is None:
        rank = {node: node[1] for node in names.nodes}
    else:
        wanted = [node for stage in names.split(order) for node in names.find(stage)]
        rank = {node: index for index, node in enumerate(wanted)}
        if missing := [names.node(node) for node in names.nodes if node not in rank]:
            raise OptionError(f"The order leaves out {quoted(missing)}. List every stage.")
    return [
        sorted(((phase, stage) for stage in range(len(own))), key=rank.__getitem__)
        for phase, own in enumerate(names.stages)
    ]


def _stages(
    cycle: LifeCycle,
    options: DiagramOptions,
    nodes: list[list[Node]],
    qualified: bool,
    lit: set[Node],
) -> list[list[Stage]]:
    theme = THEMES[options.theme]
    stages: list[list[Stage]] = [[] for _ in nodes]
    for node in (node for own in nodes for node in own):
        balance = cycle.totals[node]
        name = (
            cycle.names.node(node).replace(":", ": ", 1) if qualified else cycle.names.stage(node)
        )
        stage = Stage(node, name, [], theme.ink, theme.ink)
        if options.totals or not balance.holds:
            stage.notes = [f"in {percent(balance.incoming)}", f"out {percent(balance.outgoing)}"]
        if not balance.holds:
            stage.notes.append("in ≠ out")
            stage.colour, stage.outline, stage.pen = theme.alarm, theme.alarm, 3.0
        elif (node not in cycle.active and options.shows_elasticity) or (lit and node not in lit):
            stage.colour, stage.outline = theme.quiet, theme.muted
        stages[node[0]].append(stage)
    every = [stage for own in stages for stage in own]
    kinds = {(stage.name, *stage.notes) for stage in every}
    needed = max(
        radius_for([*rounded(n, STAGE_SIZE, _ROOMY), *notes], STAGE_SIZE) for n, *notes in kinds
    )
    radius = max(_SMALLEST_RADIUS, needed + _PADDING)
    for stage in every:
        room = _ROOMY if stage.notes else max(_ROOMY, radius - _PADDING - 1)
        stage.lines, stage.radius = [*rounded(stage.name, STAGE_SIZE, room), *stage.notes], radius
    return stages


class _Painter:
    def __init__(self, cycle: LifeCycle, options: DiagramOptions, dimmed: bool) -> None:
        self._cycle, self._options, self._dimmed = cycle, options, dimmed
        self._theme = THEMES[options.theme]
        self._largest = max(float(m.max()) for m in cycle.elasticity)
        self._parts = {kind: cycle.values[kind] for kind in cycle.kinds}

    def _width(self, elasticity: float, thinnest: float = THINNEST) -> float:
        if not self._options.shows_elasticity:
            return max(_EVEN_WIDTH, thinnest)
        return thinnest + (THICKEST - thinnest) * min(
            1.0, abs(np.nan_to_num(elasticity)) / self._largest
        )

    def arc(self, tail: Node, head: Node, loops: list[tuple[int, DrawnLoop]]) -> Arc:
        theme, phase, cell = self._theme, tail[0], (head[1], tail[1])
        elasticity = float(self._cycle.elasticity[phase][cell])
        kinds = [kind for kind, parts in self._parts.items() if parts[phase][cell]] or [""]
        shares = [
            float(self._cycle.kinds[kind][phase][cell]) if kind else elasticity for kind in kinds
        ]
        idle = not self._cycle.support[phase][cell] and self._options.shows_elasticity
        muted = (idle or self._dimmed) and not loops
        strands = [
            Strand(
                self._width(share),
                theme.muted if muted else theme.kinds[kind],
                LINE_STYLES.get(kind, "solid"),
            )
            for kind, share in zip(kinds, shares, strict=True)
        ]
        if loops:
            strands = [
                Strand(
                    self._width(loop.characteristic_elasticity, 2.2),
                    *theme.loops[i % len(theme.loops)],
                )
                for i, loop in loops
            ]
        colour = strands[0].colour if len(strands) == 1 or muted else theme.ink
        label = self._label(phase, cell, kinds, shares)
        return Arc(
            tail,
            head,
            strands,
            label,
            colour,
            theme.quiet if muted else theme.ink if loops else colour,
        )

    def _label(
        self, index: int, cell: tuple[int, int], kinds: list[str], shares: list[float]
    ) -> list[str]:
        wanted, values = self._options.label, self._cycle.values
        elasticity = " + ".join(self._cycle.label(index, cell, share) for share in shares)
        if wanted in ("none", "elasticity"):
            return [elasticity] if wanted == "elasticity" else []
        if "rate" not in values:
            raise OptionError("Elasticities alone do not give rates or sensitivities.")
        if wanted == "sensitivity":
            return [number(values["sensitivity"][index][cell], 3)]
        rates = [values[kind or "rate"][index][cell] for kind in kinds]
        rate = " + ".join(number(value) for value in rates)
        if wanted == "formula":
            formulas = dict.fromkeys(self._cycle.formulas(index, *cell))
            lines = [
                line
                for text in formulas
                if text
                for line in wrapped_at(text, r"[-+*/] *(?![*\d ])", 24)
            ]
            return lines or [rate]
        return [rate, f"({elasticity})"] if wanted == "both" else [rate]
