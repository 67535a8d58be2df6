"""A column for each phase, closing on a repeat of the first, so a loop reads left to right."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..old_text import extent, wrapped
from ..style import NOTE_SIZE, Theme
from .curves import unit
from .scene import Arc, Caption, Scene, Stage

_MOST_ARCS_WITH_LABELS_BESIDE = 5
_STEEPEST = math.radians(58)


def columns_scene(
    columns: Sequence[list[Stage]], arcs: Sequence[list[Arc]], names: Sequence[str], theme: Theme
) -> Scene:
    """`arcs[h]` and `names[h]` lie between columns h and h + 1; the last column is a repeat."""
    radius = columns[0][0].radius
    columns = [
        [replace(stage, repeat=index == len(columns) - 1) for stage in column]
        for index, column in enumerate(columns)
    ]
    every = [arc for own in arcs for arc in own]
    label = max((arc.label_extent for arc in every), default=(0.0, 0.0))
    crowding = max(map(len, arcs))
    tallest = max(map(len, columns))
    step = 2 * radius + 18 + (min(crowding, 24) * 0.16 * label[1] if label[1] else 0)
    headings = [wrapped(name, 18) for name in names]
    shift = label[0] if crowding > 4 else min(label[0], 60.0)
    span = max(
        label[0] + shift * (0.3 + 0.27 * min(crowding, 30)) + 46,
        0.45 * step * (tallest - 1),
        max(extent(lines, NOTE_SIZE + 2)[0] for lines in headings) + 16 - 2 * radius,
    )
    pitch = 2 * radius + span
    # Where arcs cross, a label beside one is as close to the other.
    label_on_line = crowding > _MOST_ARCS_WITH_LABELS_BESIDE or any(map(_cross, arcs))
    scene = Scene([stage for column in columns for stage in column], every)
    for index, column in enumerate(columns):
        for row, stage in enumerate(column):
            stage.centre = complex(index * pitch, ((len(column) - 1) / 2 - row) * step)
    for index, own in enumerate(arcs):
        tails, heads = (
            {stage.node: stage for stage in column} for column in columns[index : index + 2]
        )
        for arc in own:
            arc.ends = tails[arc.tail], heads[arc.head]
        _route(own)
        for arc in own:
            arc.label_on_line = label_on_line
        lift = (
            (tallest - 1) / 2 * step
            + max(radius, label[1] + 8)
            + 6
            + extent(headings[index], NOTE_SIZE + 2)[1] / 2
        )
        centre = complex((index + 0.5) * pitch, lift)
        scene.captions.append(Caption(headings[index], centre, NOTE_SIZE + 2, theme.ink))
    return scene


def _cross(arcs: list[Arc]) -> bool:
    return any(
        (one.tail[1] - other.tail[1]) * (one.head[1] - other.head[1]) < 0
        for one, other in combinations(arcs, 2)
    )


def _route(arcs: list[Arc]) -> None:
    """Nearly straight lines, fanned out at each stage so that arrowheads stay apart."""
    ends = [arc.ends for arc in arcs if arc.ends]
    slopes = np.array([cmath.phase(head.centre - tail.centre) for tail, head in ends])
    angles = np.zeros((2, len(arcs)))
    for end in (0, 1):
        for stage in {id(pair[end]): pair[end] for pair in ends}.values():
            own = [index for index in np.argsort(slopes) if ends[index][end] is stage]
            needs = np.array([(0.62 * arcs[i].arrow if end else arcs[i].width) + 2.5 for i in own])
            angles[end, own] = _fanned(slopes[own], needs / stage.radius)
    for arc, (tail, head), leave, arrive in zip(arcs, ends, *np.exp(1j * angles), strict=True):
        start, end_point = tail.centre + tail.radius * leave, head.centre - head.radius * arrive
        line, third = unit(end_point - start), abs(end_point - start) / 3
        handles = (
            start + third * unit(3 * line + leave),
            end_point - third * unit(3 * line + arrive),
        )
        arc.spline = np.array([start, *handles, end_point])


def _fanned(wanted: np.ndarray, needs: np.ndarray) -> np.ndarray:
    """Rising angles close to those wanted, each with the room that it needs."""
    needs = needs * min(1.0, 2.4 * _STEEPEST / needs.sum())
    packed = needs.cumsum() - needs / 2
    slack = wanted.clip(-_STEEPEST, _STEEPEST) - packed
    rising = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.asarray(packed + rising)
