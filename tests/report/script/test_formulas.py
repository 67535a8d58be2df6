import pytest

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    "text", ["-s^2 + 1", "2**-s / 3 / 4", "plogis(log(s)) * sqrt(.5e1)", "2^s^2"]
)
def test_the_browser_reads_formulas_as_the_library_does(maths, text):
    ours = maths.evaluate("text => evaluate(text, new Map([['s', 0.3]]))", text)
    assert ours == pytest.approx(lcg.Model([[text]], parameters={"s": 0.3}).rates.item())
