"""The classes by which the page finds stages and arcs in a diagram's SVG."""

from ..values.types import Node


def stage_class(node: Node) -> str:
    return "s{}_{}".format(*node)


def arc_class(tail: Node, head: Node) -> str:
    """Phase, from and to."""
    return "a{}_{}_{}".format(*tail, head[1])
