"""Each population's cost of variation, on the loops that all of them share."""

from collections.abc import Mapping

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.stochastic import Simulation
from ...errors import OptionError, placed, quietly, warn
from ...models.base import BaseModel
from ...models.draws import is_uncertain
from ...models.stochastic import StochasticModel
from ...text.numbers import ERROR_KEY
from ...text.option_names import option
from ...values.options import as_int
from ..intervals.options import SamplingOptions
from ..variation.variation import checked_cost
from .path_integral import SplitDifference
from .rows import Namer


def costs_of(
    models: Mapping[str, BaseModel], namer: Namer, steps: int | None, options: SamplingOptions
) -> tuple[dict[str, SplitDifference], list[str]]:
    """By batch of each one's run; and what must be said of those runs."""
    seed, progress, costs, notes = int(options["seed"]), options["progress"], {}, []
    drawn = [m for m in models.values() if isinstance(m, StochasticModel) and m.sequence is None]
    if not drawn and (steps is not None or seed):
        raise OptionError(
            f"Observed sequences draw nothing. Leave out {option('steps')} and {option('seed')}."
        )
    for name, model in models.items():
        # A model whose years do not vary is its own one kind of year.
        years = model if isinstance(model, StochasticModel) else _one_year(model)
        with placed(f"In '{name}'"):
            run = Simulation(
                years, None if years.sequence is not None else as_int(steps), seed, None, progress
            )
            solution = AveragedElasticities(years, run)
            split, doubt = checked_cost(solution, seed, namer.loops, namer.rules, progress)
        costs[name] = SplitDifference(split.arcs.sum(axis=1), split.arcs, split.loops, split.groups)
        if doubt:
            notes.append(f"In '{name}': {doubt}")
        if model is next(iter(drawn), None):
            notes.append(f"Each run has {run.steps:,} steps, with seed {seed}. {ERROR_KEY}")
    warn(*(note for note in notes if note.startswith("In '")))
    if any(map(is_uncertain, models.values())):
        notes.append(
            "In random years there are no sampling intervals: each year's matrix is taken as exact."
        )
    return costs, notes


def _one_year(model: BaseModel) -> StochasticModel:
    with quietly():
        return StochasticModel({"always": model}, sequence=["always"])
