import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.matrices import DOUBLING

import lifecycle_graph as lcg


def test_stages_are_matched_by_name_or_refused():
    first = lcg.Model([[0, 2], [0.5, 0.8]], ["young", "old"])
    assert lcg.ltre(first, lcg.Model([[0.8, 0.5], [2, 0]], ["old", "young"]))[0].arcs[0][1] == 0
    with pytest.raises(lcg.ModelError, match=r"'other' has the stages 'young' and 'adult'"):
        lcg.ltre({"one": first, "other": lcg.Model(first.rates, ["young", "adult"])})
    with pytest.raises(lcg.TiedComponentsError):
        lcg.ltre(np.eye(2), 2 * np.eye(2))


def test_a_model_with_its_stages_in_another_order_is_matched_by_name_and_stays_split():
    order = np.ix_([1, 0], [1, 0])
    turned = lcg.Model(
        survival=DOUBLING.survival[order],
        fecundity=DOUBLING.fecundity[order] / 6,
        stages=["adult", "young"],
        step=DOUBLING.step,
    )
    (contrast,) = lcg.ltre(DOUBLING, turned, groups="type")
    assert_allclose(contrast.matrices[0], [[0, -1], [0, 0]], atol=1e-9)
    assert contrast.groups["reproduction"].contribution == pytest.approx(-1)
