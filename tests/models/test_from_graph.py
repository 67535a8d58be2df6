import networkx as nx
import pytest
from numpy.testing import assert_array_equal

import lifecycle_graph as lcg


@pytest.mark.parametrize("name", ["teasel", "coral", "annual-plant", "killer-whale"])
def test_a_model_comes_back_from_its_graph(name):
    model = lcg.example(name)
    again = lcg.from_graph(lcg.analyse(model).graph)
    assert (again.names.stages, again.is_split) == (model.names.stages, model.is_split)
    for one, other in zip(model.matrices, again.matrices, strict=True):
        assert_array_equal(one.rates, other.rates)


def test_a_hand_made_graph_is_a_model():
    graph = nx.DiGraph([("seed", "plant", {"rate": 0.5}), ("plant", "seed", {"rate": 8})])
    assert lcg.analyse(graph).growth_rate == pytest.approx(2)
