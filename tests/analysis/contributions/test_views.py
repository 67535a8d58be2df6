import re

import pytest
from numpy.testing import assert_allclose
from support.charts import bars, lengths, row_names
from support.output import cells, table_called, words

import lifecycle_graph as lcg

# λ = f s, so each season's rate contributes its change times the other's mean.
SEASONS = [lcg.PeriodicModel({"wet": [[f]], "dry": [[s]]}) for f, s in ((4, 0.6), (6, 0.2))]


def test_tables_sentences_and_json_give_each_season_its_contribution():
    found = lcg.ltre(dict(zip(("old", "new"), SEASONS, strict=True)))
    assert repr(found) == "<Contributions of 'new' against 'old'>"
    text, document = words(found.document(1)), found.document()
    assert "λ = 1.2000 against 2.4000: a difference of -1.2." in text
    assert "1 smaller arc contributes +0.8." in text
    assert (text.count("residual"), text.count("too many")) == (1, 0)
    arcs = table_called(document, "new against old, by arc")
    assert_allclose(cells(arcs, "contribution", "classical"), [(-2, -2), (0.8, 0.8)])
    content = found.to_dict()
    (contrast,) = content["contrasts"]
    assert (content["reference_growth_rate"], contrast["growth_rate"]) == pytest.approx((2.4, 1.2))
    assert [phase["total"] for phase in contrast["phases"]] == pytest.approx([0.8, -2])
    assert found.to_dict(0)["contrasts"][0]["unlisted"] == pytest.approx(-1.2)
    assert lengths(found.plot(show="phases")) == pytest.approx({"wet": 0.8, "dry": -2})


def test_a_chart_keeps_what_is_largest_in_any_contrast_and_sums_the_rest():
    """λ is the product of the three seasons' rates."""
    rates = {"a": (1, 1, 1), "b": (1.9, 1, 1), "c": (1, 1.2, 0.6)}
    models = {
        k: lcg.PeriodicModel({n: [[r]] for n, r in zip("xyz", v, strict=True)})
        for k, v in rates.items()
    }
    figure = lcg.ltre(models).plot(show="arcs", top=2)
    assert [name[0] for name in row_names(figure.axes[0])] == ["x", "z", "a"]
    assert_allclose(bars(figure.axes[0])[:, 1], [0.9, 0, 0, 0, -0.4 * 1.1, 0.2 * 0.8], atol=1e-12)
    assert figure.get_suptitle() == "Each against a"


def test_a_diagram_gives_each_arc_its_signed_contribution(tmp_path):
    lcg.ltre(SEASONS)[0].draw(tmp_path / "a.dot")
    labels = re.findall(r'label="?([+−][\d.]+)', (tmp_path / "a.dot").read_text("utf-8"))
    assert sorted(labels) == ["+0.80", "−2.00"]
