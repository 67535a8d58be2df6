from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_coral_growth_stasis_and_shrinkage_are_the_papers_table():
    sums = [list(phase.sums.values()) for phase in lcg.analyse(lcg.example("coral")).phases]
    assert_allclose(sums, [[0.4636, 0.3910, 0.1454], [0.0349, 0.5976, 0.3675]], atol=0.0005, rtol=0)


def test_phases_with_other_names_are_not_stasis():
    year = lcg.PeriodicModel([[[0.5]], [[0.5]], [[8]]], [["seed"], ["seedling"], ["plant"]])
    assert [phase.directions["forward"] for phase in lcg.analyse(year).phases] == [1, 1, 1]
    turned = lcg.PeriodicModel([[[0, 1], [2, 0]], [[0, 1], [1, 0]]], [["a", "b"], ["b", "a"]])
    assert lcg.analyse(turned).phases[0].directions["stasis"] == 1
