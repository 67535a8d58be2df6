import pytest

import lifecycle_graph as lcg
from lifecycle_graph.loops.methods import METHODS


@pytest.mark.parametrize("method", ["canonical", "widest-first"])
@pytest.mark.parametrize("factor", [1 - 1e-8, 1 + 1e-8])
def test_loops_that_do_not_rebuild_the_arcs_are_never_reported(monkeypatch, method, factor):
    sound = METHODS[method]

    def faulty(*arguments):
        split = sound.split(*arguments)
        return split._replace(values=split.values * factor)

    monkeypatch.setitem(METHODS, method, sound._replace(split=faulty))
    with pytest.raises(lcg.NumericalError, match="miss the elasticity"):
        len(lcg.analyse(lcg.example("teasel"), method=method).loops)
