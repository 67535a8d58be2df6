from support.figures import texts

import lifecycle_graph as lcg


def test_a_number_or_range_is_never_broken():
    names = ["Adults of the largest kind: 180.18-300.3 cm", "b"]
    for shape in ("circle", "box"):
        diagram = lcg.analyse(lcg.Model([[0, 2], [1, 0]], names)).diagram(width=60, shape=shape)
        assert any("180.18-300.3 cm" in line for line in texts(diagram))
