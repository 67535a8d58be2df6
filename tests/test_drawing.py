import json
import re
import warnings
from xml.etree import ElementTree

import graphviz
import networkx as nx
import numpy as np
import pytest
from geometry import Figure
from hypothesis import given, settings
from PIL import Image
from support import random_phases, seeds

import lifecycle_graph as lcg

TEASEL, CORAL = (lcg.analyse(lcg.example(name)) for name in ("teasel", "coral"))


def painted(diagram):
    return json.loads(diagram.pipe("json"))


def figure(diagram):
    return Figure(diagram.pipe("svg"))


def texts(diagram):
    return [
        text.text for text in ElementTree.fromstring(diagram.pipe("svg")).iterfind(".//{*}text")
    ]


def arcs(diagram):
    found = {}
    for edge in painted(diagram)["edges"]:
        if edge["color"] in ("#EECBB2", "#BDBDBD"):
            continue  # The pale line beneath wide dashes.
        found.setdefault(edge["class"].removeprefix("arc "), []).append(edge)
    return found


def places(diagram):
    stages = (item for item in painted(diagram)["objects"] if item["class"].startswith("stage"))
    return [(item["label"], *map(float, item["pos"].split(","))) for item in stages]


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("dot", b"digraph")],
)
def test_each_format_is_written_with_no_dot_on_the_path(tmp_path, monkeypatch, suffix, start):
    monkeypatch.setenv("PATH", "")
    TEASEL.draw(tmp_path / f"a.{suffix}")
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


def test_graphml_holds_the_graph(tmp_path):
    CORAL.draw(tmp_path / "a.graphml")
    graph = nx.read_graphml(tmp_path / "a.graphml")
    assert graph.edges["1:4", "0:0"]["rate"] == 4.09
    assert graph.nodes["1:4"]["phase_name"] == "summer"


def test_png_text_is_letters_and_not_boxes(tmp_path):
    def ink(name):
        lcg.analyse(lcg.Model([[1]], [name])).draw(tmp_path / "a.png", title=False, legend=False)
        return (np.array(Image.open(tmp_path / "a.png").convert("L")) < 128).sum()

    assert ink("...") < ink("lll") < ink("BBB")


def test_the_diagram_is_a_digraph_that_can_be_adjusted_and_rendered(tmp_path):
    diagram = TEASEL.diagram()
    diagram.node("stage0", fillcolor="gold")
    assert isinstance(diagram, graphviz.Digraph)
    diagram.render(outfile=tmp_path / "a.svg", cleanup=True)
    assert 'fill="gold"' in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("name", lcg.examples())
def test_nothing_collides_in_any_example(name):
    result = lcg.analyse(lcg.example(name))
    for options in (
        {},
        {"label": "both"},
        {"layout": "panels"},
        {"highlight": 3, "totals": True},
        {"sheet": 2},
    ):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            drawn = figure(result.diagram(**options))
        # Rates and totals may need more than the page, but that is then said.
        if not options or not said:
            assert drawn.faults() == [], options


@pytest.mark.filterwarnings("ignore:The whole diagram does not fit")
@settings(max_examples=25)
@given(seeds)
def test_nothing_collides_in_a_random_small_model(seed):
    result = lcg.analyse(random_phases(seed, 1, 7, 0.45)[0])
    assert figure(result.diagram()).faults() == []


def test_the_collision_count_sees_each_kind_of_collision():
    def group(kind, title, content):
        return f'<g class="edge {kind}"><title>{title}</title>{content}</g>'

    def line(y):
        return f'<path d="M0,{y}C30,{y} 60,{y} 99,{y}"/>'

    text = '<text x="50" y="3" font-size="7" text-anchor="middle">12%</text>'
    parts = [
        group("stage s", "s", '<ellipse cx="50" cy="0" rx="9" ry="9"/>'),
        group("arc a", "a-&gt;b", line(30) + text),
        group("arc b", "b-&gt;a", line(0) + text + '<polygon points="50,0 54,2 54,-2 50,0"/>'),
        group("arc c", "c-&gt;c", '<path d="M80,20C60,60 100,60 82,20"/>'),
    ]
    svg = f'<svg width="99pt" height="99pt"><g>{"".join(parts)}</g></svg>'
    assert len(Figure(svg).collisions()) == 6


def test_stages_stand_in_a_row_in_matrix_order_or_the_users():
    stages = list(TEASEL.model.stages)
    for order in (None, stages[::-1]):
        found = sorted(places(TEASEL.diagram(order=order)), key=lambda place: place[1])
        assert [name for name, _, _ in found] == (order or stages)
        assert len({y for _, _, y in found}) == 1


def test_returns_arch_above_and_jumps_below():
    diagram = TEASEL.diagram()
    row, found = places(diagram)[0][2], arcs(diagram)
    heights = {
        key: float(found[key][0]["lp"].split(",")[1]) for key in ("a0_5_0", "a0_0_4", "a0_3_3")
    }
    assert heights["a0_5_0"] > row > heights["a0_3_3"] > heights["a0_0_4"]


def test_a_periodic_model_has_a_column_for_each_phase_and_closes_on_the_first():
    assert len({x for _, x, _ in places(CORAL.diagram())}) == 3


def test_width_follows_elasticity_and_kinds_differ_in_line_style():
    found = arcs(TEASEL.diagram(theme="grey"))
    pairs = [
        (e, float(found[f"a0_{a[1]}_{b[1]}"][0]["penwidth"]))
        for a, b, e in TEASEL.graph.edges(data="elasticity")
    ]
    assert np.corrcoef(np.transpose(pairs))[0, 1] > 0.9999
    assert (found["a0_5_0"][0]["style"], found["a0_0_1"][0]["style"]) == ("dashed", "solid")
    assert all(
        c[:2] == c[2:4] == c[4:]
        for c in re.findall(r"#(\w{6})", TEASEL.diagram(theme="grey", highlight=3).source)
    )


def test_a_mixed_cell_draws_each_part():
    diagram = lcg.analyse(lcg.Model(survival=[[0.5]], fecundity=[[1]], clonal=[[0.5]])).diagram()
    assert {"solid", "dashed", "dotted"} <= {edge.get("style") for edge in arcs(diagram)["a0_0_0"]}
    assert "25.0% + 50.0% + 25.0%" in figure(diagram).text


def test_an_arc_that_highlighted_loops_share_shows_all_their_colours():
    found = arcs(TEASEL.diagram(highlight=["medium > large > flowering", "large > flowering"]))
    own = {found[key][0]["color"] for key in ("a0_3_4", "a0_5_4")}
    assert len(own) == 2
    assert own <= {edge["color"] for edge in found["a0_4_5"]}


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("rate", "0.00002"),
        ("sensitivity", "25000"),
        ("elasticity", "50.0%"),
        ("formula", "2 * g"),
        ("both", "(50.0%)"),
    ],
)
def test_labels_show_what_was_asked_for_and_never_a_false_zero(label, expected):
    result = lcg.analyse(lcg.Model([[0, 50000], ["2 * g", 0]], parameters={"g": 1e-5}))
    assert expected in texts(result.diagram(label=label))


def test_a_blank_figure_gives_nothing_away():
    diagram = TEASEL.diagram(label="none", legend=False)
    assert set(texts(diagram)) == {*TEASEL.model.stages, "Teasel (", "Dipsacus sylvestris", ")"}
    assert len({edges[0]["penwidth"] for edges in arcs(diagram).values()}) == 1


def test_names_are_drawn_as_typed():
    names = ['"a"', "<b>", "c:d", "e\\n\\", "\\N", "é&amp;", "种子", "{x|y}"]
    assert set(names) <= set(
        texts(lcg.analyse(lcg.Model(np.roll(np.eye(8), 1, 0), names)).diagram())
    )


def test_a_cutoff_says_how_much_it_hides():
    elasticity = TEASEL.phases[0].elasticity
    small = elasticity[(elasticity > 0) & (elasticity < 0.01)]
    assert f"{len(small)} arcs, each under 1.0%, that together hold {small.sum():.1%}" in " ".join(
        texts(TEASEL.diagram(cutoff=0.01))
    )


@pytest.mark.parametrize("size", [20, 60])
def test_a_dense_graph_is_merged_or_thinned_and_says_so(size):
    result = lcg.analyse(np.random.default_rng(0).random((size, size)) ** 8)
    with pytest.warns(lcg.LifeCycleWarning, match="merged into"):
        assert "merged into" in figure(result.diagram()).text
    with pytest.warns(lcg.LifeCycleWarning):
        assert "Not drawn" in figure(result.diagram(label="rate")).text


def test_a_stage_that_does_not_balance_is_marked():
    assert texts(lcg.check([[0, 43], [23, 33]]).diagram()).count("in ≠ out") == 2


def test_charts_show_the_results_numbers(tmp_path):
    bars = TEASEL.loops.with_bounds().plot(tmp_path / "a.png", top=3).axes[0]
    assert [bar.get_width() for bar in bars.patches] == [
        loop.elasticity for loop in TEASEL.loops[:3]
    ]
    assert bars.lines[0].get_xdata() == pytest.approx(
        3 * np.array(TEASEL.loops.with_bounds()[0].bounds)
    )
    heat = CORAL.heat_map(tmp_path / "a.pdf").axes[1].images[0].get_array()
    assert (heat.filled(0) == CORAL.phases[1].elasticity).all()
    lcg.analyse(lcg.Model([[1]], [r"$\bad{$"])).loops.plot(tmp_path / "a.svg")


def pointed(diagram):
    """For each arc: the stage where its line starts, and the stage that its arrowhead touches."""
    graph = painted(diagram)
    stages = [item for item in graph["objects"] if item["class"].startswith("stage")]
    centres = np.array([complex(*map(float, item["pos"].split(","))) for item in stages])
    found = {}
    for edge in graph["edges"]:
        heads = [step for key in ("_hdraw_", "_tdraw_") for step in edge.get(key, [])]
        for head in (step for step in heads if step["op"] == "P"):
            line = next(step for step in edge["_draw_"] if step["op"] == "b")["points"]
            ends = complex(*line[0]), complex(*np.mean(head["points"], axis=0))
            nearest = (stages[abs(centres - end).argmin()]["class"].split()[-1] for end in ends)
            found[edge["class"].split()[-1]] = tuple(nearest)
    return found


@pytest.mark.parametrize("layout", ["row", "ring", "auto", "columns"])
def test_every_arrow_leaves_its_columns_stage_and_points_at_its_rows(layout):
    expected = {
        f"a0_{j}_{i}": (f"s0_{j}", f"s0_{i}") for i, j in np.argwhere(TEASEL.model.rates).tolist()
    }
    assert pointed(TEASEL.diagram(layout=layout)) == expected


def test_a_stages_totals_are_its_row_in_and_its_column_out():
    graph = painted(lcg.check([[0, 43], [23, 34]], ["young", "adult"]).diagram())
    young = next(item for item in graph["objects"] if item["class"] == "stage s0_0")
    assert young["label"].split("\\n")[:3] == ["young", "in 43.0%", "out 23.0%"]


def test_a_heat_map_has_from_across_and_to_down():
    model = lcg.PeriodicModel([[[3], [1]], [[1, 1]]], [["seed"], ["small", "large"]])
    axes = lcg.analyse(model).heat_map().axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("from", "to")
    assert [label.get_text() for label in axes.get_xticklabels()] == ["seed"]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["small", "large"]
    assert {text.get_position(): text.get_text() for text in axes.texts} == {
        (0, 0): "75.0%",
        (0, 1): "25.0%",
    }
