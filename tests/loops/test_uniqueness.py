from hypothesis import given, settings
from support import model_of, networkx_cycles, random_phases, seeds

import lifecycle_graph as lcg


@settings(max_examples=3 * settings.default.max_examples)
@given(seeds)
def test_a_split_is_called_unique_exactly_if_there_are_nullity_cycles(seed):
    result = lcg.analyse(model_of(random_phases(seed, 2, 7, 0.33)))
    peeled = result.decompose("widest-first")
    assert peeled.unique == (len(networkx_cycles(result)) == peeled.nullity)
