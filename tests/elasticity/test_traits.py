import numpy as np
import pytest

import lifecycle_graph as lcg


def test_printed_traits(checks):
    kernel, printed = lcg.analyse(lcg.example("ice-plant")), checks("iceplant_ipm")["printed"]
    assert kernel.growth_rate == pytest.approx(printed["growth_rate"], abs=5e-8)
    assert kernel.net_reproductive_rate == pytest.approx(printed["R0"], abs=5e-8)
    for case in checks("life_history_traits")["models"].values():
        result = lcg.analyse(lcg.Model(survival=case["survival"], fecundity=case["fecundity"]))
        ours = {
            "R0": result.net_reproductive_rate,
            "T_a": result.generation_time,
            "T_R0": np.log(result.net_reproductive_rate) / result.log_growth_rate,
            "life_expectancy": result.life_expectancy[0],
            "life_expectancy_stage1": result.life_expectancy[0],
            "life_expectancy_stage2": result.life_expectancy[1],
        }
        for key in ours.keys() & case["printed"].keys():
            assert ours[key] == pytest.approx(case["printed"][key], abs=5e-7), key
    penstemon = checks("penstemon_damping")
    assert round(lcg.analyse(penstemon["matrix"]).damping_ratio, 3) == 4.215


@pytest.mark.parametrize("births", [0.5, 1 / 0.3 - 2 / 3, 40])
def test_r0_with_seasons_is_the_root_of_the_next_generation_matrix_of_all_nodes(births):
    model = lcg.PeriodicModel(survival=[[[0.6]], [[0.5]]], fecundity=[[[births]], [[0.1]]])
    alive, born = np.array([[0, 0.5], [0.6, 0]]), np.array([[0, 0.1], [births, 0]])
    lifetime = np.linalg.inv(np.eye(2) - alive)
    result = lcg.analyse(model)
    assert result.net_reproductive_rate == pytest.approx(np.linalg.eigvals(born @ lifetime).max())
    assert result.life_expectancy[0] == pytest.approx(lifetime[:, 0].sum() / 2)


def test_only_stages_that_lead_to_an_undying_one_live_for_ever():
    alive = [[0, 0, 0], [0.5, 1, 0], [0.2, 0, 0.75]]
    result = lcg.analyse(lcg.Model(survival=alive, fecundity=[[0, 1, 1], [0, 0, 0], [0, 0, 0]]))
    assert (*result.life_expectancy, result.net_reproductive_rate) == (np.inf, np.inf, 4, np.inf)
