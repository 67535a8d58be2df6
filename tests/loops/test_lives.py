import json
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from support import random_phases, seeds

import lifecycle_graph as lcg

QUARTERS = {"a": "1..25", "b": "26..50", "c": "51..75", "d": "76..100"}


@pytest.fixture(scope="module")
def reference(shared):
    return json.loads((shared / "reference/pathways.json").read_text())


def split_model(seed):
    """Each rate is part survival and part reproduction, and nobody lives for ever."""
    phases, random = random_phases(seed), np.random.default_rng(seed)
    alive = [m * random.random(m.shape) / (1 + m.sum(axis=0)) for m in phases]
    born = [whole - part for whole, part in zip(phases, alive, strict=True)]
    if len(phases) == 1:
        return lcg.Model(survival=alive[0], fecundity=born[0])
    return lcg.PeriodicModel(survival=alive, fecundity=born)


@pytest.mark.parametrize("name", ["teasel", "loggerhead", "killer-whale", "ice-plant"])
def test_lives_match_the_reference(reference, name):
    result, expected = lcg.analyse(lcg.example(name)), reference["lives"].get(name)
    lives_of = result
    if expected is None:
        expected = reference["lives"]["iceplant, in four classes of 25 mesh points"]
        lives_of = result.merge(QUARTERS)
        assert_allclose(lives_of.phases[0].elasticity, expected["merged_elasticity"], atol=1e-9)
    assert result.net_reproductive_rate == pytest.approx(expected["net_reproductive_rate"])
    by_age = [life.elasticity for life in lives_of.lives("age")] + [0] * 30
    assert_allclose(by_age[:30], expected["by_age"], atol=1e-9)
    stages = lives_of.names.stages[0]
    for life, row in zip(lives_of.lives("route"), expected["by_route"], strict=False):
        assert life.route == tuple(stages[stage] for stage in row["route"])
        assert life[1:3] == pytest.approx((row["elasticity"], row["generations"]), abs=1e-9)


def test_a_leslie_matrixs_lives_are_the_terms_of_the_euler_lotka_equation():
    births, alive = np.array([0, 1.5, 2, 0.5]), np.array([0.6, 0.5, 0.4])
    result = lcg.analyse(
        lcg.Model(survival=np.diag(alive, -1), fecundity=np.outer([1, 0, 0, 0], births))
    )
    ages = np.arange(1, 5)
    terms = np.cumprod([1, *alive]) * births / result.growth_rate**ages
    lives = result.lives("age")
    assert_allclose([life.generations for life in lives], terms, atol=1e-12)
    assert_allclose([life.elasticity for life in lives], ages * terms / (ages @ terms), atol=1e-12)


@given(seeds)
def test_lives_share_all_elasticity_and_their_mean_length_is_the_generation_time(seed):
    result = lcg.analyse(split_model(seed))
    for by in ("age", "route", {"first": [result.names.node(result.loops[0].path[0])]}):
        lives = result.lives(by)
        assert sum(life.elasticity for life in lives) + lives.unlisted == pytest.approx(1)
        if lives.unlisted < 1e-9:
            mean = sum(life.generations * (life.duration or 0) for life in lives)
            assert mean == pytest.approx(result.generation_time, rel=1e-6)


def test_lives_are_those_of_a_simulated_lineage():
    alive = np.array([[0.2, 0.2, 0], [0.4, 0.3, 0.3], [0.1, 0.3, 0.5]])
    born = np.array([[0, 0.6, 2], [0, 0, 0.4], [0, 0, 0]])
    roots, vectors = np.linalg.eig((alive + born).T)
    value = abs(vectors[:, roots.real.argmax()])
    chances = (np.vstack([alive, born]) * np.tile(value, 2)[:, None]).cumsum(axis=0)
    life, ages, routes, shrunk = [0], Counter(), Counter(), 0
    steps = 150_000
    for chance in np.random.default_rng(1).random(steps):
        column = chances[:, life[-1]]
        is_birth, stage = divmod(int(column.searchsorted(chance * column[-1])), 3)
        if is_birth:
            ages[len(life)] += len(life) / steps
            routes[tuple(str(s + 1) for s in dict.fromkeys(life))] += len(life) / steps
            shrunk += len(life) / steps * ("21" in "".join(map(str, [*life, stage])))
            life = []
        life.append(stage)
    result = lcg.analyse(lcg.Model(survival=alive, fecundity=born))
    for row in result.lives("age"):
        assert row.elasticity == pytest.approx(ages[row.age], abs=0.006)
    for row in result.lives("route"):
        assert row.elasticity == pytest.approx(routes[row.route], abs=0.006)
    assert result.lives({"back": "3 > 2"})["back"].elasticity == pytest.approx(shrunk, abs=0.006)


def test_a_clonal_birth_ends_a_life_as_a_seed_does():
    """With λ = 1, a life lasts k steps with the chance (1 - s) s^(k - 1), where s is survival."""
    lives = lcg.analyse(lcg.Model(survival=[[0.4]], fecundity=[[0.1]], clonal=[[0.5]])).lives("age")
    ages = np.arange(1, 6)
    assert_allclose([life.generations for life in lives[:5]], 0.6 * 0.4 ** (ages - 1))
    assert_allclose([life.elasticity for life in lives[:5]], ages * 0.6**2 * 0.4 ** (ages - 1))


def test_a_long_sparse_life_cycle_has_the_lives_of_the_euler_lotka_equation():
    """λ = 1, and half of the births are at each of the ages 100 and 150."""
    born = np.zeros((150, 150))
    born[0, [99, 149]] = 0.5
    result = lcg.analyse(lcg.Model(survival=np.eye(150, k=-1), fecundity=born))
    assert [life.elasticity for life in result.lives("route")] == pytest.approx([0.6, 0.4])
    assert [life.elasticity for life in result.lives("age")[99::50]] == pytest.approx([0.4, 0.6])
