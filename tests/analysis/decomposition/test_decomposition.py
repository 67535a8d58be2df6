import re

import numpy as np
import pytest

import lifecycle_graph as lcg


def test_when_the_listed_loops_cover_little_the_output_merges_the_stages():
    text = str(lcg.analyse(np.random.default_rng(0).random((30, 30))))
    assert "No single loop matters much" in text
    assert "merged into 4 classes" in text


def test_loops_can_be_looked_up_by_stage_and_arc():
    result = lcg.analyse(lcg.example("teasel"))
    elasticity = result.phases[0].elasticity
    for place, expected in (
        ("large > flowering", elasticity[5, 4]),
        ("medium", elasticity[3].sum()),
    ):
        through = result.loops.through(place)
        assert sum(loop.characteristic_elasticity for loop in through) == pytest.approx(expected)
    assert result.loops.find("flowering > medium > large") == result.loops[0]


def test_shares_of_a_periodic_model_are_of_the_whole_cycle_and_not_of_one_phase():
    # Two routes through the year, which hold 90% and 10% of each phase.
    result = lcg.analyse(lcg.PeriodicModel([[[9], [1]], [[0.1, 0.1]]]))
    svg = result.diagram(cutoff=0.2).pipe("svg", encoding="utf-8")
    words = " ".join(re.findall(r">([^<]+)</text>", svg))
    assert "2 arcs, each under 20.0%, that together hold 10.0% of the elasticity" in words
