from xml.etree import ElementTree

import lifecycle_graph as lcg


def test_the_legend_shows_which_arcs_raise_lambda_and_which_lower_it(tmp_path):
    """Births go up, and survival goes down."""
    (contrast,) = lcg.ltre([[0, 2], [0.5, 0]], [[0, 4], [0.4, 0]])
    contrast.draw(tmp_path / "arcs.svg")
    root = ElementTree.parse(tmp_path / "arcs.svg")
    lines = [(g.get("class"), g.find("{*}path")) for g in root.iterfind(".//{*}g/{*}g")]
    samples = {
        complex(*map(float, line.get("d").split()[-1].split(","))): line.get("stroke")
        for kind, line in lines
        if kind.endswith("legend")
    }
    for text, arc in (("raises λ", "a0_1_0"), ("lowers λ", "a0_0_1")):
        label = next(item for item in root.iterfind(".//{*}text") if item.text == text)
        before = [end for end in samples if end.real < float(label.get("x"))]
        colours = [line.get("stroke") for kind, line in lines if kind.endswith(arc)]
        assert samples[max(before, key=lambda end: end.real)] == colours[-1]
    assert len(set(samples.values())) == 2
