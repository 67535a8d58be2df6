"""The elasticities of random years, as averages over a run."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ..errors import TiedComponentsError
from ..flow.balance import balanced
from ..flow.batches import Batches
from ..flow.exposures import Exposures
from ..flow.flow import Flow
from ..flow.node_totals import TOLERANCE
from ..models import StochasticModel
from ..values.types import Array
from .deterministic import Solution, solve
from .elasticities import ModelElasticities
from .exposure import arc_exposures
from .stochastic import Simulation


class AveragedElasticities(ModelElasticities):
    model: StochasticModel

    def __init__(self, model: StochasticModel, run: Simulation) -> None:
        self.model, self.mean_model, self.run = model, model.mean(), run
        self.growth_rate, self.log_growth_rate = math.exp(run.log_growth_rate), run.log_growth_rate
        self.components, self.chosen, self.rivals = run.components, run.chosen, run.rivals
        self.elasticity = [phase.mean(phase.batch_elasticity) for phase in run.phases]

    @cached_property
    def of_mean(self) -> Solution:
        """Where a part had to be chosen, it is the same part."""
        stage = self.chosen.stages[0]
        try:
            return solve(self.mean_model, stage if self.rivals else None)
        except TiedComponentsError:
            return solve(self.mean_model, stage)

    @cached_property
    def flow(self) -> Flow:
        """Balanced, since the ends of a finite run leave up to 1 / steps over at a node."""
        possible = self.model.probabilities > 0
        support = [phase.support(self.run.inside, possible) for phase in self.run.phases]
        flow = balanced(Flow(self.names, self.elasticity, support, self.kinds))
        scale = flow.values.sum() / flow.period
        return Flow(self.names, [m / scale for m in flow.elasticity], support, self.kinds)

    @cached_property
    def exposures(self) -> Exposures | None:
        mean = self.of_mean
        if mean.chosen.stages != self.chosen.stages:
            # Another part leads in the mean matrix, but these loops are not in it.
            mean = solve(self.mean_model, self.chosen.stages[0])
        arcs = arc_exposures(self.model, mean.elasticity)
        return Exposures(arcs, mean.flow) if arcs else None

    @property
    def lineage_flow(self) -> Flow:
        """No lineage follows the flow averaged over years, so it is that of the mean model."""
        return self.of_mean.flow

    @property
    def allowed_imbalance(self) -> float:
        return TOLERANCE + (1 / self.run.steps if self.model.sequence is None else 0)

    @cached_property
    def kinds(self) -> Mapping[str, Sequence[Array]]:
        # The floor keeps the kinds of an arc whose elasticity is 0.
        floor = 1e-200 * self.model.probabilities[:, None, None]
        return {
            kind: [
                ((p.by_environment + floor) * p.parts[kind]).sum(axis=0) for p in self.run.phases
            ]
            for kind in self.parts
        }

    def sensitivity(self, phase: int) -> Array:
        return np.asarray(self.growth_rate * self.run.phases[phase].by_environment.sum(axis=0))

    def vectors(self, phase: int) -> tuple[Array, Array]:
        sums = self.run.phases[phase]
        return sums.mean(sums.batch_right), sums.mean(sums.batch_left)

    def parameter_slopes(self) -> dict[str, float]:
        slopes = self.run.phases[0].mean(self.run.batch_slopes).tolist()
        return dict(zip(self.model.parameters, slopes, strict=True))

    def phase_batches(self, phase: int) -> Batches:
        return Batches(self.run.phases[phase].batch_elasticity, self.run.phases[phase].batch_kinds)
