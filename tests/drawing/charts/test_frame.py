from itertools import combinations

import pytest
from support.charts import LOOK

from lifecycle_graph.drawing import charts


@pytest.mark.parametrize("width", [85, 170])
def test_long_names_a_title_and_a_key_stay_on_the_page_and_apart(width):
    names = [f"{n} seedlings that wait for many years in the shade of their parents" for n in "abc"]
    look = LOOK | {"width": width, "title": names[0] * 2}
    figure = charts.dot_chart([charts.Dots(n, (0.1, 0.2, 0.3)) for n in names], names, look)
    figure.draw_without_rendering()
    (axes,) = figure.axes
    texts = [*axes.get_yticklabels(), axes.xaxis.label, *figure.texts, *figure.legends[0].texts]
    boxes = [text.get_window_extent() for text in texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
    assert all(7 <= text.get_fontsize() <= 9 for text in texts)
    assert figure.get_figwidth() * 25.4 == pytest.approx(width)
    assert 35 < figure.get_figheight() * 25.4 < 110
    assert axes.get_position().width > 0.4
