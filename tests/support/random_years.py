"""Models with random years."""

import json

import lifecycle_graph as lcg


def model_of(years, **options):
    kinds = {f"year {k}": lcg.PeriodicModel(phases) for k, phases in enumerate(years)}
    return lcg.StochasticModel(kinds, **options)


EQ_10 = lcg.StochasticModel(
    [[[0, 10, 5], [0.95, 0, 0], [0, 0.4, 0]], [[0, 0, 5], [0.05, 0, 0], [0, 0.3, 0]]]
)


def reference_years(shared):
    """Each model of the reference, with its exposures and costs."""
    models, answers = (
        json.loads((shared / f"reference/{name}.json").read_text())
        for name in ("stochastic", "years")
    )

    def model(name, case):
        if name == "hudsonia":
            return lcg.example(name)
        chance = case["probability_good"]
        return lcg.StochasticModel([case["good"], case["bad"]], probabilities=[chance, 1 - chance])

    return {name: (model(name, models[name]), expected) for name, expected in answers.items()}
