import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.charts import LOOK, in_percent, key, row_names

from lifecycle_graph.drawing import charts

DRAWS = np.linspace(0.1, 0.7, 60)
WET = [charts.Range("λ", 0.4, (0.2, 0.6), DRAWS), charts.Range("a", 0.2, (0.1, 0.3), DRAWS / 2)]
DRY = [charts.Range("a", 0.5, (0.45, 0.6), DRAWS)]


def test_each_estimate_is_a_point_on_its_interval_in_the_row_of_its_name():
    figure = charts.interval_chart({"wet": WET, "dry": DRY}, "Elasticity", "95%", LOOK)
    (axes,) = figure.axes
    wet, dry = (line.get_xydata() for line in axes.lines)
    shift = dry[0, 1] - 1
    assert 0 < shift < 0.3
    assert_allclose([*wet, *dry], [(0.4, -shift), (0.2, 1 - shift), (0.5, 1 + shift)])
    lines = np.concatenate([lines.get_segments() for lines in axes.collections])
    assert_allclose(lines[:, :, 0], [(0.2, 0.6), (0.1, 0.3), (0.45, 0.6)])
    assert_allclose(lines[:, 0, 1], [-shift, 1 - shift, 1 + shift])
    assert (row_names(axes), key(figure)) == (["λ", "a"], ["wet", "dry", "95%"])
    assert in_percent(axes.xaxis) == 50


def test_a_histogram_holds_every_draw_with_the_estimate_and_interval_beneath():
    figure = charts.draws_chart({"": WET}, "95%", LOOK)
    for axes, row in zip(figure.axes, WET, strict=True):
        x, y = axes.patches[0].get_xy().T
        assert (x.min(), x.max()) == pytest.approx(row.draws[[0, -1]], abs=0.005)
        assert y[1:-1:2].sum() == len(row.draws)
        interval, point = (line.get_xydata() for line in axes.lines)
        assert (*interval[:, 0], point[0, 0]) == (*row.interval, row.value)
        bottom, top = axes.get_ylim()
        assert -top / 2 < bottom < interval[0, 1] == point[0, 1] < 0 < y.max() <= top
        assert (axes.get_title(), axes.get_visible()) == (row.name, True)
    assert in_percent(figure.axes[1].xaxis) == 50
    assert key(figure) == ["estimate and 95%"]
