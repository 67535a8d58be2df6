"""Results printed in the source papers, and those of a separate implementation."""

import csv
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import table, values_by_path

import lifecycle_graph as lcg

REFERENCE_MODELS = [
    "teasel",
    "killer_whale",
    "loggerhead",
    "collinsia",
    "two_season",
    "coral",
    "annual_plant",
]


def test_two_season_sensitivities_are_caswell_and_trevisans_eq_9():
    summer, winter = lcg.analyse(lcg.example("two-season")).phases
    assert_allclose(summer.sensitivity, [[0.46, 0.17], [4.18, 1.55]], atol=0.006, rtol=0)
    assert_allclose(winter.sensitivity, [[1.70, 0.53], [1.31, 0.41]], atol=0.006, rtol=0)


def test_coral_whole_year_elasticities_are_eq_10():
    year = lcg.analyse(lcg.example("coral").whole_cycle("winter"))
    printed = [
        [0, 0, 0, 0, 0],
        [0, 2, 5, 3, 1],
        [0, 5, 14, 10, 4],
        [0, 3, 10, 11, 8],
        [0, 2, 4, 8, 9],
    ]
    assert (100 * year.phases[0].elasticity).round().tolist() == printed


def test_coral_seasonal_elasticities_are_eqs_11_and_12_but_for_the_misprint(shared):
    winter, summer = (100 * p.elasticity for p in lcg.analyse(lcg.example("coral")).phases)
    printed = "published/coral_printed_elasticity_{}.csv"
    assert (winter.round() == table(shared / printed.format("winter"))).all()
    assert np.argwhere(summer.round() != table(shared / printed.format("summer"))).tolist() == [
        [0, 4]
    ]
    assert summer[0, 4] == pytest.approx(0.55, abs=0.005)


def test_coral_growth_stasis_and_shrinkage_are_the_papers_table():
    sums = [list(phase.sums.values()) for phase in lcg.analyse(lcg.example("coral")).phases]
    assert_allclose(sums, [[0.4636, 0.3910, 0.1454], [0.0349, 0.5976, 0.3675]], atol=0.0005, rtol=0)


@pytest.mark.parametrize("name", REFERENCE_MODELS)
def test_loops_and_bounds_match_the_reference(shared, name):
    expected = json.loads((shared / "reference/loops.json").read_text())[name]
    model = lcg.example(name)
    for matrix, file in zip(model.matrices, expected["files"], strict=True):
        assert (matrix.rates == table(shared / "published" / file)).all()
    result = lcg.analyse(model, bounds=True)
    assert result.growth_rate == pytest.approx(expected["growth_rate"], abs=1e-9)
    assert (len(result.loops), result.loops.nullity) == (
        expected["simple_cycles"],
        expected["nullity"],
    )
    found = {loop.path: loop for loop in result.loops}
    for rank, loop in enumerate(expected["loops"]):
        own = found[tuple(map(tuple, loop["path"]))]
        assert own.characteristic_elasticity == pytest.approx(
            loop["characteristic_elasticity"], abs=1e-9
        )
        assert result.loops[rank].elasticity == pytest.approx(loop["elasticity"], abs=1e-9)
        if name != "coral":  # The reference gives it no bounds.
            assert own.bounds == pytest.approx(loop["bounds"], abs=1e-7)


def test_a_single_loop_shares_elasticity_equally():
    result = lcg.analyse([[0, 0, 15], [0.3, 0, 0], [0, 0.4, 0]])
    assert result.growth_rate == pytest.approx(1.8 ** (1 / 3), rel=1e-12)
    assert values_by_path(result.loops) == pytest.approx({((0, 0), (0, 1), (0, 2)): 1 / 3})
    assert "multiple of 3" in " ".join(result.notes)


def test_a_self_loop_takes_the_share_that_the_characteristic_equation_gives():
    # λ³ = p λ² + gain. With p = 0.5 and gain = 6, λ = 2, and c = ∂ log λ / ∂ log gain.
    result = lcg.analyse([[0, 0, 50], [0.3, 0, 0], [0, 0.4, 0.5]])
    slope = 3 * 2**3 - 2 * 0.5 * 2**2
    expected = {((0, 0), (0, 1), (0, 2)): 6 / slope, ((0, 2),): 0.5 * 2**2 / slope}
    assert values_by_path(result.loops) == pytest.approx(expected, abs=1e-12)


def test_an_arc_that_two_loops_share_carries_their_sum():
    # λ³ = g2 λ + g3. With g2 = 3 and g3 = 2, λ = 2.
    result = lcg.analyse([[0, 6, 10], [0.5, 0, 0], [0, 0.4, 0]])
    short, long = 3 * 2 / 18, 2 / 18
    expected = {((0, 0), (0, 1)): short, ((0, 0), (0, 1), (0, 2)): long}
    assert values_by_path(result.loops) == pytest.approx(expected, abs=1e-12)
    assert result.phases[0].elasticity[1, 0] == pytest.approx(short + long, abs=1e-12)


@pytest.mark.parametrize("system", ["FT/W", "FT/R", "ST/W", "ST/R"])
def test_foxtail_vital_rate_elasticities_are_table_4(shared, system):
    def by_parameter(file):
        rows = csv.DictReader((shared / "published" / file).read_text().splitlines())
        own = [row for row in rows if row["system"] == system]
        return {f"{row['crop']}_{key}": float(row[key]) for row in own for key in list(row)[3:]}

    model, rates = lcg.example("foxtail"), by_parameter("foxtail_rates.csv")
    assert system != "FT/W" or rates == model.parameters
    found = {
        k: p.elasticity for k, p in lcg.analyse(model.with_parameters(rates)).parameters.items()
    }
    assert found == pytest.approx(by_parameter("foxtail_printed_elasticities.csv"), abs=0.011)


def test_hudsonia_example_holds_the_published_years(shared):
    years = [table(shared / f"published/hudsonia_{year}.csv") for year in range(1985, 1989)]
    assert_allclose([m.rates for m in lcg.example("hudsonia").matrices], years, rtol=0)


@pytest.mark.parametrize("name", ["three_node", "seven_node", "teasel", "hudsonia_1985"])
def test_canonical_values_are_cycflowdecs_cycle_flows(checks, name):
    case = checks("cycflowdec_canonical")["cases"][name]
    flow = np.array(case.get("flow", 1.0))
    loops = lcg.analyse(case["matrix"] if "matrix" in case else flow / flow.sum(axis=0)).loops
    found = {
        tuple(stage for _, stage in loop.path): loop.characteristic_elasticity * flow.sum()
        for loop in loops
    }
    expected = {tuple(cycle["path"]): cycle["flow"] for cycle in case["cycles"]}
    assert found == pytest.approx(expected, abs=1e-9)


def test_leslie_loops_are_demogrs(checks):
    models = checks("demogr_leslie_loops")["models"]
    assert len(models) > 1
    for case in models.values():
        by_age = {loop.duration: loop.elasticity for loop in lcg.analyse(case["matrix"]).loops}
        expected = case["loop_elasticity_by_age_class"]
        found = [by_age.get(age, 0) for age in range(1, len(expected) + 1)]
        assert found == pytest.approx(expected, abs=1e-12)
