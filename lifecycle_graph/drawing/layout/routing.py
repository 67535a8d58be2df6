"""Arcs between stages that stand anywhere: each takes the gentlest bend that is clear."""

import cmath
import math

import numpy as np

from .curves import Points, evenly, loop_legs, self_loop, unit
from .scene import Arc, Scene, Stage

_BENDS = np.array([0, 0.2, -0.2, 0.36, -0.36, 0.55, -0.55, 0.75, -0.75, 1, -1, 1.25, -1.25])
_T = np.linspace(0, 1, 41)[:, None]
_BERNSTEIN = np.hstack([(1 - _T) ** 3, 3 * (1 - _T) ** 2 * _T, 3 * (1 - _T) * _T**2, _T**3])
_WAYS = np.exp(1j * np.linspace(0, math.tau, 16, endpoint=False))
_MOST_ARCS_KEPT_APART = 200


def route(scene: Scene, roundness: float = 0.0) -> None:
    """`roundness` is how much the arc from each stage to the next would rather bend."""
    arcs = [arc for arc in scene.arcs if arc.ends]
    middle = sum(stage.centre for stage in scene.stages) / len(scene.stages)
    links = {arc.ends for arc in arcs if arc.ends}
    loops = [np.zeros(0, complex)]
    for arc in arcs:
        if arc.ends and arc.is_self_loop:
            stage = arc.ends[0]
            turn_self_loop(arc, _emptiest_side(stage, scene, unit(stage.centre - middle)))
            loops.append(evenly(arc.spline, 5))
    following = set(zip(scene.stages, [*scene.stages[1:], *scene.stages[:1]], strict=True))
    router = _Router(scene.stages, np.concatenate(loops), len(arcs) <= _MOST_ARCS_KEPT_APART)
    between = [(arc, *arc.ends) for arc in arcs if arc.ends and not arc.is_self_loop]
    for arc, tail, head in sorted(between, key=lambda item: abs(item[1].centre - item[2].centre)):
        # Opposite arcs part far enough for their labels.
        parting = 2.6 * arc.label_size.imag / max(abs(head.centre - tail.centre), 1)
        wanted = min(max(parting, 0.2), 0.6) * ((head, tail) in links)
        arc.spline = router.curve(
            arc, tail, head, max(wanted, roundness * ((tail, head) in following))
        )
        bulge = arc.spline[1:3].mean() - arc.spline[::3].mean()
        arc.label_side = unit(bulge if abs(bulge) > 1 else arc.spline.mean() - middle + 1j)


def turn_self_loop(arc: Arc, side: complex) -> None:
    assert arc.ends
    stage, legs = arc.ends[0], loop_legs(arc.width)
    if stage.is_circle:
        turn = cmath.rect(1, legs / stage.half.real)
        ends = stage.edge(side * turn), stage.edge(side / turn)
    else:
        ends = stage.port(side, -legs)[0], stage.port(side, legs)[0]
    arc.spline, arc.label_side = self_loop(*ends, arc.width, arc.arrow), side


def _emptiest_side(stage: Stage, scene: Scene, outward: complex) -> complex:
    linked = [
        e
        for arc in scene.arcs
        if arc.ends and stage in arc.ends
        for e in arc.ends
        if e is not stage
    ]
    near = [
        s
        for s in scene.stages
        if s is not stage and abs(s.centre - stage.centre) < 2.5 * abs(stage.half) + 50
    ]
    ways = _WAYS if stage.is_circle else _WAYS[::4].round()
    taken = np.array([unit(other.centre - stage.centre) for other in [*linked, *near]] or [-1j])
    free = abs(np.angle(ways[:, None] / taken)).min(axis=1).clip(max=1.7)
    return complex(ways[(free + 0.3 * (ways / outward).real + 0.05 * abs(ways.imag)).argmax()])


class _Router:
    def __init__(self, stages: list[Stage], loops: Points, keeps_apart: bool) -> None:
        self.stages, self.loops, self.keeps_apart = stages, loops, keeps_apart
        self.centres = np.array([stage.centre for stage in stages])
        self.sizes = abs(np.array([stage.half for stage in stages]))
        self.ends, self.middles = np.zeros(0, complex), np.zeros(0, complex)

    def curve(self, arc: Arc, tail: Stage, head: Stage, wanted: float) -> Points:
        way = unit(head.centre - tail.centre)
        bends = np.append(wanted, _BENDS)
        leave, arrive = way * np.exp(1j * bends), way * np.exp(-1j * bends)
        starts = np.array(list(map(tail.edge, leave.tolist())))
        ends = np.array(list(map(head.edge, (-arrive).tolist())))
        third = np.minimum(abs(ends - starts) / 3, 40 + abs(ends - starts) / 6)
        splines = np.column_stack([starts, starts + third * leave, ends - third * arrive, ends])
        points = splines @ _BERNSTEIN.T
        costs = 6 * abs(bends - wanted)
        middle, span = (tail.centre + head.centre) / 2, abs(head.centre - tail.centre)
        for index in np.flatnonzero(abs(self.centres - middle) < 0.7 * span + self.sizes + 10):
            if (stage := self.stages[index]) is not tail and stage is not head:
                gaps = stage.gap(points).min(axis=1) - arc.width / 2
                costs += 100 * (gaps < 2) + (12 - gaps).clip(0, 30) * 0.6
        if len(loops := self.loops[abs(self.loops - middle) < 0.7 * span + 30]):
            gaps = abs(points[:, :, None] - loops).min(axis=(1, 2))
            costs += 60 * (gaps < 5 + arc.width / 2) + (12 - gaps).clip(min=0) * 0.4
        if len(self.ends):
            for tips in (starts, ends):
                costs += (7 - abs(tips[:, None] - self.ends).min(axis=1)).clip(min=0) * 1.2
            apart = abs(points[:, 8:-8:4, None] - self.middles).min(axis=2)
            costs += (11 - apart).clip(min=0).mean(axis=1) * 1.2
            alongside = (
                abs(points[:, 3:-3, None] - self.middles).min(axis=2) < 3 + arc.width
            ).mean(axis=1)
            costs += (alongside * span - 18).clip(min=0) * 0.5
        best = costs.argmin()
        if self.keeps_apart:
            self.ends = np.append(self.ends, splines[best, ::3])
            self.middles = np.append(self.middles, points[best, 4:-4])
        return np.array(splines[best])
