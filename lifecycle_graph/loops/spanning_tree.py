"""The spanning-tree method (van Groenendael et al. 1994, Wardle 1998).

Each arc outside a spanning tree closes one loop and gives it its own elasticity. The loop runs with
that arc, and may run against some of the tree's.
"""

from collections.abc import Sequence

import numpy as np

from ..errors import OptionError
from ..flow.flow import Flow
from ..stages.names import Route
from ..text.lists import listing
from ..values.types import Progress
from .options import LoopOptions
from .peeling import shortest_first
from .split import Split
from .steps import from_lowest, steps_of


def tree_split(flow: Flow, options: LoopOptions, progress: Progress | None) -> Split:
    import networkx as nx

    tree = options["tree"]
    forest: nx.Graph[int] = nx.Graph()
    forest.add_nodes_from(flow.active)
    parts = nx.utils.UnionFind(flow.active)
    looped = [arc for piece in flow.pieces for arc in piece.arcs]
    for tail, head in _preferred(flow, looped) if tree is None else _named(flow, tree):
        if parts[tail] != parts[head]:
            parts.union(tail, head)
            forest.add_edge(tail, head, arc=(tail, head))
        elif tree is not None:
            name = flow.names.arc(flow.nodes[tail], flow.nodes[head])
            raise OptionError(f"The arc {name} closes a loop within the tree. Leave it out.")
    inside = {data["arc"] for _, _, data in forest.edges(data=True)}
    if apart := [arc for arc in looped if parts[arc[0]] != parts[arc[1]]]:
        names = listing((flow.arc_name(flow.arcs.index(arc)) for arc in apart), last="or")
        raise OptionError(f"The tree does not link all the stages. Add an arc such as {names}.")
    value_of = dict(zip(flow.arcs, flow.values.tolist(), strict=True))
    paths, values, against = [], [], {}
    for tail, head in looped:
        if (tail, head) not in inside:
            paths.append(path := from_lowest(nx.shortest_path(forest, head, tail)))
            values.append(value_of[tail, head])
            steps = enumerate(zip(path, [*path[1:], path[0]], strict=True))
            if back := [i for i, step in steps if step not in inside and step != (tail, head)]:
                against[path] = back
    return Split(paths, np.array(values), against)


def _preferred(flow: Flow, arcs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Arcs that many loops share come first, which keeps most loops running with the arrows."""
    peeled = steps_of(flow, [path for path, _ in shortest_first(flow)])
    uses = dict(zip(flow.arcs, np.bincount(peeled.arcs, minlength=len(flow.arcs)), strict=True))
    return sorted(arcs, key=lambda arc: (-uses[arc], arc[1] < arc[0], abs(arc[1] - arc[0]), arc))


def _named(flow: Flow, tree: Sequence[Route]) -> list[tuple[int, int]]:
    known, arcs = set(flow.arcs), []
    for route in [tree] if isinstance(tree, str) else tree:
        meant = [(flow.index(tail), flow.index(head)) for tail, head in flow.names.arcs(route)]
        if not (present := [arc for arc in meant if arc in known]):
            raise OptionError(f"The tree's arc {route!r} is on no loop of the graph. Leave it out.")
        arcs += present
    return arcs
