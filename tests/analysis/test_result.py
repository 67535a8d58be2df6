import inspect

import pytest
from support.matrices import SPLIT_YEARS

import lifecycle_graph as lcg

pytestmark = pytest.mark.filterwarnings("ignore::lifecycle_graph.LifeCycleWarning")
TEASEL = lcg.example("teasel")
HALVED = lcg.Model(survival=TEASEL.survival, fecundity=TEASEL.fecundity / 2, stages=TEASEL.stages)
RESULTS = {
    "analysis": lambda: lcg.analyse(TEASEL),
    "random years": lambda: lcg.analyse(SPLIT_YEARS, steps=2000),
    "variation": lambda: lcg.analyse(SPLIT_YEARS, steps=2000).variation(),
    "variance": lambda: lcg.ltre([TEASEL, HALVED], against_mean=True).variance,
    "vital rates": lambda: lcg.analyse(TEASEL).vital_rates,
    "phase": lambda: lcg.analyse(TEASEL).phases[0],
    "conservation": lambda: lcg.analyse(TEASEL).conservation,
    "loops": lambda: lcg.analyse(TEASEL).loops,
    "groups": lambda: lcg.analyse(TEASEL).loops.groups("duration"),
    "lives": lambda: lcg.analyse(TEASEL).lives(),
    "merged": lambda: lcg.analyse(TEASEL).merge(3),
    "check": lambda: lcg.check([[0, 33], [33, 33]]),
    "comparison": lambda: lcg.compare([TEASEL, HALVED]),
    "pathways": lambda: lcg.compare([TEASEL, HALVED], groups="duration"),
    "intervals": lambda: lcg.intervals(TEASEL, sample_size=50, draws=20),
    "contributions": lambda: lcg.ltre([TEASEL, HALVED]),
    "contrast": lambda: lcg.ltre([TEASEL, HALVED])[0],
    "what if": lambda: lcg.what_if(TEASEL, "large > flowering", factor=[0.5, 0.9]),
    "sweep": lambda: lcg.sweep(SPLIT_YEARS, [0, 1], steps=2000),
    "projection": lambda: lcg.project(TEASEL, [1] * 6, steps=8),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_takes_top_in_the_same_four_methods(name):
    result = RESULTS[name]()
    assert isinstance(result, lcg.Result)
    assert len(result.table(top=1).records()) <= len(result.table().records())
    assert result.document(top=1).render("text")
    assert result.to_dict(top=1).keys() == result.to_dict().keys()
    assert "top" in inspect.signature(result.plot).parameters
    assert result.plot(top=2).axes


def test_top_cuts_the_loops_but_never_the_four_types():
    loops = lcg.analyse(TEASEL).loops
    assert len(loops.table(top=2).records()) == 2
    assert len(loops.groups("type").to_dict(1)["groups"]) == 4
