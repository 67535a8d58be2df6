from support.figures import WHALE, figure, texts

import lifecycle_graph as lcg


def test_symbols_and_markup():
    assert {"F", "₃", "G", "P"} <= set(texts(WHALE.diagram(label="symbol")))
    labels = {"yearling > juvenile": r"\sigma_1 x^2"}
    assert r"\sigma_1 x^2" in texts(WHALE.diagram(arc_label=labels))
    assert "σ₁ x²" in texts(WHALE.diagram(arc_label=labels, markup=True))
    assert "λₛ" in figure(lcg.analyse(lcg.example("hudsonia"), steps=50_000).diagram()).text
