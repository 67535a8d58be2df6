"""The analysis of a constant or periodic model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...elasticity import traits
from ...elasticity.deterministic import Solution
from ...elasticity.elasticities import ModelElasticities
from ...elasticity.merged import MergedElasticities
from ...elasticity.vital_rates import vital_rate_slopes
from ...errors import OptionError
from ...flow.merging import merging_of
from ...loops.options import LoopOptions
from ...models import BaseModel
from ...text.option_names import option
from ...text.printable import for_the_console
from ...values.immutable import ReadOnlyDict, read_only
from ...values.types import Array, Progress
from ..pathways.merged import Merged
from ..vital_rates.result import VitalRates, vital_rates_from
from .flow_result import FlowResult


class Parameter(NamedTuple):
    """How λ responds to one vital rate.

    Attributes
    ----------
    value : float
        The parameter's value, x.
    sensitivity : float
        ∂λ/∂x.
    elasticity : float
        ∂ log λ / ∂ log x. These can be negative, and need not sum to 1.
    standard_error : float or None
        The simulation error of the elasticity, in a stochastic model.
    """

    value: float
    sensitivity: float
    elasticity: float
    standard_error: float | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Analysis(FlowResult):
    """The growth rate, elasticities and loops of a model, as `analyse` returns them.

    Attributes
    ----------
    model : BaseModel
        What was analysed.
    growth_rate : float
        λ: what the population is multiplied by in each time step or, with seasons, whole cycle.
    log_growth_rate : float
        Its natural logarithm, which holds even where λ is beyond floating point.

    References
    ----------
    Caswell & Trevisan (1994), Ecology 75:1299, eqs. 6 and 7.
    """

    solution: ModelElasticities
    model: BaseModel
    growth_rate: float
    log_growth_rate: float

    @property
    def growth_rate_error(self) -> float:
        """The simulation error of `growth_rate`; 0 unless years are drawn at random."""
        return 0.0

    @property
    def generation_time(self) -> float | None:
        """1 / the summed elasticity of sexual and clonal reproduction, in whole cycles.

        That is the mean age of parents at the stable distribution, not log R₀ / log λ. It is
        None if the model is not split, and infinite if no loop that sets λ includes reproduction.
        """
        if not self.model.is_split:
            return None
        births = sum(sums["fecundity"] + sums["clonal"] for sums in (p.sums for p in self.phases))
        return 1 / births if births else math.inf

    @property
    def generation_time_error(self) -> float | None:
        """The simulation error of `generation_time`, if years are drawn at random."""
        return None

    @cached_property
    def net_reproductive_rate(self) -> float | None:
        """R₀: how many offspring, sexual or clonal, replace an individual over its whole life.

        It is the spectral radius of R (I - U)⁻¹, and is infinite if breeders never die. It is None
        if the model is not split or, like the next two, in random years: see `mean` there.
        """
        if self.model.next_generation:
            return self.growth_rate
        if not isinstance(self.solution, Solution) or not (parts := self.solution.parts):
            return None
        births = list(map(np.add, parts["fecundity"], parts["clonal"]))
        return traits.net_reproductive_rate(parts["survival"], births, self.solution.eligible)

    @cached_property
    def life_expectancy(self) -> Array | None:
        """For each stage, the steps (or whole cycles) still to be lived, counting the present one.

        These are the column sums of (I - U)⁻¹. They are infinite where some never die.
        """
        if not isinstance(self.solution, Solution) or not (parts := self.solution.parts):
            return None
        return read_only(traits.life_expectancy(parts["survival"]))

    @cached_property
    def damping_ratio(self) -> float | None:
        """λ over the next largest modulus of an eigenvalue: how fast the stage structure settles.

        It is 1 if the population cycles for ever, and infinite if there is no other eigenvalue.
        """
        if not isinstance(self.solution, Solution):
            return None
        return traits.damping_ratio(self.solution.without_rivals)

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        """The sensitivity and elasticity of λ to each parameter of the formulas."""
        slopes = self.solution.parameter_slopes()
        return ReadOnlyDict(
            {
                name: Parameter(value, self.growth_rate * slopes[name], value * slopes[name])
                for name, value in self.model.parameters.items()
            }
        )

    @property
    def parameter_sensitivity_errors(self) -> Mapping[str, float]:
        """The simulation error of each parameter's sensitivity; empty unless years are random."""
        return {}

    @cached_property
    def vital_rates(self) -> VitalRates:
        """How λ responds to the survival, growth, shrinkage and fecundity beneath the entries.

        It needs a split model, constant or seasonal, and no formulas. The scheme is that of Franco
        & Silvertown (2004), Ecology 85:531.
        """
        if not isinstance(self.solution, Solution):
            raise OptionError(
                "Underlying vital rates are for constant and seasonal models. Use the mean "
                f"({option('mean', True)}), or write the rates as formulas."
            )
        if not self.model.is_split or self.model.next_generation:
            raise OptionError(
                "Underlying vital rates need a population model that is split. Give its "
                f"reproduction with {option('fecundity')}."
            )
        return vital_rates_from(self.model, vital_rate_slopes(self.solution))

    def merge(self, classes: int | str | Mapping[str, Any]) -> Merged:
        """Sum the elasticities over classes of stages, so that a large model has a few loops.

        Parameters
        ----------
        classes : int, dict, "patch" or "stage"
            How many runs of neighbouring stages to make (in each patch), with about equal
            elasticity. Or a class for each patch, or for each stage over all patches. Or the
            stages of each class: a name, a run such as "1..30" (by name, or by position from 1),
            or a list of those. Stages in no class stay as they are.

        Returns
        -------
        Merged

        Examples
        --------
        >>> import lifecycle_graph as lcg
        >>> teasel = lcg.analyse(lcg.example("teasel"))
        >>> teasel.merge({"seed": "1..2", "rosette": "small..large"}).names.stages[0]
        ('seed', 'rosette', 'flowering')
        """
        merging = merging_of(self.names, self.solution.elasticity, classes)
        return Merged(
            solution=MergedElasticities(self.solution, merging),
            options=self.options,
            progress=self.progress,
            unmerged=self,
            growth_rate=self.growth_rate,
            log_growth_rate=self.log_growth_rate,
            generation_time=self.generation_time,
        )

    def __repr__(self) -> str:
        title = f" of {self.title!r}" if self.title else ""
        rate = f"{'R₀' if self.model.next_generation else 'λ'} = {self.growth_rate:.5g}"
        return for_the_console(f"<{type(self).__name__}{title}: {self.model.size}, {rate}>")


def analysis_of(solution: Solution, options: LoopOptions, progress: Progress | None) -> Analysis:
    return Analysis(
        solution=solution,
        options=options,
        progress=progress,
        model=solution.model,
        growth_rate=solution.growth_rate,
        log_growth_rate=solution.log_growth_rate,
    )
