import networkx as nx
import numpy as np
import pytest

from lifecycle_graph.numerics.graphs import component_labels, distances


@pytest.mark.parametrize("size", [1, 7, 48, 49])
def test_small_and_large_graphs_agree_with_networkx(size):
    random = np.random.default_rng(size)
    ring = np.roll(np.eye(size), 1, 0)
    for pattern in (ring, *(random.random((8, size, size)) < 1.3 / size)):
        graph, (tails, heads) = nx.DiGraph(pattern), pattern.nonzero()
        for strong, parts in (
            (True, nx.strongly_connected_components),
            (False, nx.weakly_connected_components),
        ):
            labels = component_labels(size, tails, heads, strong)
            found = {frozenset(np.flatnonzero(labels == n)) for n in range(labels.max() + 1)}
            assert found == set(map(frozenset, parts(graph)))
        steps = nx.single_source_shortest_path_length(graph, 0)
        assert distances(size, tails, heads, 0).tolist() == [steps.get(n, np.inf) for n in graph]
