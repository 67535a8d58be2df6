import networkx as nx
from support.figures import CORAL


def test_graphml_holds_the_graph(tmp_path):
    CORAL.draw(tmp_path / "a.graphml")
    graph = nx.read_graphml(tmp_path / "a.graphml")
    assert graph.edges["1:4", "0:0"]["rate"] == 4.09
    assert graph.nodes["1:4"]["phase_name"] == "summer"
