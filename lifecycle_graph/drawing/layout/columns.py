"""A column for each phase, closing on a repeat of the first, so a loop reads left to right."""

import cmath
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..style import HEADING_SIZE
from ..text import extent, wrapped
from .curves import unit
from .scene import Arc, Caption, Scene, Stage

_STEEPEST = 1.0
_MOST_ARCS_WITH_LABELS_BESIDE = 5


def _crowding(arcs: Sequence[list[Arc]]) -> int:
    return min(max(sum(bool(arc.label) for arc in phase) for phase in arcs), 30)


def column_pitches(
    columns: Sequence[list[Stage]], arcs: Sequence[list[Arc]]
) -> tuple[float, float, float]:
    """A column's width, and the least and a comfortable gap between two."""
    label = max((arc.label_size.real for phase in arcs for arc in phase), default=0.0)
    width = 2 * max(stage.half.real for column in columns for stage in column)
    least = max(42.0, 30 + label + min(label, 40) * 0.17 * max(_crowding(arcs) - 3, 0))
    return width, least, 1.4 * least + 20


def columns_scene(
    columns: Sequence[list[Stage]],
    arcs: Sequence[list[Arc]],
    names: Sequence[str],
    ink: str,
    gap: float,
) -> Scene:
    """`arcs[h]` and `names[h]` lie between columns h and h + 1; the last column is a repeat."""
    width, last = column_pitches(columns, arcs)[0], len(columns) - 1
    height = 2 * max(stage.half.imag for column in columns for stage in column)
    height = max(height, min(30, 1.6 * max(map(len, arcs))))
    columns = [
        [
            replace(
                s,
                repeat=index == last,
                half=s.half if s.is_circle or not s.is_even else complex(width, height) / 2,
            )
            for s in column
        ]
        for index, column in enumerate(columns)
    ]
    every = [arc for phase in arcs for arc in phase]
    label = max((arc.label_size.imag for arc in every), default=0.0)
    step, tallest = height + 9 + min(_crowding(arcs), 20) * 0.11 * label, max(map(len, columns))
    step = max(step, 2 * label + 10)
    scene = Scene([stage for column in columns for stage in column], every)
    for index, column in enumerate(columns):
        for row, stage in enumerate(column):
            stage.centre = complex(index * (width + gap), ((len(column) - 1) / 2 - row) * step)
    for index, (phase, name) in enumerate(zip(arcs, names, strict=True)):
        tails, heads = (
            {stage.node: stage for stage in column} for column in columns[index : index + 2]
        )
        for arc in phase:
            arc.ends = tails[arc.tail], heads[arc.head]
            arc.label_on_line = len(phase) > _MOST_ARCS_WITH_LABELS_BESIDE
        _route(phase)
        heading = wrapped(name, width + gap - 8, HEADING_SIZE, split_words=True)
        lift = (
            (tallest - 1) / 2 * step
            + max(height / 2, label + 6)
            + 3
            + extent(heading, HEADING_SIZE)[1] / 2
        )
        scene.captions.append(
            Caption(heading, complex((index + 0.5) * (width + gap), lift), HEADING_SIZE, ink)
        )
    return scene


def _route(arcs: list[Arc]) -> None:
    """Nearly straight lines, fanned out at each stage so that arrowheads stay apart."""
    ends = [arc.ends for arc in arcs if arc.ends]
    slopes = np.array([cmath.phase(head.centre - tail.centre) for tail, head in ends])
    ports = np.zeros((2, len(arcs), 2), complex)
    for end, side in enumerate((1 + 0j, -1 + 0j)):
        for stage in dict.fromkeys(pair[end] for pair in ends):
            fan = [index for index in np.argsort(slopes) if ends[index][end] is stage]
            needs = np.array([(0.62 * arcs[i].arrow if end else arcs[i].width) + 2.2 for i in fan])
            angles = _fanned(slopes[fan], needs / stage.half.imag)
            ports[end, fan] = [stage.port(side, -angle * stage.half.imag) for angle in angles]
    for arc, (start, leave), (tip, arrive) in zip(arcs, *ports, strict=True):
        line, third = unit(tip - start), abs(tip - start) / 3
        handles = start + third * unit(3 * line + leave), tip - third * unit(3 * line - arrive)
        arc.spline = np.array([start, *handles, tip])


def _fanned(wanted: np.ndarray, needs: np.ndarray) -> np.ndarray:
    """Rising angles close to those wanted, each with the room that it needs."""
    needs = needs * min(1.0, 2.4 * _STEEPEST / needs.sum())
    packed = needs.cumsum() - needs / 2
    slack = wanted.clip(-_STEEPEST, _STEEPEST) - packed
    rising = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.asarray(packed + rising)
