"""Models with random years."""

import lifecycle_graph as lcg


def model_of(years, **options):
    kinds = {f"year {k}": lcg.PeriodicModel(phases) for k, phases in enumerate(years)}
    return lcg.StochasticModel(kinds, **options)


EQ_10 = lcg.StochasticModel(
    [[[0, 10, 5], [0.95, 0, 0], [0, 0.4, 0]], [[0, 0, 5], [0.05, 0, 0], [0, 0.3, 0]]]
)
