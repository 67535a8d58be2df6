from numpy.testing import assert_allclose
from support.charts import key
from support.matrices import DOUBLING
from support.output import cells, words

import lifecycle_graph as lcg


def test_a_stable_population_doubles_every_five_years_in_table_and_chart():
    projection = lcg.project(DOUBLING, {"adult": 1, "young": 6}, 4)
    rows = cells(projection.table(), "step", "time_in_years", "young", "adult", "total", "growth")
    assert rows == [[t, 5 * t, 6 * 2**t, 2**t, 7 * 2**t, 2 if t else None] for t in range(5)]
    assert cells(projection.document(3).blocks[0], "step", "growth") == [[0, None], [1, 2], [4, 2]]
    assert "3 of 5 rows" in words(projection.document(3))
    assert "rows" not in words(projection)
    figure = projection.plot(top=1)
    assert key(figure) == ["total", "young"]
    assert_allclose(figure.axes[0].lines[1].get_xydata(), [(5 * t, 6 * 2**t) for t in range(5)])
