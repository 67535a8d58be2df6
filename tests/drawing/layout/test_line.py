from support.figures import TEASEL, arcs, places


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
