import re

import numpy as np
import pytest

import lifecycle_graph as lcg


def test_arcs_outside_the_dominant_component_have_exactly_no_elasticity_but_stay():
    result = lcg.analyse(lcg.example("killer-whale"))
    assert result.graph.edges[(0, 2), (0, 3)]["elasticity"] == 0
    assert result.graph.edges[(0, 3), (0, 3)]["rate"] == 0.9804
    assert result.phases[0].stable_distribution[3] > 0
    assert result.phases[0].reproductive_value[3] == 0


def test_tied_components_are_named_and_one_can_be_chosen():
    model = lcg.Model([[0, 4, 0], [0.25, 0, 0], [0, 0.3, 1]], ["a", "b", "c"])
    with pytest.raises(lcg.LifeCycleError, match=r"\{a and b\} and \{c\}.*component="):
        lcg.analyse(model)
    assert [loop.name for loop in lcg.analyse(model, component="b").loops] == ["a → b → a"]
    assert [loop.name for loop in lcg.analyse(model, component="c").loops] == ["c → c"]


def test_a_graph_with_no_loop_says_so():
    with pytest.raises(lcg.LifeCycleError, match=r"no loop.*reproduction"):
        lcg.analyse([[0, 0], [0.5, 0]])


def test_parts_tie_only_within_1e_9():
    assert lcg.analyse(np.diag([1, 1 + 1e-8])).phases[0].elasticity[1, 1] == 1
    with pytest.raises(lcg.TiedComponentsError):
        lcg.analyse(np.diag([1, 1 + 1e-10]))


def test_a_rate_set_by_stages_that_do_not_breed_comes_with_the_breeders_rate():
    alive, born = np.array([[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0.95]]), np.diag([1.28, 0], 1)
    for model in (lcg.Model(survival=alive, fecundity=born), lcg.Model(alive + born)):
        assert re.search(
            r"\{1 and 2\}.* λ = 0.8000. component='1'", " ".join(lcg.analyse(model).notes)
        )


def test_a_part_can_be_chosen_by_a_stage_of_any_season():
    """The two stages change places in each season, so they never meet."""
    model = lcg.PeriodicModel({"x": [[0, 2], [3, 0]], "y": [[0, 5], [7, 0]]}, ["a", "b"])
    rates = {
        stage: lcg.analyse(model, component=stage).growth_rate for stage in ("x:a", "y:a", "y:b")
    }
    assert rates == pytest.approx({"x:a": 15, "y:a": 14, "y:b": 15})


def test_when_the_old_outlast_the_breeders_the_fastest_part_that_breeds_is_named():
    alive, born = np.diag([0.1, 0.8, 0.9]), np.diag([0.3, 0, 0])
    alive[1, 0] = alive[2, 1] = born[0, 1] = 0
    born[2, 1] = 0.1
    result = lcg.analyse(lcg.PeriodicModel(survival=[alive, np.eye(3)], fecundity=[born, 0 * born]))
    assert "The breeding part, {1}, has λ = 0.4000" in " ".join(result.notes)
