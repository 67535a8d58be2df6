import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.matrices import DOUBLING

import lifecycle_graph as lcg


def test_the_json_holds_the_closed_form_under_each_name():
    content = lcg.analyse(DOUBLING).to_dict(1)
    (phase,), (loop,) = content["phases"], content["loops"]
    expected = {
        "growth_rate": 2,
        "log_growth_rate": np.log(2),
        "generation_time": 7 / 3,
        "net_reproductive_rate": 6,
        "life_expectancy": [1.5, 2],
        "damping_ratio": 4 / 3,
        "stable_distribution": [6 / 7, 1 / 7],
        "reproductive_value": [1, 8],
        "sensitivity": [[3 / 7, 1 / 14], [24 / 7, 4 / 7]],
        "step_in_years": 5,
        "nullity": 2,
        "simple_cycles": 2,
        "cut_by_top": 1 / 7,
    }
    for key, value in expected.items():
        assert_allclose((content | phase)[key], value, err_msg=key)
    assert (loop["elasticity"], loop["characteristic_elasticity"]) == pytest.approx((6 / 7, 3 / 7))
    flows = [(node["in"], node["out"]) for node in content["conservation"]["nodes"]]
    assert_allclose(flows, [(3 / 7, 3 / 7), (4 / 7, 4 / 7)])
