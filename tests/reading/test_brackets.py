import pytest
from numpy.testing import assert_allclose

from lifecycle_graph.reading.brackets import bracket_matrix


@pytest.mark.parametrize(
    "text", ["[0,5 2; 1 3]", "[0.5,2; 1 3]", "[[0.5, 2], [1, 3]]", "[0.5 2 1 3]"]
)
def test_a_comma_is_a_decimal_mark_only_where_spaces_separate_and_no_point_is_used(text):
    assert_allclose(bracket_matrix(text, flat=True), [[0.5, 2], [1, 3]])
    assert_allclose(bracket_matrix("[0,5;1,3]", flat=True), [[0, 5], [1, 3]])
