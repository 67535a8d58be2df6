"""The life-cycle graph in NetworkX."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._types import Array, Mask
from ..models.names import Names


def life_cycle_graph(
    names: Names, arcs: Sequence[Mask], attributes: Mapping[str, Sequence[Array]], title: str
) -> Any:
    """A `networkx.DiGraph` on (phase, stage) positions, with one matrix per attribute and phase."""
    import networkx as nx

    graph = nx.DiGraph(title=title)
    for phase, stage in names.nodes:
        name = names.stages[phase][stage]
        graph.add_node((phase, stage), name=name, phase_name=names.phases[phase])
    for phase, present in enumerate(arcs):
        columns, rows = present.T.nonzero()
        values = [matrices[phase][rows, columns].tolist() for matrices in attributes.values()]
        graph.add_edges_from(
            ((phase, column), (names.after(phase), row), dict(zip(attributes, own, strict=True)))
            for column, row, *own in zip(columns.tolist(), rows.tolist(), *values, strict=True)
        )
    return graph
