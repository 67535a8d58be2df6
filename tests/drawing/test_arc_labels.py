import re

import pytest
from support.figures import TEASEL, arcs, texts

import lifecycle_graph as lcg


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


def test_one_figure_has_one_precision():
    labels = [text for text in texts(TEASEL.diagram()) if "%" in text]
    assert all(re.fullmatch(r"<0\.1%|\d+\.\d%", label) for label in labels)
    elasticity = TEASEL.phases[0].elasticity
    assert labels.count("<0.1%") == ((elasticity > 0) & (elasticity < 0.001)).sum()
