import pytest

import lifecycle_graph as lcg


@pytest.mark.filterwarnings("ignore::lifecycle_graph.LifeCycleWarning")
@pytest.mark.parametrize(
    "call",
    [
        "lcg.analyse(years, steps=N(2000), seed=N(2)).document(N(2)).render('text', N(1))",
        "result.loops.table(top=N(2))",
        "result.to_dict(N(2))",
        "result.merge(N(2))",
        "result.lives().table(N(2))",
        "result.diagram(highlight=N(2)).source + result.diagram(sheet=N(2)).source",
        "len(result.loops.plot(top=N(2)).axes[0].patches)",
        "lcg.analyse(teasel, max_cycles=N(2), max_loops=N(3)).loops.groups(steps=N(4000), "
        "seed=N(1))",
        "lcg.intervals(teasel, sample_size=N(30), draws=N(50), seed=N(1))",
        "lcg.project(years, [1] * 6, N(5), seed=N(1))",
        "lcg.sweep(years, N(2), steps=N(2000))",
        "lcg.check([[0, 33], [33, 33]], digits=N(0))",
        "[record.to_row(N(1)) for record in lcg.batch([teasel], jobs=N(1))]",
        "lcg.example('coral').whole_cycle(N(1))",
    ],
)
def test_a_whole_float_serves_as_a_count(call):
    teasel = lcg.example("teasel")
    names = {
        "lcg": lcg,
        "teasel": teasel,
        "result": lcg.analyse(teasel),
        "years": lcg.example("hudsonia"),
    }
    assert str(eval(call, {**names, "N": float})) == str(eval(call, {**names, "N": int}))
