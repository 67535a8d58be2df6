import re

import numpy as np
import pytest
from support.matrices import SPLIT_YEARS
from support.output import words

import lifecycle_graph as lcg


def test_explain_works_the_arithmetic_and_stays_short_on_a_large_model():
    text = " ".join(str(lcg.analyse([[0, 6, 10], [0.5, 0, 0], [0, 0.4, 0]]).explain()).split())
    assert "= 4 − 3 + 1 = 2" in text
    assert (
        "its arcs have 0.4444 and 0.3333. The smallest is 0.3333, and subtracting it "
        "leaves 0.1111 and 0" in text
    )
    large = lcg.analyse(np.random.default_rng(0).random((25, 25))).explain()
    assert len(large.render("markdown").splitlines()) < 200


@pytest.mark.filterwarnings("ignore:The run has not settled")
def test_explanations_and_tables_of_random_years_say_what_is_simulated():
    result = lcg.analyse(SPLIT_YEARS, steps=5000)
    assert "follows the averaged flow" in words(result.explain())
    assert "errors: up to ±" in result.diagram().source.replace("\\n", " ")
    for outcome in (
        lcg.compare([result, result]),
        lcg.sweep(SPLIT_YEARS, 2, steps=5000),
        lcg.what_if(SPLIT_YEARS, "1 > 2", factor=2, steps=5000),
    ):
        assert re.search(r"\d% ± 0\.\d+%", str(outcome))
