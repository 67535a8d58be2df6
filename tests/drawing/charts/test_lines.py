import pytest
from numpy.testing import assert_allclose
from support.charts import LOOK, in_percent, key

from lifecycle_graph.drawing import charts


def test_lines_run_left_to_right_and_one_that_would_hide_another_is_dashed():
    series = {"a": [0.3, 0.1], "b": [0.4, 0.8], "c": [0.3, 0.1]}
    figure = charts.line_chart([1, 0], series, "θ", "Share", LOOK)
    (axes,) = figure.axes
    assert_allclose(
        [line.get_data() for line in axes.lines], [[(0, 1), y[::-1]] for y in series.values()]
    )
    assert [line.get_linestyle() for line in axes.lines] == ["-", "-", "--"]
    assert (axes.get_xlabel(), axes.get_ylabel(), key(figure)) == ("θ", "Share", list(series))
    assert in_percent(axes.yaxis) == 50
    assert 0.3 < figure.get_figheight() / figure.get_figwidth() < 0.7


@pytest.mark.parametrize(("last", "scale"), [(100, "linear"), (10_000, "log")])
def test_numbers_are_on_a_log_scale_only_if_they_span_orders_of_magnitude(last, scale):
    series = {"young": [1, 5, last], "old": [0, 1, 2]}
    figure = charts.numbers_chart([0, 5, 10], series, [1, 6, last + 2], "Years", LOOK)
    (axes,) = figure.axes
    assert_allclose([line.get_ydata() for line in axes.lines], [[1, 6, last + 2], *series.values()])
    assert_allclose([line.get_xdata() for line in axes.lines], [[0, 5, 10]] * 3)
    assert (axes.get_yscale(), key(figure)) == (scale, ["total", "young", "old"])
    assert ("log" in axes.get_ylabel()) == (axes.get_ylim()[0] != 0) == (scale == "log")
    assert axes.yaxis.get_major_formatter()(25_000) == "25000"
