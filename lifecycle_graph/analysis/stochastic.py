"""The analysis of a stochastic model, and how it differs from that of its mean matrix."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._types import Array, Progress, ReadOnlyDict, read_only
from ..elasticity.deterministic import solve
from ..elasticity.doubts import doubts
from ..elasticity.stochastic import Simulation, standard_error
from ..errors import OptionError, TiedComponentsError
from ..flow.balance import balanced
from ..flow.conservation import TOLERANCE
from ..flow.flow import Flow
from ..loops.decomposition import Decomposition
from ..loops.loop import Loop
from ..loops.options import LoopOptions
from ..models import Model, StochasticModel
from ..models.matrix import KINDS
from .deterministic import Analysis, Parameter
from .phase import Phase

_RANKS_COMPARED = 10


class StochasticPhase(Phase):
    """`elasticity` is E^S. w and v are averages over the run, and each error a standard error."""

    _owner: "StochasticAnalysis"

    @cached_property
    def elasticity_error(self) -> Array:
        return read_only(standard_error(self._owner._run.batch_elasticity))

    @cached_property
    def sensitivity_error(self) -> Array:
        run = self._owner._run
        drift = run.batch_logs[:, None, None] * run.by_environment.sum(axis=0)
        return read_only(self._owner.growth_rate * standard_error(run.batch_sensitivity + drift))

    @cached_property
    def elasticity_to_mean(self) -> Array:
        """E^Sμ: the effect of raising an entry's mean, with its variation fixed."""
        return read_only(self.rates * self._owner._run.by_environment.sum(axis=0))

    @cached_property
    def elasticity_to_mean_error(self) -> Array:
        return read_only(self.rates * standard_error(self._owner._run.batch_sensitivity))

    @cached_property
    def elasticity_to_variance(self) -> Array:
        """E^Sσ = E^S - E^Sμ: the effect of more variation about a fixed mean."""
        run = self._owner._run
        varies = np.ptp(run.matrices, axis=0) > 0
        return read_only(np.where(varies, self.elasticity - self.elasticity_to_mean, 0.0))

    @cached_property
    def elasticity_to_variance_error(self) -> Array:
        run = self._owner._run
        return read_only(standard_error(run.batch_elasticity - self.rates * run.batch_sensitivity))


class Reversal(NamedTuple):
    """`rises` is the smaller loop in the mean matrix, but the larger in the stochastic model."""

    rises: Loop
    falls: Loop


class StochasticAnalysis(Analysis):
    """`growth_rate` is exp(`log_growth_rate`), and the loops are those of E^S."""

    _phase_type = StochasticPhase
    model: StochasticModel
    phases: tuple[StochasticPhase, ...]
    log_growth_rate_error: float
    steps: int
    seed: int | None
    """None for an observed sequence, where nothing is drawn."""
    _run: Simulation
    _mean_model: Model

    def __init__(
        self,
        model: StochasticModel,
        run: Simulation,
        seed: int,
        options: LoopOptions,
        progress: Progress | None,
    ) -> None:
        self.__dict__.update(
            model=model,
            _given=model,
            growth_rate=math.exp(run.log_growth_rate),
            log_growth_rate=run.log_growth_rate,
            log_growth_rate_error=float(standard_error(run.batch_logs)),
            steps=run.steps,
            seed=int(seed) if model.sequence is None else None,
            _run=run,
            _rivals=run.rivals,
            _elasticity=[run.elasticity],
            _options=options,
            _progress=progress,
            _mean_model=model.mean(),
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the run."""
        return tuple(doubts(self.model, self._run))

    @cached_property
    def _flow(self) -> Flow:
        """Balanced, since the ends of a finite run leave up to 1 / steps over at a node."""
        inside = np.isin(np.arange(len(self.model.stages)), self._run.chosen.stages)
        support = (self._rates(0) > 0) & inside & inside[:, None]
        flow = balanced(Flow(self.names, self._elasticity, [support], self._kinds))
        return Flow(self.names, [flow.elasticity[0] / flow.values.sum()], [support], self._kinds)

    @property
    def _allowed_imbalance(self) -> float:
        return TOLERANCE + (1 / self.steps if self.model.sequence is None else 0)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        weights = self._run.by_environment + 1e-200 * self.model.probabilities[:, None, None]
        parts = super()._parts()
        return {kind: [(weights * np.array(part)).sum(axis=0)] for kind, part in parts.items()}

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        mean = self._mean_model.matrices[0]
        return {kind: [mean.parts[kind]] for kind in KINDS} if mean.parts else {}

    @property
    def _batches(self) -> Array:
        return self._run.batch_elasticity[:, self._flow.heads, self._flow.tails]

    def _rates(self, phase: int) -> Array:
        return self._mean_model.rates

    def _sensitivity(self, phase: int) -> Array:
        return np.asarray(self.growth_rate * self._run.by_environment.sum(axis=0))

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        return self._run.right, self._run.left

    def decompose(
        self, method: str = "canonical", *, of: str = "elasticity", **options: Any
    ) -> Decomposition:
        """As for other models. Only E^S has loops; any other `of` explains why."""
        if of != "elasticity":
            raise OptionError(
                "Only E^S has loops. E^Sμ and E^Sσ are not conserved: what flows into a stage is "
                "not what flows out, so no set of loops adds up to them, and E^Sσ can be negative. "
                "Read them arc by arc, or compare the loops of E^S with those of the mean matrix."
            )
        return super().decompose(method, **options)

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        slopes = self._run.parameter_slopes.tolist()
        errors = standard_error(self._run.batch_slopes).tolist()
        rows = zip(self.model.parameters.items(), slopes, errors, strict=True)
        return ReadOnlyDict(
            {n: Parameter(x, self.growth_rate * s, x * s, abs(x) * e) for (n, x), s, e in rows}
        )

    @cached_property
    def mean(self) -> Analysis:
        """The analysis of the mean matrix. Where a part had to be chosen, it is the same part."""
        model, own = self._mean_model, self._run.chosen.stages[0]
        try:
            solution = solve(model, own if self._rivals else None)
        except TiedComponentsError:
            solution = solve(model, own)
        return Analysis(model, solution, replace(self._options, bounds=False), self._progress)

    @cached_property
    def reversals(self) -> tuple[Reversal, ...]:
        """Pairs among the ten largest loops that swap rank, by over two standard errors."""
        in_mean = self.mean.loops.shares()
        leading = [loop for loop in self.loops[:_RANKS_COMPARED] if loop.path in in_mean]
        return tuple(
            Reversal(first, second)
            for rank, first in enumerate(leading)
            for second in leading[rank + 1 :]
            if in_mean[first.path] < in_mean[second.path] - 1e-9
            and first.elasticity - second.elasticity
            > 2 * ((first.standard_error or 0) + (second.standard_error or 0)) + 1e-9
        )
