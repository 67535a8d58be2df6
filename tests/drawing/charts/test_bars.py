import numpy as np
import pytest
from support.figures import CORAL, TEASEL

import lifecycle_graph as lcg


def test_charts_show_the_results_numbers(tmp_path):
    bars = TEASEL.loops.with_bounds().plot(tmp_path / "a.png", top=3).axes[0]
    assert [bar.get_width() for bar in bars.patches] == [
        loop.elasticity for loop in TEASEL.loops[:3]
    ]
    assert bars.lines[0].get_xdata() == pytest.approx(
        3 * np.array(TEASEL.loops.with_bounds()[0].bounds)
    )
    heat = CORAL.heat_map(tmp_path / "a.pdf").axes[1].images[0].get_array()
    assert (heat.filled(0) == CORAL.phases[1].elasticity).all()
    lcg.analyse(lcg.Model([[1]], [r"$\bad{$"])).loops.plot(tmp_path / "a.svg")
