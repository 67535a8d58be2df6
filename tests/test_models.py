import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal

import lifecycle_graph as lcg

A = [[0, 2], [0.5, 0.8]]


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_matrix, pd.DataFrame])
def test_any_usual_container_makes_the_same_model(form):
    assert_array_equal(lcg.Model(form(A)).rates, A)


def test_a_dataframes_rows_are_matched_to_its_columns_by_name():
    model = lcg.Model(pd.DataFrame(A[::-1], ["adult", "young"], ["young", "adult"]))
    assert model.stages == ("young", "adult")
    assert_array_equal(model.rates, A)


def test_duplicate_stage_names_stay_separate_stages():
    result = lcg.analyse(lcg.Model(A, ["adult", "adult"]))
    assert len(result.graph) == 2
    assert result.loops[0].name == "adult [1] → adult [2] → adult [1]"
    with pytest.raises(lcg.LifeCycleError, match="Several stages"):
        result.loops.through("adult")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: lcg.Model([[0, -2], [1, 0]]), r"row 1, column 2 .* negative \(-2\).*Correct"),
        (
            lambda: lcg.Model([[0, 2], [None, 0]], ["a", "b"]),
            r"row 2, column 1 \(from 'a'\).* missing",
        ),
        (lambda: lcg.Model([[0, np.inf], [1, 0]]), "row 1, column 2 .* infinite"),
        (lambda: lcg.Model([[0, 2], [1]]), "Row 2 .* 1 entries"),
        (lambda: lcg.Model([[0, 2, 1], [1, 0, 0]]), "not square"),
        (lambda: lcg.Model(A, ["a"]), "2 columns .* 1 stage name"),
        (lambda: lcg.Model([[1j]]), "real number"),
        (lambda: lcg.Model("teasel.csv"), r"read\(\) opens a file"),
        (lambda: lcg.Model(survival=A, fecundity=[[1]]), "one shape"),
        (
            lambda: lcg.PeriodicModel({"wet": A, "dry": [[1, 1]]}),
            "'dry' has 1 row.*'wet'.* 2 columns",
        ),
        (lambda: lcg.PeriodicModel({"wet": A, "dry": [[1, -1], [0, 0]]}), "'dry' is negative"),
        (lambda: lcg.StochasticModel([A, A], probabilities=[0.5, 0.6]), "sum to 1.1"),
        (lambda: lcg.StochasticModel([A, [[1]]]), "same stages"),
        (lambda: lcg.StochasticModel([A, A], environment=[[0.5, 0.5], [0.4, 0.5]]), "sum to 0.9"),
        (lambda: lcg.StochasticModel([A, A], environment=np.eye(2)), "never left"),
        (lambda: lcg.StochasticModel({"a": A}, sequence=["a", "b"]), "Year 2"),
        (lambda: lcg.analyse(A, methd="x"), "no option 'methd'"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        make()


def test_survival_above_one_warns():
    with pytest.warns(lcg.LifeCycleWarning, match=r"'b' \(1.2\) sums to more than 1"):
        lcg.Model(survival=[[0, 0.5], [0.5, 0.7]], fecundity=[[0, 1], [0, 0]], stages=["a", "b"])


def test_parts_that_do_not_add_up_give_way_to_the_whole_matrix():
    with pytest.warns(lcg.LifeCycleWarning, match="do not add up"):
        model = lcg.Model(A, survival=[[0, 0], [0.5, 0.8]], fecundity=[[0, 1], [0, 0]])
    assert not model.is_split
    assert_array_equal(model.rates, A)


def test_models_and_results_are_immutable_and_own_their_numbers():
    given = np.array(A)
    result = lcg.analyse(given)
    given[0, 1] = 99
    assert result.model.rates[0, 1] == 2
    for array in (result.model.rates, result.phases[0].elasticity, result.phases[0].sensitivity):
        with pytest.raises(ValueError, match="read-only"):
            array[0, 0] = 1
    for value in (result, result.model, result.loops, result.loops[0], result.phases[0]):
        with pytest.raises(AttributeError):
            value.elasticity = 1
    assert nx.is_frozen(result.graph)


@pytest.mark.parametrize("name", ["teasel", "coral", "annual-plant", "killer-whale"])
def test_a_model_comes_back_from_its_graph(name):
    model = lcg.example(name)
    again = lcg.from_graph(lcg.analyse(model).graph)
    assert (again.names.stages, again.is_split) == (model.names.stages, model.is_split)
    for one, other in zip(model.matrices, again.matrices, strict=True):
        assert_array_equal(one.rates, other.rates)


def test_a_hand_made_graph_is_a_model():
    graph = nx.DiGraph([("seed", "plant", {"rate": 0.5}), ("plant", "seed", {"rate": 8})])
    assert lcg.analyse(graph).growth_rate == pytest.approx(2)


@pytest.mark.parametrize("name", ["foxtail", "oilseed-rape"])
def test_results_survive_a_trip_to_another_process(name):
    result = lcg.analyse(lcg.example(name))
    content = result.to_dict()
    assert pickle.loads(pickle.dumps(result)).to_dict() == content
