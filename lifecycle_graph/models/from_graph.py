"""A model from a NetworkX graph."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import ModelError
from .constant import Model
from .matrix import KINDS
from .periodic import PeriodicModel

if TYPE_CHECKING:
    import networkx as nx


def from_graph(graph: "nx.DiGraph[Any]", rate: str = "rate") -> Model | PeriodicModel:
    """The model of a life-cycle graph, such as `result.graph` after you have edited it.

    Parameters
    ----------
    graph : networkx.DiGraph
        Nodes are (phase, stage) pairs, or else the stages of a constant model. Pairs of whole
        numbers are sorted; anything else keeps the graph's order. A node's "name" and "phase_name"
        attributes name it. Every arc carries its rate, or some of "survival", "fecundity" and
        "clonal".
    rate : str
        The attribute that holds each arc's rate.

    Returns
    -------
    Model or PeriodicModel

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph([("seed", "plant", {"rate": 0.1}), ("plant", "seed", {"rate": 30})])
    >>> from_graph(graph).rates.tolist()
    [[0.0, 30.0], [0.1, 0.0]]
    """
    if not getattr(graph, "is_directed", bool)() or graph.is_multigraph() or not len(graph):
        raise ModelError("Give a networkx.DiGraph with at least one node.")
    paired = all(isinstance(node, tuple) and len(node) == 2 for node in graph)
    nodes = list(graph)
    if paired and all(isinstance(part, int) for node in nodes for part in node):
        nodes.sort()
    phases: dict[Hashable, list[Any]] = {}
    for node in nodes:
        phases.setdefault(node[0] if paired else 0, []).append(node)
    groups = list(phases.values())
    place = {node: (p, s) for p, group in enumerate(groups) for s, node in enumerate(group)}
    split = all(data.keys() & set(KINDS) for _, _, data in graph.edges(data=True))
    keys = {kind: kind for kind in KINDS} if split and graph.edges else {"rates": rate}
    matrices: list[dict[str, Any]] = [
        {key: np.zeros((len(groups[(p + 1) % len(groups)]), len(group)), object) for key in keys}
        for p, group in enumerate(groups)
    ]
    for tail, head, data in graph.edges(data=True):
        (phase, column), (next_phase, row) = place[tail], place[head]
        if next_phase != (phase + 1) % len(groups):
            raise ModelError(f"The arc {tail!r} → {head!r} must lead to the next phase.")
        if not split and rate not in data:
            raise ModelError(
                f"The arc {tail!r} → {head!r} has no {rate!r}. Set it, or name the attribute "
                "that holds the rates with rate=."
            )
        for key, attribute in keys.items():
            matrices[phase][key][row, column] = data.get(attribute, 0)
    for parts, group in zip(matrices, groups, strict=True):
        parts["stages"] = [graph.nodes[n].get("name", n[1] if paired else n) for n in group]
    title = graph.graph.get("title", "")
    if len(groups) == 1:
        return Model(**matrices[0], title=title)
    names = [graph.nodes[group[0]].get("phase_name", key) for key, group in phases.items()]
    if len(set(map(str, names))) < len(names):
        raise ModelError("Two phases have the same phase_name. Give each its own.")
    return PeriodicModel(dict(zip(names, matrices, strict=True)), title=title)
