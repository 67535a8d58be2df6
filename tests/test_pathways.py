"""Groups, lives, merging and the traits that courses print beside them."""

import csv
import json
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from support import model_of, product, random_phases, seeds

import lifecycle_graph as lcg
from lifecycle_graph.reading.built_in import ice_plant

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


def test_types_tell_shrinkage_from_reproduction():
    """Each loop has an arc of its own, whose elasticity is the loop's."""
    alive = np.array([[0.2, 0, 0], [0, 0, 0.3], [0.5, 0.2, 0]])
    born = np.array([[0, 1, 2], [0, 0, 0], [0, 0, 0]])
    result = lcg.analyse(lcg.Model(survival=alive, fecundity=born))
    arc = result.phases[0].elasticity
    expected = {
        "stasis": arc[0, 0],
        "shrinkage and regrowth": 2 * arc[2, 1],
        "reproduction": 2 * arc[0, 2],
        "reproduction with shrinkage": 3 * arc[0, 1],
    }
    groups = result.loops.groups("type", bounds=True)
    assert {name: group.elasticity for name, group in groups.items()} == pytest.approx(expected)
    assert groups["reproduction"].bounds == pytest.approx((2 * arc[0, 2],) * 2)


def test_the_first_named_group_that_fits_takes_a_loop(run):
    named = ["bank=seed 1", "bank=seed 2", "slow=small"]
    flags = [f"--group={text}" for text in named]
    content = json.loads(
        run("analyse", "example:teasel", *flags, "--lives=groups", "--format=json").stdout
    )
    expected = Counter()
    for loop in content["loops"]:
        stages = {stage for _, stage in loop["path"]}
        expected["bank" if stages & {0, 1} else "slow" if 2 in stages else "other"] += loop[
            "elasticity"
        ]
    (groups,) = content["groups"]
    assert groups["by"] == "named"
    assert {row["name"]: row["elasticity"] for row in groups["groups"]} == pytest.approx(expected)
    assert [row["name"] for row in content["lives"]["rows"]] == ["bank", "slow", "other"]


@given(seeds)
def test_a_merged_flow_is_conserved_and_its_loops_share_it_all(seed):
    rates = np.random.default_rng(seed).random((2, 5, 5))
    result = lcg.analyse(model_of(list(rates[: 1 + seed % 2])))
    merged = result.merge({"mid": "2..4"})
    assert merged.names.stages[0] == ("1", "mid", "5")
    sums = np.eye(3)[:, [0, 1, 1, 1, 2]]
    for ours, whole in zip(merged.phases, result.phases, strict=True):
        assert_allclose(ours.elasticity, sums @ whole.elasticity @ sums.T)
    assert merged.conservation.holds
    assert sum(loop.elasticity for loop in merged.loops) == pytest.approx(1)


def test_a_kernels_routes_hardly_depend_on_the_mesh():
    def routes(points):
        step = points // 4
        classes = {name: f"{i * step + 1}..{(i + 1) * step}" for i, name in enumerate("abcd")}
        return lcg.analyse(ice_plant(points)).merge(classes).lives("route")

    coarse = routes(100)
    for fine in (routes(200), routes(400)):
        for life in coarse[:12]:
            assert life.elasticity == pytest.approx(fine[life.name].elasticity, abs=0.001)


def test_merged_phases_are_their_product(run):
    foxtail = lcg.example("foxtail")
    merged = foxtail.merge_phases({"wheat": "1..4"})
    assert_allclose(merged.matrices[0].rates, product([m.rates for m in foxtail.matrices[:4]]))
    assert "9 phases" in run("analyse", "example:foxtail", "--merge-phases=wheat=1..4").stdout
    assert "soybean summer:plant" in lcg.analyse(foxtail).loops[0].short_name


def test_printed_traits(checks):
    kernel, printed = lcg.analyse(lcg.example("ice-plant")), checks("iceplant_ipm")["printed"]
    assert kernel.growth_rate == pytest.approx(printed["growth_rate"], abs=5e-8)
    assert kernel.net_reproductive_rate == pytest.approx(printed["R0"], abs=5e-8)
    for case in checks("life_history_traits")["models"].values():
        result = lcg.analyse(lcg.Model(survival=case["survival"], fecundity=case["fecundity"]))
        ours = {
            "R0": result.net_reproductive_rate,
            "T_a": result.generation_time,
            "T_R0": np.log(result.net_reproductive_rate) / result.log_growth_rate,
            "life_expectancy": result.life_expectancy[0],
            "life_expectancy_stage1": result.life_expectancy[0],
            "life_expectancy_stage2": result.life_expectancy[1],
        }
        for key in ours.keys() & case["printed"].keys():
            assert ours[key] == pytest.approx(case["printed"][key], abs=5e-7), key
    penstemon = checks("penstemon_damping")
    assert round(lcg.analyse(penstemon["matrix"]).damping_ratio, 3) == 4.215


def test_a_next_generation_matrix_has_no_population_that_grows(run, checks):
    chagas = checks("next_generation_course_notes")["chagas"]
    lcg.Model(chagas["matrix"], chagas["stages"]).save("chagas.toml")
    for command in ("analyse", "explain"):
        text = run(command, "chagas.toml", "--next-generation").stdout
        assert "R₀ = 5.0786" in text
        assert "population" not in text
    result = lcg.analyse(lcg.Model(chagas["matrix"], next_generation=True))
    assert result.loops[0].elasticity == pytest.approx(2 * chagas["bug_dog_arcs"])


def test_a_step_puts_durations_in_years_and_leaves_json_in_steps(run):
    flags = ["analyse", "example:killer-whale", "--step=5 years"]
    assert "118 years" in run(*flags).stdout
    content = json.loads(run(*flags, "--format=json").stdout)
    assert (content["step"], round(content["generation_time"], 1)) == ("5 years", 23.7)


def test_a_projection_multiplies_by_the_matrix(run):
    text = run("project", "example:teasel", "--start=10,0,5,0,0,0", "--steps=7", "--format=csv")
    last = list(csv.DictReader(text.stdout.splitlines()))[-1]
    teasel = lcg.example("teasel")
    expected = np.linalg.matrix_power(teasel.rates, 7) @ [10, 0, 5, 0, 0, 0]
    assert_allclose([float(last[stage]) for stage in teasel.stages], expected)


def test_species_with_different_stages_are_compared_by_type(run):
    names = ["example:killer-whale", "example:loggerhead"]
    row = run("compare", *names, "--groups=type", "--format=csv").stdout.splitlines()[1]
    stays = [np.trace(lcg.analyse(lcg.read(name)).phases[0].elasticity) for name in names]
    assert_allclose(list(map(float, row.split(",")[-3:])), [*stays, stays[1] - stays[0]])
    record = next(csv.DictReader(run("batch", *names, "--groups=type").stdout.splitlines()))
    assert float(record["type: stasis"]) == pytest.approx(stays[0])


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ("example:coral --lives age", "split"),
        ("example:coral --groups type", "split"),
        ("old.toml --lives route", "component"),
        ("example:teasel --merge a=1..3 --merge b=3..4", "'small'"),
        ("example:teasel --lives groups", "--group"),
        ("example:teasel --group a=nowhere", "nowhere"),
    ],
)
def test_a_pathway_that_cannot_be_found_says_why(run, arguments, remedy):
    lcg.Model(survival=[[0, 0], [0.5, 0.9]], fecundity=[[0.3, 0], [0, 0]]).save("old.toml")
    assert remedy in run("analyse", *arguments.split(), status=2).stderr


@pytest.mark.parametrize(("stay", "births"), [(0.9995, 0.0002), (0.99, 1e-10)])
def test_ranges_of_ages_are_right_where_the_list_stops(stay, births):
    result = lcg.analyse(lcg.Model(survival=[[0, 0], [0.5, stay]], fecundity=[[0, births], [0, 0]]))
    *_, (last, share, _, _) = result.lives("age").document().blocks[0].rows
    # A life of k > 1 steps has the chance (1 - q) q^(k - 2), so those over n hold this much.
    q, n = stay / result.growth_rate, 1 if last == "any" else int(last.removeprefix("over "))
    assert share == pytest.approx(q ** (n - 1) * (n + 1 / (1 - q)) / (1 + 1 / (1 - q)))
