import numpy as np
import pytest
from support.figures import WHALE, figure

import lifecycle_graph as lcg

PAIR = lcg.analyse(lcg.Model([[0, 2], [0.25, 0.5]], ["young", "adult"]))
PLACES = {"young": "20mm,40mm", "adult": "100mm,40mm"}


def drawn(arcs):
    found = figure(PAIR.diagram(at=PLACES, arcs=arcs))
    young, adult = (
        complex(s.real.max() + s.real.min(), s.imag.max() + s.imag.min()) / 2 for s in found.stages
    )
    return found, young, adult


def starting_nearest(found, stage):
    between = [key for key in found.arcs if key not in found.self_loops]
    return min(between, key=lambda key: abs(found.arcs[key][0][0] - stage))


@pytest.mark.parametrize("bend", [0.4, -0.3])
def test_an_arcs_middle_lies_its_bend_to_the_left_of_travel(bend):
    found, young, adult = drawn({"young > adult": {"bend": bend}})
    assert abs(adult - young) == pytest.approx(80 * 72 / 25.4, abs=0.5)
    # In SVG, y runs down the page.
    heights = young.imag - found.arcs[starting_nearest(found, young)][0].imag
    assert heights[abs(heights).argmax()] / abs(adult - young) == pytest.approx(bend, abs=0.01)


@pytest.mark.parametrize("share", [0.25, 0.75])
def test_a_label_slides_along_its_arc(share):
    found, young, _ = drawn({"young > adult": {"bend": 0, "label_at": share}})
    line = found.arcs[key := starting_nearest(found, young)][0].real
    along = (dict(found.labels)[key][0].real - line[0]) / (line[-1] - line[0])
    assert along == pytest.approx(share, abs=0.05)


@pytest.mark.parametrize(("side", "way"), [("above", -1j), ("below", 1j), ("right", 1)])
def test_a_self_loop_turns_and_its_label_does_not_cover_it(side, way):
    found, _, adult = drawn({"adult > adult": {"side": side}})
    line = found.arcs[key := next(iter(found.self_loops))][0]
    assert abs(np.angle((line.mean() - adult) / way)) < 0.2
    centre, half = dict(found.labels)[key]
    assert not (
        (abs((line - centre).real) < half.real) & (abs((line - centre).imag) < half.imag)
    ).any()


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ({"young > adult": {"side": "left"}}, "a bend, and no side"),
        ({"adult > adult": {"bend": 1}}, "a side, and no bend"),
        ({"young > adult": {"label_at": 2}}, "from 0 to 1"),
        ({"young > adult": {"curve": 2}}, "'bend'"),
        ({"young > old": {"bend": 1}}, "no stage 'old'"),
    ],
)
def test_an_adjustment_that_cannot_be_made_is_refused(arcs, words):
    with pytest.raises(lcg.OptionError, match=words):
        PAIR.diagram(arcs=arcs)


def test_the_authors_positions_lose_no_arc_however_small_the_page():
    at = {stage: (index, 0) for index, stage in enumerate(WHALE.model.stages)}
    with pytest.warns(lcg.LifeCycleWarning, match="width"):
        found = figure(WHALE.diagram(at=at, width="40mm", label="both"))
    assert len(found.arcs) == np.count_nonzero(WHALE.model.rates)
    assert "juvenile" in found.text
