"""The classical methods, bounds and groups."""

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linprog
from support import model_of, random_phases, rebuild_error, seeds, values_by_path

import lifecycle_graph as lcg

METHODS = ["shortest-first", "widest-first", "spanning-tree"]
TRIANGLE = lcg.Model([[0, 1, 2], [3, 0, 1], [1, 2, 0]], ["a", "b", "c"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["loggerhead", "killer-whale", "collinsia", "annual-plant"])
def test_all_methods_agree_where_the_split_is_unique(name, method):
    result = lcg.analyse(lcg.example(name))
    assert result.loops.unique
    assert values_by_path(result.decompose(method)) == pytest.approx(
        values_by_path(result.loops), abs=1e-12
    )


@pytest.mark.parametrize("method", METHODS)
@given(seeds)
def test_each_method_rebuilds_the_arcs_with_at_most_nullity_loops(method, seed):
    result = lcg.analyse(model_of(random_phases(seed, 3, 6, spread=2)), method=method)
    assert rebuild_error(result, result.loops) < 1e-10
    assert sum(loop.elasticity for loop in result.loops) == pytest.approx(1, abs=1e-10)
    assert len(result.loops) <= result.loops.nullity
    assert result.loops.complete


@given(seeds)
def test_widest_first_begins_with_the_loop_whose_smallest_arc_is_largest(seed):
    result = lcg.analyse(model_of(random_phases(seed, 2, 4)))
    widest = max(
        min(result.graph.edges[arc]["elasticity"] for arc in loop.arcs) for loop in result.loops
    )
    assert max(values_by_path(result.decompose("widest-first")).values()) == pytest.approx(widest)


def test_shortest_first_gives_each_two_step_loop_its_smaller_arc():
    result = lcg.analyse(TRIANGLE, method="shortest-first")
    arcs, found = result.phases[0].elasticity, values_by_path(result.loops)
    for i, j in ((0, 1), (0, 2), (1, 2)):
        assert found[(0, i), (0, j)] == pytest.approx(min(arcs[i, j], arcs[j, i]))


def test_a_named_tree_gives_each_other_arc_its_loop_and_flags_steps_against_arrows():
    result = lcg.analyse(TRIANGLE, tree=["a > b", "b > c"])
    arcs = result.phases[0].elasticity
    expected = {
        "a → b → a": arcs[0, 1],
        "b → c → b": arcs[1, 2],
        "a → b → c → a": arcs[0, 2],
        "a → c ← b ← a": arcs[2, 0],
    }
    assert {loop.name: loop.characteristic_elasticity for loop in result.loops} == pytest.approx(
        expected
    )
    assert result.loops[-1].elasticity == pytest.approx(-arcs[2, 0])
    assert "against an arrow" in str(result)


def test_chosen_loops_reproduce_a_peeling():
    peeled = lcg.analyse(lcg.example("coral"), method="widest-first").loops
    chosen = lcg.analyse(lcg.example("coral"), loops=[loop.name for loop in peeled]).loops
    assert values_by_path(chosen) == pytest.approx(values_by_path(peeled), abs=1e-12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"loops": ["a > b", "a"]}, "'a' is not in the graph.*a → a"),
        ({"loops": ["a > z"]}, "no stage 'z'"),
        ({"loops": ["a > b", "b > c"]}, "incomplete.*a → c.*c → a"),
        ({"loops": ["a>b", "b>c", "a>c", "a>b>c", "a>c>b"]}, "not independent.*a → c → b → a"),
        ({"loops": ["a > b > a > c"]}, "visits a stage twice"),
        ({"tree": ["a > b"]}, "does not link"),
        ({"tree": ["a > b", "b > a"]}, "b → a closes a loop"),
        ({"method": "best"}, "no method 'best'"),
    ],
)
def test_a_bad_choice_of_loops_is_named(options, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        list(lcg.analyse(TRIANGLE, **options).loops)


def test_a_chosen_loop_that_comes_out_negative_is_reported():
    with pytest.warns(lcg.LifeCycleWarning, match="a → c → b → a comes out negative"):
        loops = lcg.analyse(TRIANGLE, loops=["a>b", "b>c", "a>c", "a>c>b"]).loops
    assert loops[-1].elasticity < 0


@given(seeds)
def test_bounds_are_those_of_the_programme_over_all_cycles_and_hold_every_method(seed):
    result = lcg.analyse(
        model_of(random_phases(seed, 2, 3, 0.8) if seed % 2 else random_phases(seed, 1, 4, 0.8)),
        bounds=True,
    )
    loops = list(result.loops)
    arcs = sorted({arc for loop in loops for arc in loop.arcs})
    uses = [[arc in loop.arcs for loop in loops] for arc in arcs]
    flow = [result.graph.edges[arc]["elasticity"] for arc in arcs]
    peelings = [values_by_path(result.decompose(method)) for method in METHODS[:2]]
    for loop, unit in list(zip(loops, np.eye(len(loops)), strict=True))[:6]:
        expected = [sign * linprog(sign * unit, A_eq=uses, b_eq=flow).fun for sign in (1, -1)]
        assert loop.bounds == pytest.approx(expected, abs=1e-7)
        for value in (loop.characteristic_elasticity, *(own.get(loop.path, 0) for own in peelings)):
            assert loop.bounds[0] - 1e-9 <= value <= loop.bounds[1] + 1e-9


def test_bounds_need_no_enumeration():
    matrix = np.random.default_rng(1).random((12, 12)) / 100
    matrix[0, 1] = matrix[1, 0] = 1
    result = lcg.analyse(matrix, bounds=True)
    arcs, loop = result.phases[0].elasticity, result.loops[0]
    others = arcs[2:, :2].sum()
    assert not result.loops.complete
    assert (
        loop.bounds[1] - others <= loop.bounds[0] < loop.characteristic_elasticity < loop.bounds[1]
    )
    assert loop.bounds[1] == min(arcs[0, 1], arcs[1, 0])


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


def test_a_groups_bounds_are_the_ends_of_the_one_free_direction():
    result = lcg.analyse(TRIANGLE)
    arcs = result.phases[0].elasticity
    clockwise, back = (
        min(arcs[1, 0], arcs[2, 1], arcs[0, 2]),
        min(arcs[0, 1], arcs[1, 2], arcs[2, 0]),
    )
    expected = 3 * (clockwise - back), 3 * (clockwise + back)
    assert result.loops.groups("duration", bounds=True)[3].bounds == pytest.approx(
        expected, abs=1e-9
    )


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


def test_methods_and_models_align_in_one_table():
    frame = lcg.analyse(lcg.example("teasel")).compare_methods().to_dataframe()
    assert frame[["canonical", *METHODS]].sum().tolist() == pytest.approx([1] * 4)
    assert (frame["least"].dropna() <= frame["canonical"][frame["least"].notna()] + 1e-9).all()
    sites = lcg.compare({"wet": [[0, 2], [0.25, 0.5]], "dry": [[0.5, 1], [0.5, 0]]})
    shares = {row.loop.name: row.elasticities for row in sites.rows()}
    assert shares["2 → 2"] == pytest.approx((1 / 3, 0))
    assert shares["1 → 1"] == pytest.approx((0, 1 / 3))
    with pytest.raises(lcg.LifeCycleError, match="same stages"):
        lcg.compare([TRIANGLE, lcg.example("teasel")])


def test_explain_works_the_arithmetic_and_stays_short_on_a_large_model():
    text = " ".join(str(lcg.analyse([[0, 6, 10], [0.5, 0, 0], [0, 0.4, 0]]).explain()).split())
    assert "= 4 − 3 + 1 = 2" in text
    assert (
        "its arcs have 0.4444 and 0.3333. The smallest is 0.3333, and subtracting it "
        "leaves 0.1111 and 0" in text
    )
    large = lcg.analyse(np.random.default_rng(0).random((25, 25))).explain()
    assert len(large.render("markdown").splitlines()) < 200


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
