import pytest

import lifecycle_graph as lcg


def test_a_life_of_two_steps_of_five_years_lasts_ten_years():
    model = lcg.Model(survival=[[0, 0], [0.5, 0]], fecundity=[[0.5, 1], [0, 0]], step="5 years")
    rows = lcg.analyse(model).lives("age").to_dict()["rows"]
    assert [row["duration"] for row in rows] == pytest.approx([1, 2])
    assert [row["duration_in_years"] for row in rows] == pytest.approx([5, 10])
