import numpy as np
import pytest
from support.matrices import TRIANGLE

import lifecycle_graph as lcg


def test_groups_sum_the_loops_that_their_rule_picks():
    loops = lcg.analyse(lcg.example("teasel")).loops

    def total(rule):
        return pytest.approx(sum(loop.elasticity for loop in loops if rule(loop)))

    assert loops.groups("duration")[3].elasticity == total(lambda loop: len(loop.path) == 3)
    assert loops.groups(lambda loop: "small" in loop.stages)[True].elasticity == total(
        lambda loop: "small" in loop.stages
    )
    route = next(iter(loops.groups(through="seed 1", avoiding=["large > flowering"]).values()))
    assert route.elasticity == total(
        lambda loop: "seed 1" in loop.stages and "large" not in loop.stages
    )
    assert loops.groups("kind")["sexual"].elasticity == total(
        lambda loop: "flowering" in loop.stages
    )


def test_a_mixed_loop_splits_by_the_products_of_its_arcs_proportions():
    model = lcg.Model(
        survival=[[0, 0.2], [0.5, 0]], fecundity=[[0, 0.8], [0, 0]], clonal=[[0, 0], [1.5, 0]]
    )
    kinds = {
        name: group.elasticity for name, group in lcg.analyse(model).loops.groups("kind").items()
    }
    expected = {"no reproduction": 0.05, "sexual": 0.2, "clonal": 0.15, "sexual and clonal": 0.6}
    assert kinds == pytest.approx(expected)


def test_kinds_are_never_guessed():
    with pytest.raises(lcg.LifeCycleError, match="only when the model is split"):
        lcg.analyse(TRIANGLE).loops.groups("kind")


def test_estimated_groups_agree_with_exact_ones_within_their_standard_errors():
    coral = lcg.example("coral")
    exact = lcg.analyse(coral).loops.groups("duration")
    partial = lcg.analyse(coral, max_cycles=0, threshold=0.01).loops
    runs = [partial.groups("duration", steps=40_000, seed=seed) for seed in range(20)]
    scores = [
        (run[d].elasticity - exact[d].elasticity) / run[d].standard_error
        for run in runs
        for d in (1, 2, 3)
    ]
    assert exact.exact
    assert not runs[0].exact
    assert max(map(abs, scores)) < 4
    assert 0.6 < np.std(scores) < 1.5


def test_estimated_groups_reach_every_barely_linked_part():
    """In a uniform block, a loop of k stages closes with the birthday problem's odds."""
    matrix = np.kron(np.eye(2), np.full((12, 12), 1 / 12))
    matrix[0, 12] = matrix[12, 0] = 1e-6
    loops = lcg.analyse(matrix, threshold=1e-3).loops
    all_different = np.cumprod(1 - np.arange(12) / 12)
    through_one_stage = (np.arange(1, 13) ** 2 * all_different).sum() / 12 / 24
    for stage in ("1", "13"):
        own = loops.groups(through=stage)[f"through {stage}"]
        assert abs(own.elasticity - through_one_stage) < 2 * own.standard_error < 0.06
