from numpy.testing import assert_allclose
from support.matrices import DOUBLING

import lifecycle_graph as lcg


def test_the_triangle_counts_clonal_births_as_growth_and_staying_as_stasis():
    clone = lcg.Model(survival=[[0.5]], fecundity=[[0.2]], clonal=[[0.3]])
    figure = lcg.compare([DOUBLING, clone], groups="type").plot(show="triangle")
    for line, (stasis, births) in zip(
        figure.axes[0].lines[-2:], [(1 / 7, 3 / 7), (0.5, 0.2)], strict=True
    ):
        assert_allclose(line.get_xydata(), [(stasis + births / 2, births * 3**0.5 / 2)])
