from support.figures import CORAL, places


def test_a_periodic_model_has_a_column_for_each_phase_and_closes_on_the_first():
    assert len({x for _, x, _ in places(CORAL.diagram(layout="columns"))}) == 3
