"""Figures that print: their width, their text, the author's control, and each format."""

import re
from pathlib import Path

import numpy as np
import pytest
from conftest import program, run_program
from geometry import MM, Figure
from PIL import Image
from test_drawing import arcs, figure, painted, places, pointed, texts

import lifecycle_graph as lcg

TEASEL, CORAL, WHALE = (lcg.analyse(lcg.example(n)) for n in ("teasel", "coral", "killer-whale"))
pytestmark = pytest.mark.filterwarnings("ignore:The whole diagram does not fit")


@pytest.fixture(scope="module")
def compadre(shared):
    return lcg.read_all(shared / "real-files/COMPADRE_v.5.0.1.RData")


@pytest.mark.parametrize("width", [85, 120, 170])
def test_a_figure_has_its_width_and_no_small_text(width):
    for result, options in ((TEASEL, {}), (CORAL, {}), (WHALE, {"sheet": 2})):
        assert figure(result.diagram(width=f"{width}mm", **options)).faults(width) == []
    assert figure(WHALE.diagram(width=width, font_size=11)).smallest_text >= 11


@pytest.mark.parametrize("record", [4888, 4766, 6143, 5928, 8620])
def test_the_records_that_were_hard_to_draw(compadre, record):
    model = compadre[record - 1]
    diagram = lcg.analyse(model).diagram()
    assert figure(diagram).faults() == []
    linked = {
        stage for tail, head in pointed(diagram).values() if tail != head for stage in (tail, head)
    }
    assert len(linked) == len(model.stages) == len(places(diagram))
    assert 'font-style="italic"' in diagram.pipe("svg", encoding="utf-8")


def test_a_number_or_range_is_never_broken():
    names = ["Adults of the largest kind: 180.18-300.3 cm", "b"]
    for shape in ("circle", "box"):
        diagram = lcg.analyse(lcg.Model([[0, 2], [1, 0]], names)).diagram(width=60, shape=shape)
        assert any("180.18-300.3 cm" in line for line in texts(diagram))


def test_one_figure_has_one_precision():
    labels = [text for text in texts(TEASEL.diagram()) if "%" in text]
    assert all(re.fullmatch(r"<0\.1%|\d+\.\d%", label) for label in labels)
    elasticity = TEASEL.phases[0].elasticity
    assert labels.count("<0.1%") == ((elasticity > 0) & (elasticity < 0.001)).sum()


def test_short_names_have_a_key():
    diagram = TEASEL.diagram(names="short")
    assert [label for label, _, _ in places(diagram)] == list("123456")
    assert "6 flowering" in figure(diagram).text


def test_a_highlighted_loop_is_painted_last_and_its_years_are_numbered():
    loop = next(loop for loop in CORAL.loops if loop.duration == 2)
    svg = CORAL.diagram(highlight=loop, legend=False).pipe("svg", encoding="utf-8")
    colours = re.findall(r'class="edge arc[^/]*/title>\s*<path fill="none" stroke="(#\w+)"', svg)
    assert colours[-4:] == ["#0072b2"] * 4
    assert all(f">[{step}]<" in svg for step in range(1, 5))


def test_stages_stand_where_the_author_puts_them(run):
    cells = dict(zip(WHALE.model.stages, [(0, 0), (1, 0), (0, 1), (1, 1)], strict=True))
    expected = {f"a0_{j}_{i}": (f"s0_{j}", f"s0_{i}") for i, j in np.argwhere(WHALE.model.rates)}
    for options in ({"at": cells}, {"grid": "2x2"}):
        diagram = WHALE.diagram(**options)
        (_, x0, y0), (_, x1, y1), (_, x2, y2), _ = places(diagram)
        assert x0 == x2 < x1
        assert y0 == y1 > y2
        assert (pointed(diagram), figure(diagram).faults()) == (expected, [])
    diagram.node("stage1", pos=f"{x1 + 150},{y1 + 60}")
    assert pointed(diagram) == expected
    flags = ["draw", "example:killer-whale", "-o", "a.svg", "--at=yearling=0,0"]
    assert "leaves out 'juvenile'" in run(*flags, status=2).stderr


def test_symbols_and_markup():
    assert {"F", "₃", "G", "P"} <= set(texts(WHALE.diagram(label="symbol")))
    labels = {"yearling > juvenile": r"\sigma_1 x^2"}
    assert r"\sigma_1 x^2" in texts(WHALE.diagram(arc_label=labels))
    assert "σ₁ x²" in texts(WHALE.diagram(arc_label=labels, markup=True))
    assert "λₛ" in figure(lcg.analyse(lcg.example("hudsonia"), steps=50_000).diagram()).text


def test_a_stages_area_rises_with_its_share():
    graph = painted(WHALE.diagram(node_size="stable-distribution", names="short"))
    areas = [float(item["width"]) ** 2 for item in graph["objects"] if "stage" in item["class"]]
    assert np.corrcoef(areas, WHALE.phases[0].stable_distribution)[0, 1] > 0.999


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


@pytest.mark.parametrize("ending", ["png", "tif"])
def test_a_raster_file_knows_its_resolution(tmp_path, ending):
    for draw in (TEASEL.draw, TEASEL.loops.plot):
        draw(path := tmp_path / f"a.{ending}", width="3in", dpi=200)
        with Image.open(path) as image:
            assert (image.width, *image.info["dpi"]) == pytest.approx((600, 200, 200), abs=1)


def test_tikz_compiles_and_eps_opens(tmp_path):
    names = ["*Poa* \\alpha_1", "50% & $x$ #2", "[a] {b} <c>"]
    result = lcg.analyse(
        lcg.Model(survival=np.eye(3, k=-1) / 2, fecundity=np.ones((3, 3)), stages=names)
    )
    Image.new("RGB", (9, 9)).save(picture := tmp_path / "a_b.png")
    result.draw(tmp_path / "a.tex", markup=True, image={names[1]: picture})
    CORAL.draw(tmp_path / "b.tex", highlight=6)
    (tmp_path / "t.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{a}\par\input{b}\end{document}"
    )
    run_program(program("pdflatex"), "-halt-on-error", "t.tex", folder=tmp_path)
    text = run_program(program("pdftotext"), tmp_path / "t.pdf", "-")
    assert all(part in text for part in ("Poa", "\u03b1", "50% &", "{b}", "21.0%"))
    TEASEL.draw(tmp_path / "a.eps", width=85)
    run_program(program("ps2pdf"), "-dEPSCrop", "a.eps", "e.pdf", folder=tmp_path)
    assert "Dipsacus" in run_program(program("pdftotext"), tmp_path / "e.pdf", "-")
    size = re.search(r"Page size: +([\d.]+)", run_program(program("pdfinfo"), tmp_path / "e.pdf"))
    assert float(size[1]) == pytest.approx(85 * MM, abs=1)


def test_a_kernel_is_drawn_in_classes_and_its_heat_map_has_room_for_its_ticks(run):
    assert "merged into 4 classes" in run("draw", "example:ice-plant", "-o", "a.svg").stderr
    assert Figure(Path("a.svg").read_bytes()).faults() == []
    chart = lcg.analyse(lcg.example("ice-plant")).heat_map()
    chart.draw_without_rendering()
    for axis in (chart.axes[0].xaxis, chart.axes[0].yaxis):
        boxes = [label.get_window_extent() for label in axis.get_ticklabels()]
        assert all(box.count_overlaps(boxes) == 1 for box in boxes)
