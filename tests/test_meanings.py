"""Each number stands under its own name, in its own unit, wherever a user meets it.

The models are small enough to solve on paper, and lopsided, so that a swap shows.
"""

import csv
import io
import json
import re
from itertools import product

import numpy as np
import pytest

import lifecycle_graph as lcg

# λ² = λ/2 + f/4 with fecundity f = 2. So λ = 1, ∂λ/∂f = 1/6, w ∝ (2, 1) and v = (1, 4).
TWO_STAGES = lcg.Model([[0, 2], [0.25, 0.5]], ["young", "adult"])

# Each of the six arcs has elasticity 1/6. If both three-step loops have the value t, the three
# two-step loops have 1/6 - t. Any t from 0 to 1/6 is a valid split.
TRIANGLE = ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def table_called(document, caption):
    tables = (block for block in document.blocks if isinstance(block, lcg.Table))
    return next(table for table in tables if table.caption.startswith(caption))


def page_of(result, path, **options):
    result.report(path, **options)
    return path.read_text("utf-8")


def test_a_line_through_the_year_is_sexual_if_any_step_is_and_else_clonal_if_any_is():
    kinds = ("survival", "clonal", "fecundity")
    parts = dict(zip(kinds, np.random.default_rng(0).random((3, 3, 2, 2)) / 2, strict=True))
    expected = dict.fromkeys(kinds, 0)
    for line in product(kinds, repeat=3):
        first, second, third = (parts[kind][phase] for phase, kind in enumerate(line))
        expected[max(line, key=kinds.index)] += third @ second @ first
    year = lcg.PeriodicModel(**{kind: list(part) for kind, part in parts.items()}).whole_cycle()
    for kind in kinds:
        assert getattr(year, kind) == pytest.approx(expected[kind])


@pytest.mark.parametrize(
    "years",
    [
        {"sequence": ["good", "good", "bad", "good"]},
        {"probabilities": [0.75, 0.25]},
        {"environment": [[0.9, 0.3], [0.1, 0.7]]},
    ],
)
def test_the_mean_matrix_weights_each_year_by_how_often_it_comes(years):
    model = lcg.StochasticModel({"good": [[2]], "bad": [[0.4]]}, **years)
    assert model.mean().rates.item() == pytest.approx(0.75 * 2 + 0.25 * 0.4)


def test_variation_in_a_single_rate_costs_what_the_harmonic_mean_says():
    # log λs = E[log x], so E^S = 1 and E^Sμ = E[x] E[1/x] = 2 × 2/3.
    result = lcg.analyse(lcg.StochasticModel([[[1]], [[3]]], sequence=[0, 1]))
    expected = {"elasticity": 1, "elasticity_to_mean": 4 / 3, "elasticity_to_variance": -1 / 3}
    table = table_called(result.document(), "Arcs")
    for key, value in expected.items():
        assert table.records()[0][key] == pytest.approx(value)
        assert result.to_dict()["phases"][0][key] == [[pytest.approx(value)]]
    headings = {column.key: column.heading for column in table.columns}
    assert [headings[key] for key in expected] == ["E^S", "E^Sμ", "E^Sσ"]


def test_a_stage_takes_in_its_row_and_gives_out_its_column_in_json_and_tables():
    result = lcg.check([[0, 43], [23, 34]])
    for nodes in (result.to_dict()["conservation"]["nodes"], result.conservation.table().records()):
        assert [node["in"] for node in nodes] == pytest.approx([0.43, 0.57])
        assert [node["out"] for node in nodes] == pytest.approx([0.23, 0.77])


@pytest.mark.parametrize(("rate", "trend"), [(1.2, "grows by 20.0%"), (0.7, "declines by 30.0%")])
def test_a_population_grows_above_a_lambda_of_one_and_declines_below(rate, trend):
    assert trend in " ".join(str(lcg.analyse([[rate]])).split())


@pytest.mark.parametrize(
    ("caption", "young_to_adult", "adult_to_young"),
    [("Rates", 0.25, 2), ("Sensitivities", 4 / 3, 1 / 6)],
)
def test_a_printed_matrix_has_from_across_and_to_down(caption, young_to_adult, adult_to_young):
    table = table_called(lcg.analyse(TWO_STAGES).document(matrices=True), caption)
    to = {row["to"]: row for row in table.records()}
    assert (to["adult"]["young"], to["young"]["adult"]) == pytest.approx(
        (young_to_adult, adult_to_young)
    )


def test_a_loops_greatest_share_is_its_smallest_arc_times_its_duration(run, saved):
    loops = rows(run("analyse", saved(TRIANGLE), "--bounds", "--format", "csv").stdout)
    assert sorted(int(loop["duration"]) for loop in loops) == [2, 2, 2, 3, 3]
    for loop in loops:
        assert float(loop["greatest_characteristic_elasticity"]) == pytest.approx(1 / 6)
        assert float(loop["greatest_elasticity"]) == pytest.approx(int(loop["duration"]) / 6)
        assert float(loop["least_elasticity"]) == pytest.approx(0, abs=1e-9)


def test_the_exact_lambda_is_the_root_and_the_prediction_its_tangent_in_table_and_chart():
    outcome = lcg.what_if(TWO_STAGES, "adult > young", [0.75, 6])
    exact, tangent = [0.75, 1.5], [1 - 1.25 / 6, 1 + 4 / 6]
    records = outcome.table().records()
    assert [record["growth_rate"] for record in records] == pytest.approx(exact)
    assert [record["linear_prediction"] for record in records] == pytest.approx(tangent)
    axes = outcome.plot().axes[0]
    legend = axes.get_legend()
    by_colour = {line.get_color(): list(line.get_ydata()) for line in axes.lines}
    drawn = {
        text.get_text(): by_colour[line.get_color()]
        for text, line in zip(legend.get_texts(), legend.get_lines(), strict=True)
    }
    assert drawn["exact"] == pytest.approx(exact)
    assert drawn["linear prediction"] == pytest.approx(tangent)


def test_shares_of_a_periodic_model_are_of_the_whole_cycle_and_not_of_one_phase():
    # Two routes through the year, which hold 90% and 10% of each phase.
    result = lcg.analyse(lcg.PeriodicModel([[[9], [1]], [[0.1, 0.1]]]))
    svg = result.diagram(cutoff=0.2).pipe("svg", encoding="utf-8")
    words = " ".join(re.findall(r">([^<]+)</text>", svg))
    assert "2 arcs, each under 20.0%, that together hold 10.0% of the elasticity" in words


def test_a_batch_row_shares_out_the_whole_cycle_among_the_kinds():
    # Summer is 3 parts seed to 1 part survival, and winter is all survival.
    model = lcg.PeriodicModel(survival=[[[1]], [[0.5]]], fecundity=[[[3]], [[0]]])
    row = next(lcg.batch([model])).to_row()
    assert (row["survival"], row["fecundity"], row["stasis"]) == pytest.approx((5 / 8, 3 / 8, 1))
    assert row["generation_time"] == pytest.approx(4 / 3)


def test_the_pages_arcs_run_from_the_column_to_the_row(tmp_path):
    # λ = 1, and the lives of one, two and three steps hold 1/2, 1/4 and 1/4 of the births.
    model = lcg.Model([[0.5, 0.5, 1], [0.5, 0, 0], [0, 0.5, 0]], ["a", "b", "c"])
    page = page_of(lcg.analyse(model), tmp_path / "page.html")
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    names = [stage["name"] for stage in data["stages"]]
    arcs = {names[arc["tail"]] + names[arc["head"]]: arc["elasticity"] for arc in data["arcs"]}
    assert arcs == pytest.approx({"aa": 2 / 7, "ab": 2 / 7, "ba": 1 / 7, "bc": 1 / 7, "ca": 1 / 7})


def test_the_pages_diagram_shows_the_quantity_that_was_asked_for(tmp_path):
    page = page_of(lcg.analyse(TWO_STAGES), tmp_path / "page.html", label="sensitivity")
    assert {"1.33", "0.167", "0.667"} <= set(re.findall(r">([^<]+)</text>", page))


def test_another_seed_draws_other_years_and_the_same_seed_the_same(run, saved):
    files = saved("2", "good.csv"), saved("0.5", "bad.csv")
    command = "analyse", *files, "--stochastic", "--steps", 1000, "--format", "json", "--seed"
    results = [json.loads(run(*command, seed).stdout) for seed in (1, 2, 1)]
    assert [(r["seed"], r["steps"]) for r in results] == [(1, 1000), (2, 1000), (1, 1000)]
    first, other, again = (result["log_growth_rate"] for result in results)
    assert first == again != other


@pytest.mark.parametrize(("start", "year"), [(1, [[2.25]]), (2, [[0.75, 1.5], [0.75, 1.5]])])
def test_the_whole_cycle_begins_at_the_phase_counted_from_one(run, saved, start, year):
    files = saved("3\n3\n", "summer.csv"), saved("0.25,0.5\n", "winter.csv")
    output = run("analyse", *files, "--periodic", "--whole-cycle", start, "--format", "json")
    assert json.loads(output.stdout)["phases"][0]["rates"] == pytest.approx(np.array(year))


@pytest.mark.parametrize("command", [("analyse", "json"), ("batch", "jsonl")])
def test_peeling_the_shortest_loops_first_leaves_nothing_for_longer_ones(run, saved, command):
    name, format = command
    output = run(name, saved(TRIANGLE), "--method", "shortest-first", "--format", format)
    loops = json.loads(output.stdout)["loops"]
    assert [(loop["duration"], loop["elasticity"]) for loop in loops] == [
        (2, pytest.approx(1 / 3))
    ] * 3
