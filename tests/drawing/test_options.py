import json
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support.figures import WHALE, arcs
from support.geometry import MM

from lifecycle_graph.drawing.options import width_in_points


def test_a_style_file_serves_diagrams_and_charts(run):
    Image.new("RGB", (30, 20), "red").save("whale.jpg")
    Path("s.toml").write_text(
        'width = "85mm"\nshape = "box"\n[colour]\nfecundity = "#aa00aa"\nbars = "#00aa00"\n'
        '[image]\nmature = "whale.jpg"'
    )
    for name, flags, colour in (("a", [], "#aa00aa"), ("b", ["--chart=loops"], "#00aa00")):
        run("draw", "example:killer-whale", "--style=s.toml", "-o", f"{name}.svg", *flags)
        svg = Path(f"{name}.svg").read_text()
        assert colour in svg
        assert float(re.search(r'width="([\d.]+)pt', svg)[1]) == pytest.approx(85 * MM, abs=0.6)
    assert "data:image/png;base64" in Path("a.svg").read_text()
    run("draw", "example:killer-whale", "--style=s.toml", "-o", "a.png")
    pixels = np.array(Image.open("a.png"), int)
    assert (abs(pixels - [255, 0, 0]).sum(axis=2) < 9).sum() > 5000
    assert arcs(WHALE.diagram(colour={"mature > mature": "red"}))["a0_2_2"][0]["color"] == "#FF0000"


def test_a_missing_font_and_a_format_that_cannot_be_written_are_refused(run):
    assert (
        "not installed"
        in run("draw", "example:teasel", "-o", "a.svg", "--font", "Zq", status=2).stderr
    )
    assert "cannot write csv" in run("explain", "example:teasel", "-o", "x.csv", status=2).stderr
    assert "→" not in run("analyse", "example:teasel", "--top", 0).stdout
    assert json.loads(run("analyse", "example:teasel", "--format=json").stdout)[
        "generation_time_definition"
    ]


def test_an_inch_is_72_points_in_any_unit():
    widths = [width_in_points({"width": w}) for w in ("1in", "2.54 cm", "25.4mm", 25.4, "72pt")]
    assert widths == pytest.approx([72] * 5)
