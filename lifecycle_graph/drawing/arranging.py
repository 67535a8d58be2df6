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
from .adjustments import adjust, adjustments_in
from .content import Detail, Painter
from .layout.columns import column_pitches, columns_scene
from .layout.free import folded_scene, grid_scene, ring_scene, routed, spring_scene
from .layout.labels import crossings, ink_of, place_labels
from .layout.legibility import Faults, faults_of
from .layout.line import ACROSS, DOWN, line_scene
from .layout.scene import Arc, Scene, Stage, tiled
from .life_cycle import DrawnLoop, LifeCycle
from .markup import styled
from .options import POINTS_IN, DiagramOptions, palette_of
from .stages import Dress, Dresser
from .style import HEADING_SIZE, TEXT_SIZE
from .text import wrapped

_MOST_STAGES_WITH_IDLE = 16
_LINES = {"row": ACROSS, "stack": DOWN}
_FREE: dict[str, Callable[[list[Stage], list[Arc], complex], Scene]] = {
    "folded": folded_scene,
    "ring": ring_scene,
    "springs": spring_scene,
}


class Plan(NamedTuple):
    layout: str
    dress: Dress
    penalty: float = 0.0
    """For how it departs from a row of full names, which reads best."""


class Attempt(NamedTuple):
    scene: Scene
    plan: Plan
    detail: Detail
    clashes: int
    idle: int
    """How many stages are left out, since none of their arcs is drawn."""
    faults: Faults = Faults(0, 0, 0)

    @property
    def score(self) -> float:
        """The lower, the more legible."""
        return self.plan.penalty + self.faults.score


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
        self.on_the_page = _in_millimetres(options)
        self.adjustments = adjustments_in(cycle, options["arcs"])

    def attempt(
        self, plan: Plan, detail: Detail, room: complex, hasty: bool, adjusted: bool = False
    ) -> Attempt | None:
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
        elif self.on_the_page:
            scale = POINTS_IN["mm"] * TEXT_SIZE / self.options["font_size"]
            scenes = [routed(*flat, [scale * self.cells[s.node].conjugate() for s in flat[0]])]
        elif self.cells:
            scenes = [grid_scene(*flat, [self.cells[stage.node] for stage in flat[0]], room)]
        elif (
            hasty
            and plan.layout == "row"
            and sum(2 * s.half.real + (15 if plan.dress.tight else 26) for s in flat[0])
            > room.real + 26
        ):
            return None
        elif plan.layout in _LINES:
            scenes = [line_scene(*flat, _LINES[plan.layout], room, tight=plan.dress.tight)]
        else:
            scenes = [_FREE[plan.layout](*flat, room)]
        clashes, faults = 0, np.zeros(3, dtype=int)
        for phase, scene in enumerate(scenes):
            adjust(scene, self.adjustments if adjusted else {}, self.cycle)
            if hasty and scene.size(labelled=False).real > room.real:
                return None
            if scene.arcs:
                clashes += crossings(scene, ink := ink_of(scene))
                if hasty and clashes:
                    return None
                clashes += place_labels(scene, ink, room.real)
                faults += faults_of(scene, ink) if hasty and not clashes else 0
            if plan.layout == "panels" and not scene.captions:
                heading = wrapped(self._phase_names[phase], room.real, HEADING_SIZE, True)
                scene.caption(heading, HEADING_SIZE, palette_of(self.options).ink, 1, 5)
        return Attempt(
            tiled(scenes, 1, 18),
            plan,
            detail,
            clashes,
            many - len(flat[0]),
            Faults(*faults.tolist()),
        )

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


def _in_millimetres(options: DiagramOptions) -> bool:
    units = {str(place).count("mm") for place in (options["at"] or {}).values()}
    if units - {0} and units != {2}:
        raise OptionError(f"Give {option('at')} every column and row in mm, or none.")
    return units == {2}


def _cell(stage: str, place: Any) -> complex:
    try:
        parts = place.split(",") if isinstance(place, str) else place
        column, row = (float(str(part).strip().removesuffix("mm")) for part in parts)
        if np.isfinite([column, row]).all():
            return complex(column, row)
    except (TypeError, ValueError):
        pass
    raise OptionError(f"Give '{stage}' a column and a row, such as 0,1, not {place!r}.")
