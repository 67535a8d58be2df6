"""The canonical decomposition, and the search for its largest loops."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from support import model_of, networkx_cycles, random_phases, rebuild_error, seeds, values_by_path

import lifecycle_graph as lcg
from lifecycle_graph.loops import search
from lifecycle_graph.loops.cycles import memory
from lifecycle_graph.loops.methods import METHODS


def keyed_by_arcs(loops, rename=lambda node: node):
    return {
        frozenset((rename(a), rename(b)) for a, b in loop.arcs): loop.elasticity for loop in loops
    }


@given(seeds)
def test_the_loops_are_networkxs_simple_cycles_and_rebuild_every_arc(seed):
    phases = random_phases(seed, 3, 4) if seed % 2 else random_phases(seed, 1, 9, density=0.35)
    result = lcg.analyse(model_of(phases))
    cycles = networkx_cycles(result)
    assert sorted(loop.path for loop in result.loops) == sorted(cycles)
    assert rebuild_error(result, result.loops) < 1e-10
    assert sum(loop.elasticity for loop in result.loops) == pytest.approx(1, abs=1e-10)
    assert all(loop.characteristic_elasticity > 0 for loop in result.loops)
    arcs = {arc for loop in result.loops for arc in loop.arcs}
    assert result.loops.unique == (len(cycles) == len(arcs) - len({a for a, _ in arcs}) + 1)


def test_a_canonical_value_is_the_elasticity_of_lambda_to_its_loops_gain():
    # For two stages, 1 = g1/λ + g2/λ + g12/λ² - g1 g2/λ², so each gain can be moved alone.
    def root(g1, g2, g12):
        return np.roots([1, -g1 - g2, g1 * g2 - g12]).max()

    gains = np.array([0.3, 0.8, 2 * 0.5])
    slopes = [
        np.log(root(*gains * (1 + 1e-6 * e)) / root(*gains * (1 - 1e-6 * e))) / 2e-6
        for e in np.eye(3)
    ]
    found = values_by_path(lcg.analyse([[0.3, 2], [0.5, 0.8]]).loops)
    assert [found[p] for p in (((0, 0),), ((0, 1),), ((0, 0), (0, 1)))] == pytest.approx(
        slopes, abs=1e-8
    )


@given(seeds)
def test_renumbering_stages_and_changing_their_units_changes_no_loop(seed):
    phases, random = random_phases(seed), np.random.default_rng(seed)
    orders = [random.permutation(matrix.shape[1]) for matrix in phases]
    units = [10 ** random.uniform(-4, 4, len(order)) for order in orders]
    changed = []
    for phase, matrix in enumerate(phases):
        after = (phase + 1) % len(phases)
        changed.append(
            units[after][:, None] * matrix[np.ix_(orders[after], orders[phase])] / units[phase]
        )
    moved = keyed_by_arcs(
        lcg.analyse(model_of(changed)).loops, lambda n: (n[0], orders[n[0]][n[1]])
    )
    assert moved == pytest.approx(keyed_by_arcs(lcg.analyse(model_of(phases)).loops), abs=1e-10)


@given(seeds)
def test_starting_the_year_in_another_phase_changes_no_loop(seed):
    phases = random_phases(seed)
    rotated = lcg.analyse(model_of(phases[1:] + phases[:1])).loops
    moved = keyed_by_arcs(rotated, lambda node: ((node[0] + 1) % len(phases), node[1]))
    assert moved == pytest.approx(keyed_by_arcs(lcg.analyse(model_of(phases)).loops), abs=1e-10)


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


@pytest.mark.parametrize("method", ["canonical", "widest-first"])
@pytest.mark.parametrize("factor", [1 - 1e-8, 1 + 1e-8])
def test_loops_that_do_not_rebuild_the_arcs_are_never_reported(monkeypatch, method, factor):
    sound = METHODS[method]

    def faulty(*arguments):
        split = sound.split(*arguments)
        return split._replace(values=split.values * factor)

    monkeypatch.setitem(METHODS, method, sound._replace(split=faulty))
    with pytest.raises(lcg.NumericalError, match="miss the elasticity"):
        len(lcg.analyse(lcg.example("teasel"), method=method).loops)


@settings(max_examples=3 * settings.default.max_examples)
@given(seeds)
def test_a_split_is_called_unique_exactly_if_there_are_nullity_cycles(seed):
    result = lcg.analyse(model_of(random_phases(seed, 2, 7, 0.33)))
    peeled = result.decompose("widest-first")
    assert peeled.unique == (len(networkx_cycles(result)) == peeled.nullity)


def test_a_long_chain_of_stages_has_a_loop_for_each_neighbour_and_each_stage():
    result = lcg.analyse(np.eye(80) + np.eye(80, k=1) + np.eye(80, k=-1))
    assert {loop.path for loop in result.loops} == networkx_cycles(result)
    assert len(result.loops) == 80 + 79


def test_models_with_one_pattern_of_arcs_share_one_enumeration(monkeypatch):
    calls, enumerate_cycles = [], nx.simple_cycles
    monkeypatch.setattr(nx, "simple_cycles", lambda g: calls.append(g) or enumerate_cycles(g))
    memory.clear()
    for fecundity, share in ((2, 2 / 3), (0.75, 0.5)):  # λ is 1, and then 0.75.
        assert lcg.analyse([[0, fecundity], [0.25, 0.5]]).loops.find(
            "1 > 2"
        ).elasticity == pytest.approx(share)
    assert len(calls) == 1
