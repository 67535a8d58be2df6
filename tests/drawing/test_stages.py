import numpy as np
import pytest
from PIL import Image
from support.figures import TEASEL, WHALE, figure, painted, places, texts

import lifecycle_graph as lcg


def test_names_are_drawn_as_typed():
    names = ['"a"', "<b>", "c:d", "e\\n\\", "\\N", "é&amp;", "种子", "{x|y}"]
    assert set(names) <= set(
        texts(lcg.analyse(lcg.Model(np.roll(np.eye(8), 1, 0), names)).diagram())
    )


def test_a_stage_that_does_not_balance_is_marked():
    assert texts(lcg.check([[0, 43], [23, 33]]).diagram()).count("in ≠ out") == 2


def test_a_stages_totals_are_its_row_in_and_its_column_out():
    graph = painted(lcg.check([[0, 43], [23, 34]], ["young", "adult"]).diagram())
    young = next(item for item in graph["objects"] if item["class"] == "stage s0_0")
    assert young["label"].split("\\n")[:3] == ["young", "in 43.0%", "out 23.0%"]


def test_short_names_have_a_key():
    diagram = TEASEL.diagram(names="short")
    assert [label for label, _, _ in places(diagram)] == list("123456")
    assert "6 flowering" in figure(diagram).text


def test_a_stages_area_rises_with_its_share():
    graph = painted(WHALE.diagram(node_size="stable-distribution", names="short"))
    areas = [float(item["width"]) ** 2 for item in graph["objects"] if "stage" in item["class"]]
    assert np.corrcoef(areas, WHALE.phases[0].stable_distribution)[0, 1] > 0.999


def test_a_stage_outside_the_part_that_sets_lambda_or_off_the_chosen_loop_is_muted():
    def outlines(**options):
        graph = painted(lcg.analyse([[1, 1, 0], [1, 0, 0], [0, 1, 0.5]]).diagram(**options))
        return [item["color"] for item in graph["objects"] if item["class"].startswith("stage")]

    first, second, idle = outlines()
    assert first == second != idle
    assert outlines(highlight="1 > 1") == [first, idle, idle]


def test_a_picture_stands_above_its_stages_name_within_the_box(tmp_path):
    Image.new("RGB", (40, 20)).save(tmp_path / "a.png")
    items = painted(lcg.analyse([[1]]).diagram(image={"1": tmp_path / "a.png"}))["objects"]
    box, picture, name = (
        np.array(
            [*item["pos"].split(","), 36 * float(item["width"]), 36 * float(item["height"])], float
        )
        for item in items
        if item["name"].startswith("stage0")
    )
    assert picture[2] / picture[3] == pytest.approx(2, rel=0.01)
    assert picture[0] == name[0] == box[0]
    gaps = [
        (box[1] + box[3]) - (picture[1] + picture[3]),
        (picture[1] - picture[3]) - (name[1] + name[3]),
        (name[1] - name[3]) - (box[1] - box[3]),
    ]
    assert all(0 < gap < 6 for gap in gaps)
    assert gaps[0] == pytest.approx(gaps[2], abs=0.5)
