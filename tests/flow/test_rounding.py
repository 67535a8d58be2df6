import pytest
from support.output import words

import lifecycle_graph as lcg


def test_a_self_loops_rounding_excuses_nothing():
    assert not lcg.check([[0.31, 0.21], [0.19, 0.29]]).holds
    assert lcg.check([[0.31, 0.20], [0.19, 0.30]]).holds


def test_stages_that_balance_alone_may_still_fail_together():
    """Two pairs of stages each swap 0.1, and one pair feeds the other with nothing in return."""
    table = [[0.14, 0.1, 0, 0], [0.1, 0.14, 0, 0], [0.02, 0, 0.14, 0.1], [0, 0.02, 0.1, 0.14]]
    result = lcg.check(table, digits=2)
    # At least 0.03 goes in, and the four zeros can hide at most 0.02 coming out.
    assert (result.holds, result.conservation.failures) == (False, ())
    assert result.conservation.together == ("3", "4")
    assert result.suspect


def test_the_shrikes_wrong_entry_gets_the_value_that_balances(checks):
    result = lcg.check(checks("shrike_schaub_kery")["printed_but_wrong"]["elasticity"])
    assert result.suspect.expected == pytest.approx(0.26409, abs=5e-6)
    assert "about 0.26409" in words(result)
    assert "only possible" not in words(lcg.check([[0, 33], [33, 33]]))
