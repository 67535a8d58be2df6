import numpy as np
import pytest

import lifecycle_graph as lcg


def test_stages_are_matched_by_name_or_refused():
    first = lcg.Model([[0, 2], [0.5, 0.8]], ["young", "old"])
    assert lcg.ltre(first, lcg.Model([[0.8, 0.5], [2, 0]], ["old", "young"]))[0].arcs[0][1] == 0
    with pytest.raises(lcg.ModelError, match=r"'other' has the stages 'young' and 'adult'"):
        lcg.ltre({"one": first, "other": lcg.Model(first.rates, ["young", "adult"])})
    with pytest.raises(lcg.TiedComponentsError):
        lcg.ltre(np.eye(2), 2 * np.eye(2))
