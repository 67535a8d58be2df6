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
