import numpy as np
import pytest
from hypothesis import given
from support import model_of, random_phases, seeds, values_by_path

import lifecycle_graph as lcg
from lifecycle_graph.loops import search


@given(seeds)
def test_the_search_finds_exactly_what_enumeration_finds(seed):
    phases = (
        random_phases(seed, 3, 3, 0.8, 2)
        if seed % 2
        else random_phases(seed, 1, 7, 0.7, 1 + seed % 5)
    )
    threshold = 10.0 ** -(2 + seed % 7)
    everything = lcg.analyse(model_of(phases)).loops
    found = lcg.analyse(model_of(phases), max_cycles=0, threshold=threshold).loops
    large = {path: c for path, c in values_by_path(everything).items() if c > threshold}
    assert values_by_path(found) == pytest.approx(large, abs=1e-11)
    assert (found.complete, found.threshold, found.unique) == (False, threshold, everything.unique)
    rest = sum(loop.elasticity for loop in everything if loop.path not in large)
    assert found.unlisted == pytest.approx(rest, abs=1e-10)


def test_the_search_is_the_same_without_a_dense_inverse(monkeypatch):
    matrix = np.random.default_rng(3).random((6, 6))
    monkeypatch.setattr(search, "_LARGEST_FOR_INVERSE", 0)
    found = lcg.analyse(matrix, max_cycles=0, threshold=0).loops
    assert values_by_path(found) == pytest.approx(
        values_by_path(lcg.analyse(matrix).loops), abs=1e-12
    )


@pytest.mark.parametrize("limit", [{"max_loops": 40}, {"max_work": 4}])
def test_a_spent_budget_raises_the_threshold_and_keeps_its_promise(limit):
    matrix = np.random.default_rng(5).random((7, 7)) ** 4
    everything = values_by_path(lcg.analyse(matrix).loops)
    result = lcg.analyse(matrix, max_cycles=0, threshold=1e-12, **limit)
    threshold = result.loops.threshold
    assert threshold > 1e-12
    assert (
        0
        < sum(len(loop.path) > 1 for loop in result.loops)
        <= limit.get("max_loops", len(everything) - 1)
    )
    assert values_by_path(result.loops).keys() == {
        p for p, c in everything.items() if c > threshold * (1 + 1e-9) or len(p) == 1
    }
    assert "too many loops to list" in str(result)
