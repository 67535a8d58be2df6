"""One attempt at a diagram: a layout, with one kind of name and shape."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import OptionError
from ..text.lists import quoted
from ..text.option_names import option
from ..values.types import Node
from .content import Detail, Painter
from .layout.columns import column_pitches, columns_scene
from .layout.free import folded_scene, grid_scene, ring_scene, spring_scene
from .layout.labels import crossings, ink_of, place_labels
from .layout.line import ACROSS, DOWN, line_scene
from .layout.scene import Arc, Scene, Stage, tiled
from .life_cycle import DrawnLoop, LifeCycle
from .markup import styled
from .options import DiagramOptions, palette_of
from .stages import Dress, Dresser
from .style import HEADING_SIZE
from .text import wrapped

_MOST_STAGES_WITH_IDLE = 16
_FREE: dict[str, Callable[[list[Stage], list[Arc], complex], Scene]] = {
    "row": lambda stages, arcs, room: line_scene(stages, arcs, ACROSS, room),
    "stack": lambda stages, arcs, room: line_scene(stages, arcs, DOWN, room),
    "folded": folded_scene,
    "ring": ring_scene,
    "springs": spring_scene,
}


class Plan(NamedTuple):
    layout: str
    dress: Dress


class Attempt(NamedTuple):
    scene: Scene
    plan: Plan
    detail: Detail
    clashes: int
    idle: int
    """How many stages are left out, since none of their arcs is drawn."""


class Arranger:
    def __init__(
        self, cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop]
    ) -> None:
        self.cycle, self.options, self.loops = cycle, options, loops
        self.dresser = Dresser(
            cycle, options, {node for loop in loops for arc in loop.arcs for node in arc}
        )
        self._painter = Painter(cycle, options, loops)
        self.cells = _cells(
            cycle, options, [node for phase in self.dresser.nodes for node in phase]
        )

    def attempt(self, plan: Plan, detail: Detail, room: complex, hasty: bool) -> Attempt | None:
        """If `hasty`, gives up on a plan that is too wide or crosses itself, before the labels."""
        in_phases = plan.layout in ("columns", "panels")
        stages = self.dresser.stages(plan.dress, self.cycle.names.periodic and not in_phases)
        arcs = self._painter.arcs(detail, narrow=plan.layout != "panels")
        many = sum(map(len, stages))
        if max(map(len, stages)) > _MOST_STAGES_WITH_IDLE and detail.note and not self.cells:
            touched = {node for phase in arcs for arc in phase for node in (arc.tail, arc.head)}
            stages = [[s for s in phase if s.node in touched] or phase[:1] for phase in stages]
        flat = [s for phase in stages for s in phase], [arc for phase in arcs for arc in phase]
        if in_phases:
            scenes = (self._bands if plan.layout == "columns" else self._panels)(stages, arcs, room)
        elif plan.layout == "patches":
            scenes = [self._patch_rows(*flat, room)]
        elif self.cells:
            scenes = [grid_scene(*flat, [self.cells[stage.node] for stage in flat[0]], room)]
        elif (
            hasty
            and plan.layout == "row"
            and sum(2 * s.half.real + 26 for s in flat[0]) > room.real + 26
        ):
            return None
        else:
            scenes = [_FREE[plan.layout](*flat, room)]
        clashes = 0
        for phase, scene in enumerate(scenes):
            if hasty and scene.size(labelled=False).real > room.real:
                return None
            if scene.arcs:
                clashes += crossings(scene, ink := ink_of(scene))
                if hasty and clashes:
                    return None
                clashes += place_labels(scene, ink, room.real)
            if plan.layout == "panels" and not scene.captions:
                heading = wrapped(self._phase_names[phase], room.real, HEADING_SIZE, True)
                scene.caption(heading, HEADING_SIZE, palette_of(self.options).ink, 1, 5)
        return Attempt(tiled(scenes, 1, 18), plan, detail, clashes, many - len(flat[0]))

    def _patch_rows(self, stages: list[Stage], arcs: list[Arc], room: complex) -> Scene:
        """Of one phase: a row for each patch, with like stages under one another."""
        names, phase = self.cycle.names, stages[0].node[0]
        columns, rows = names.ranks(phase), names.patches(phase).tolist()
        cells = [complex(columns[stage.node[1]], rows[stage.node[1]]) for stage in stages]
        return grid_scene(stages, arcs, cells, room)

    @property
    def _phase_names(self) -> list[str]:
        return [styled(name, self.options["markup"]) for name in self.cycle.names.phases]

    def _band(
        self, stages: list[list[Stage]], arcs: list[list[Arc]], phases: slice, gap: float
    ) -> Scene:
        columns = [*stages, stages[0]][phases.start : phases.stop + 1]
        return columns_scene(
            columns, arcs[phases], self._phase_names[phases], palette_of(self.options).ink, gap
        )

    def _bands(
        self, stages: list[list[Stage]], arcs: list[list[Arc]], room: complex
    ) -> list[Scene]:
        """Many phases continue on the next line, in lines of equal length where that can be."""
        width, least, roomy = column_pitches(stages, arcs)
        free, period = room.real - width - 4, len(arcs)
        length = math.ceil(period / math.ceil(period / max(1, int(free / (width + least)))))
        gap = max(0.6 * least, min(roomy, free / length - width))
        return [
            self._band(stages, arcs, slice(h, h + length), gap) for h in range(0, period, length)
        ]

    def _panels(
        self, stages: list[list[Stage]], arcs: list[list[Arc]], room: complex
    ) -> list[Scene]:
        """A phase that keeps its stages is a row, with the stages under those of the rows above."""
        names, muted = self.cycle.names, palette_of(self.options).muted
        labels = [[(names.stage(s.node), s.node[1]) for s in phase] for phase in stages]
        width, _, roomy = column_pitches(stages, arcs)
        scenes = []
        for phase, tails in enumerate(stages):
            if labels[phase] != labels[names.after(phase)]:
                gap = min(roomy, room.real - 2 * width - 4)
                scenes.append(self._band(stages, arcs, slice(phase, phase + 1), gap))
                continue
            # A stage is both a tail in this phase and a head in the next, and is muted only as
            # both.
            shapes = [
                replace(tail, colour=head.colour, outline=head.outline)
                if tail.outline == muted and head.pen == tail.pen
                else replace(tail)
                for tail, head in zip(tails, stages[names.after(phase)], strict=True)
            ]
            rows = [
                h for h in range(len(arcs)) if labels[h] == labels[names.after(h)] == labels[phase]
            ]
            like = [arc for h in rows for arc in arcs[h]]
            share = complex(room.real, room.imag / len(stages))
            if has_patch_rows(self.cycle, self.options):
                scenes.append(self._patch_rows(shapes, arcs[phase], share))
            else:
                scenes.append(line_scene(shapes, arcs[phase], ACROSS, share, like))
        return scenes


def has_patch_rows(cycle: LifeCycle, options: DiagramOptions) -> bool:
    """Unless the user chose another layout, or each patch is a single class."""
    several = len(set(cycle.names.marks.sizes.values())) > 1
    return (
        bool(cycle.names.marks.patches) and several and not (options["layout"] or options["order"])
    )


def _cells(cycle: LifeCycle, options: DiagramOptions, nodes: list[Node]) -> dict[Node, complex]:
    """Where the author puts each stage: its column and, as the imaginary part, its row."""
    if options["grid"]:
        match = re.fullmatch(r"(\d{1,4}) ?[x×] ?(\d{1,4})", str(options["grid"]).strip().lower())
        if not match or int(match[1]) * int(match[2]) < len(nodes):
            raise OptionError(
                f"Give {option('grid')} rows by columns with room for {len(nodes)} stages, such "
                f"as 2x{math.ceil(len(nodes) / 2)}, not {options['grid']!r}."
            )
        return {node: complex(*divmod(at, int(match[2]))[::-1]) for at, node in enumerate(nodes)}
    cells = {
        node: _cell(stage, place)
        for stage, place in (options["at"] or {}).items()
        for node in cycle.names.find(stage)
    }
    if cells and (missing := [cycle.names.node(node) for node in nodes if node not in cells]):
        raise OptionError(f"{option('at')} leaves out {quoted(missing)}. Place every stage.")
    for node, cell in cells.items():
        if len(together := [cycle.names.node(n) for n in cells if cells[n] == cell]) > 1:
            raise OptionError(
                f"{quoted(together)} have the same place. Give '{cycle.names.node(node)}' its own."
            )
    return cells


def _cell(stage: str, place: Any) -> complex:
    try:
        column, row = map(float, place.split(",") if isinstance(place, str) else place)
        if np.isfinite([column, row]).all():
            return complex(column, row)
    except (TypeError, ValueError):
        pass
    raise OptionError(f"Give '{stage}' a column and a row, such as 0,1, not {place!r}.")
