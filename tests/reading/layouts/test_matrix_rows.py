from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_matrices_in_brackets_run_by_rows_and_keep_their_parts_and_stages(saved):
    header = "site,matU,matF,MatrixClassAuthor\n"
    model = lcg.read(saved(header + "wet,[0 0 0.25 0.5],[0 2 0 0],[young || adult]\n"))
    assert (model.title, model.stages) == ("wet", ("young", "adult"))
    assert_allclose(model.matrices[0].parts["survival"], [[0, 0], [0.25, 0.5]])
    assert_allclose(model.rates, [[0, 2], [0.25, 0.5]])
