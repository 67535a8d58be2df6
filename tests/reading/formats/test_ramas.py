from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_each_stage_matrix_has_its_name_its_rates_and_its_lines(saved):
    text = "Metapop\n2 type(s) of stage matrix\nwet\n1.0\n1.0\n0\n0 2\n0,5 0\n"
    text += "dry\n1\n1\n0\n0 3\n.2 0\n"
    wet, dry = lcg.read_all(saved(text))
    assert (wet.title, dry.title) == ("wet", "dry")
    assert_allclose([wet.rates, dry.rates], [[[0, 2], [0.5, 0]], [[0, 3], [0.2, 0]]])
    assert "lines 7 to 8" in wet.origin
    assert "lines 13 to 14" in dry.origin
