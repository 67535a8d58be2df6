import pytest
from support import values_by_path
from support.matrices import TRIANGLE

import lifecycle_graph as lcg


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
