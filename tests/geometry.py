"""Collisions in a diagram, measured from what Graphviz itself reports that it painted."""

import json
from itertools import combinations

import numpy as np


def painted(diagram):
    return json.loads(diagram.pipe("json"))


def _box(item):
    """Left, bottom, right and top of an item's text, or None."""
    lines, size = [], 0
    for step in item.get("_ldraw_", []):
        size = step.get("size", size)
        if step["op"] == "T":
            (x, y), half = step["pt"], step["width"] / 2
            lines.append((x - half, y - 0.1 * size, x + half, y + 0.8 * size))
    return (*np.min(lines, 0)[:2], *np.max(lines, 0)[2:]) if lines else None


def _points(edge):
    t = np.linspace(0, 1, 40)[:, None]
    for step in edge.get("_draw_", []):
        if step["op"] == "b":
            points = np.array(step["points"]) @ [1, 1j]
            a, b, c, d = points[:-1:3], points[1::3], points[2::3], points[3::3]
            yield from (
                (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
            ).flat


def collisions(diagram):
    """How often a label meets a label, a label meets a stage, and an arc crosses a stage."""
    graph = painted(diagram)
    items = [*graph["objects"], *graph.get("edges", [])]
    circles = {
        item["_gvid"]: (complex(*step["rect"][:2]), step["rect"][2])
        for item in graph["objects"]
        for step in item.get("_draw_", [])
        if step["op"] in "eE"
    }
    boxes = [box for item in items if not item["class"].startswith("stage") and (box := _box(item))]
    found = {"label-label": 0, "label-stage": 0, "arc-stage": 0}
    for a, b in combinations(boxes, 2):
        found["label-label"] += bool(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3])
    for centre, radius in circles.values():
        for left, bottom, right, top in boxes:
            nearest = complex(np.clip(centre.real, left, right), np.clip(centre.imag, bottom, top))
            found["label-stage"] += abs(nearest - centre) < radius
    for edge in graph.get("edges", []):
        points = np.array(list(_points(edge)))
        for number, (centre, radius) in circles.items() if edge["class"] != "legend" else ():
            # An arc touches its own stages, and the strands of a bundle start just inside them.
            slack = 4 if number in (edge["tail"], edge["head"]) else -float(edge["penwidth"]) / 2
            found["arc-stage"] += bool(abs(points - centre).min() < radius - slack)
    return found
