import re

import pytest
from support.output import cells, words

import lifecycle_graph as lcg


def test_a_loops_error_reaches_its_table_its_remainder_and_its_group():
    """Everyone moves to the second stage with the chance q, 0.2 or 0.4. So its self-loop has
    mean(q)², whose error is 2 mean(q) sd(q) / √steps."""
    years = lcg.StochasticModel([[[1 - q, 1 - q], [q, q]] for q in (0.2, 0.4)])
    result, error = lcg.analyse(years, steps=40_000), 2 * 0.3 * 0.1 / 200
    value, found = cells(result.table(), "elasticity", "standard_error")[2]
    assert (value, found) == (pytest.approx(0.09, abs=4 * error), pytest.approx(error, rel=0.3))
    rest = re.search(r"1 smaller loop holds ([\d.]+)%", words(result.loops.document(2)))
    assert float(rest[1]) / 100 == pytest.approx(value, abs=0.0005)
    assert result.loops.listed.beyond_with_error(2) == pytest.approx((value, found))
    group = result.loops.groups({"first": "1"})["other"]
    assert (group.elasticity, group.standard_error) == pytest.approx((value, found))
    (phase,) = result.phases
    assert phase.elasticity_error[1, 1] == pytest.approx(error, rel=0.3)
    assert phase.stable_distribution_error == pytest.approx([0.1 / 200] * 2, rel=0.3)
