from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_a_table_has_its_caption_and_a_dot_is_nothing(saved):
    text = r"""\caption{Wet site} \begin{tabular}{lrr} \toprule & \multicolumn{2}{c}{From} \\
        & \textit{young} & adult \\ \midrule young & $\cdot$ & $2 \cdot 10^{-1}$ \\
        adult & \frac14 & 0.5 \\ \bottomrule \end{tabular}
        $B = \begin{pmatrix} 0 & 3 \\ 1 & 0 \end{pmatrix}$"""
    table, matrix = lcg.read_all(saved(text))
    assert (table.title, table.stages, matrix.title) == ("Wet site", ("young", "adult"), "B")
    assert_allclose([table.rates, matrix.rates], [[[0, 0.2], [0.25, 0.5]], [[0, 3], [1, 0]]])
