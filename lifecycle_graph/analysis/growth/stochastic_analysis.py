"""The analysis of a stochastic model, and how it differs from that of its mean matrix."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Unpack

import numpy as np

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.doubts import doubts
from ...errors import OptionError
from ...loops.loop import Loop
from ...loops.options import LoopDetailOptions
from ...models import StochasticModel
from ...numerics.standard_error import standard_error
from ...values.immutable import ReadOnlyDict
from ...values.options import options_in, refuse_unknown, spelled_out
from ..decomposition.decomposition import Decomposition
from ..pathways.options import GroupOptions, groupings, split_off_pathways
from ..variation.result import Variation
from ..variation.variation import variation_of
from .analysis import Analysis, Parameter, analysis_of
from .precision import unsettled_numbers
from .stochastic_phase import StochasticPhase

RANKS_COMPARED = 10


class Reversal(NamedTuple):
    """`rises` is the smaller loop in the mean matrix, but the larger in the stochastic model."""

    rises: Loop
    falls: Loop


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StochasticAnalysis(Analysis):
    """The analysis of a model in random years, beside that of its mean matrix.

    `growth_rate` is the stochastic growth rate λs, and the loops are those of the stochastic
    elasticity E^S.

    Attributes
    ----------
    model : StochasticModel
        What was analysed.
    phases : tuple of StochasticPhase
        E^S, its parts E^Sμ and E^Sσ, and their simulation errors.
    log_growth_rate_error : float
        The simulation error of log λs.
    steps : int
        The length of the run.
    seed : int or None
        None for an observed sequence, where nothing is drawn.

    References
    ----------
    Tuljapurkar (1990), Population Dynamics in Variable Environments.
    """

    solution: AveragedElasticities
    model: StochasticModel
    log_growth_rate_error: float
    steps: int
    seed: int | None

    @cached_property
    def phases(self) -> tuple[StochasticPhase, ...]:
        solution = self.solution
        return tuple(StochasticPhase(solution, *pair) for pair in enumerate(solution.elasticity))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the run."""
        found = tuple(doubts(self.model, self.solution.run))
        return found or unsettled_numbers(self, self.log_growth_rate_error, self.phases)

    @property
    def growth_rate_error(self) -> float:
        return self.growth_rate * self.log_growth_rate_error

    @property
    def generation_time_error(self) -> float | None:
        if (time := self.generation_time) is None or time == math.inf:
            return None
        kinds = [phase.batch_kinds for phase in self.solution.run.phases]
        births = np.sum([(k["fecundity"] + k["clonal"]).sum(axis=(1, 2)) for k in kinds], axis=0)
        return time**2 * float(standard_error(births))

    @spelled_out
    def decompose(
        self,
        method: str = "canonical",
        *,
        of: str = "elasticity",
        **options: Unpack[LoopDetailOptions],
    ) -> Decomposition:
        """The loops of E^S by another method, without running the model again.

        Parameters
        ----------
        method : {"canonical", "shortest-first", "widest-first", "spanning-tree"}
            How to split the flow.
        of : str
            Only "elasticity" has loops. Any other is refused, with the reason.
        **options

        Returns
        -------
        Decomposition
        """
        if of != "elasticity":
            raise OptionError(
                "Only E^S has loops. E^Sμ and E^Sσ are not conserved: what flows into a stage is "
                "not what flows out, so no set of loops adds up to them, and E^Sσ can be negative. "
                "Read them arc by arc, or compare the loops of E^S with those of the mean matrix."
            )
        return super().decompose(method, **options)

    @spelled_out
    def variation(self, **options: Unpack[GroupOptions]) -> Variation:
        """Split the cost of variation, log λ of the mean less log λs, among arcs and loops.

        The run is repeated at 4 to 38 levels of variation, with the same years.

        Parameters
        ----------
        **options

        Returns
        -------
        Variation

        Examples
        --------
        >>> import lifecycle_graph as lcg
        >>> years = lcg.StochasticModel([[[2.0]], [[0.5]]])
        >>> round(lcg.analyse(years).variation().cost, 3)  # log 1.25
        0.223
        """
        refuse_unknown(options, options_in(GroupOptions), "the cost of variation")
        wanted = groupings(split_off_pathways(options)[0])
        return variation_of(
            self.solution,
            self.seed or 0,
            self.loops,
            wanted,
            self.options["max_cycles"],
            self.progress,
        )

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        slopes = self.solution.parameter_slopes()
        errors = standard_error(self.solution.run.batch_slopes).tolist()
        found = {}
        for (name, value), error in zip(self.model.parameters.items(), errors, strict=True):
            sensitivity, elasticity = self.growth_rate * slopes[name], value * slopes[name]
            found[name] = Parameter(value, sensitivity, elasticity, abs(value) * error)
        return ReadOnlyDict(found)

    @property
    def parameter_sensitivity_errors(self) -> Mapping[str, float]:
        # A sensitivity is λs times the slope of log λs, and both vary between batches.
        run = self.solution.run
        batches = run.batch_slopes + run.batch_logs[:, None] * run.batch_slopes.mean(axis=0)
        errors = (self.growth_rate * standard_error(batches)).tolist()
        return dict(zip(self.model.parameters, errors, strict=True))

    @cached_property
    def mean(self) -> Analysis:
        """The analysis of the mean matrix. Where a part had to be chosen, it is the same part."""
        return analysis_of(self.solution.of_mean, self.options | {"bounds": False}, self.progress)

    @cached_property
    def reversals(self) -> tuple[Reversal, ...]:
        """Pairs among the ten largest loops that swap rank, by over two simulation errors."""
        in_mean = self.mean.loops.shares()
        leading = [loop for loop in self.loops[:RANKS_COMPARED] if loop.path in in_mean]
        return tuple(
            Reversal(first, second)
            for first, second in combinations(leading, 2)
            if in_mean[first.path] < in_mean[second.path] - 1e-9
            and first.elasticity - second.elasticity
            > 2 * ((first.standard_error or 0) + (second.standard_error or 0)) + 1e-9
        )
