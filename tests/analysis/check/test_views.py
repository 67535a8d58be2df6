import numpy as np
from support.output import words

import lifecycle_graph as lcg


def test_a_misprint_is_named_by_its_row_its_column_and_its_arc():
    """Each arc of a ring of four has 25%."""
    printed = 25 * np.roll(np.eye(4), 1, 0)
    printed[2, 1] = 52
    text = words(lcg.check(printed))
    assert "in percent, each rounded by up to 0.5%" in text
    assert "'2' (in 25.0%, out 52.0%) and '3' (in 52.0%, out 25.0%)" in text
    assert "(3,2), the arc 2 → 3. It is given as 52; about 25 would" in text
    assert "sum to 127.0%" in text
