"""Bézier splines, with points as complex numbers. A spline has 3k + 1 control points."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]


def sampled(spline: Points, per_segment: int = 24) -> Points:
    t = np.linspace(0, 1, per_segment + 1)[:, None]
    a, b, c, d = spline[:-1:3], spline[1::3], spline[2::3], spline[3::3]
    points = (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
    return np.concatenate([points[:-1].T.ravel(), spline[-1:]])


def evenly(spline: Points, step: float) -> Points:
    """Points along the spline, about `step` apart."""
    points = sampled(spline)
    along = np.concatenate([[0], abs(np.diff(points)).cumsum()])
    wanted = np.linspace(0, along[-1], int(min(max(9, along[-1] / step), 600)) | 1)
    return np.asarray(np.interp(wanted, along, points))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def shortened(spline: Points, length: float) -> Points:
    """The spline, stopping `length` before its end to leave room for an arrowhead."""
    tip = spline[-1]
    while len(spline) > 4 and abs(spline[-4] - tip) < 1.05 * length:
        spline = spline[:-3]
    a, b, c, d = spline[-4:]
    distances = np.maximum.accumulate(abs(sampled(spline[-4:], 32) - tip)[::-1])
    t = max(0.02, float(np.interp(length, distances, np.linspace(1, 0, 33))))
    # De Casteljau's construction gives the first part's control points.
    ab, bc, cd = a + t * (b - a), b + t * (c - b), c + t * (d - c)
    abc, bcd = ab + t * (bc - ab), bc + t * (cd - bc)
    return np.concatenate([spline[:-3], [ab, abc, abc + t * (bcd - abc)]])


def beside(spline: Points, distance: float) -> Points:
    """A spline that runs parallel, `distance` to the left."""
    points = sampled(spline, 5)
    close = sampled(spline, 100)
    tangents = np.gradient(close)[::20]
    tangents /= np.maximum(abs(tangents), 1e-12)
    moved = points + 1j * distance * tangents
    handles = abs(np.diff(moved)) / 3
    inner = moved[:-1] + handles * tangents[:-1], moved[1:] - handles * tangents[1:], moved[1:]
    return np.concatenate([moved[:1], np.column_stack(inner).ravel()])


def straight(start: complex, end: complex) -> Points:
    return np.linspace(start, end, 4, dtype=complex)


def loop_radius(width: float) -> float:
    return 6.5 + 0.8 * width


def loop_legs(width: float) -> float:
    """How far each leg of a self-loop starts from its middle."""
    return 2.8 + 0.55 * width


def self_loop(leaves: complex, arrives: complex, width: float, arrow: float) -> Points:
    """A drop between two points of an outline, running clockwise.

    Its two legs are straight and as long as the arrowhead, which so lies along the line.
    """
    radius, apart = loop_radius(width), abs(leaves - arrives) / 2
    middle = np.sqrt(arrow**2 + radius**2 - apart**2)
    touch = np.angle(1j * apart - middle) - np.arctan2(arrow, radius)
    turns = np.exp(1j * np.linspace(touch, -touch, 5))
    handle = -4j / 3 * np.tan(touch / 8)
    inner = turns[:-1] * (1 + handle), turns[1:] * (1 - handle), turns[1:]
    circle = middle + radius * np.column_stack(inner).ravel()
    legs = straight(1j * apart, middle + radius * turns[0]), straight(circle[-1], -1j * apart)[1:]
    outward = unit(leaves - arrives) / 1j
    return np.asarray((leaves + arrives) / 2 + outward * np.concatenate([legs[0], circle, legs[1]]))
