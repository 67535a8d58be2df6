"""The analysis of a constant or periodic model."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._types import Array, Progress, ReadOnlyDict
from ..elasticity.components import Component
from ..elasticity.deterministic import Solution
from ..flow.flow import Flow
from ..loops.options import LoopOptions
from ..models import BaseModel
from ..models.matrix import KINDS
from .result import Result


class Parameter(NamedTuple):
    value: float
    sensitivity: float
    """∂λ/∂x."""
    elasticity: float
    """∂ log λ / ∂ log x. These can be negative, and need not sum to 1."""
    standard_error: float | None = None
    """Of the elasticity, in a stochastic model."""


class Analysis(Result):
    """What `analyse` returns."""

    model: BaseModel
    growth_rate: float
    """λ, per whole cycle."""
    log_growth_rate: float
    _solution: Solution
    _rivals: list[Component]

    def __init__(
        self, model: BaseModel, solution: Solution, options: LoopOptions, progress: Progress | None
    ) -> None:
        self.__dict__.update(
            model=model,
            _given=model,
            growth_rate=solution.growth_rate,
            log_growth_rate=solution.log_growth_rate,
            _solution=solution,
            _rivals=solution.rivals,
            _elasticity=solution.elasticity,
            _options=options,
            _progress=progress,
        )

    @cached_property
    def _flow(self) -> Flow:
        return Flow(self.names, self._elasticity, self._solution.support, self._kinds)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        return self._parts()

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        if not self.model.is_split:
            return {}
        return {kind: [matrix.parts[kind] for matrix in self.model.matrices] for kind in KINDS}

    def _rates(self, phase: int) -> Array:
        return self.model.matrices[phase].rates

    def _sensitivity(self, phase: int) -> Array:
        slopes = self._solution.log_sensitivity(phase)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.where(slopes > 0, self.growth_rate * slopes, 0.0)

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        rights, lefts = self._solution.vectors
        return rights[phase], lefts[phase]

    def _arc_attributes(self) -> dict[str, Sequence[Array]]:
        return {
            "rate": [phase.rates for phase in self.phases],
            "sensitivity": [phase.sensitivity for phase in self.phases],
            "elasticity": self._elasticity,
            **self._parts(),
        }

    @property
    def generation_time(self) -> float | None:
        """1 / the summed elasticity of sexual and clonal reproduction, in whole cycles.

        None if the model is not split; infinite if no loop that sets λ includes reproduction.
        """
        if not self._kinds:
            return None
        births = sum(sums["fecundity"] + sums["clonal"] for sums in (p.sums for p in self.phases))
        return 1 / births if births else math.inf

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        """The sensitivity and elasticity of λ to each parameter of the formulas."""
        values = self.model.parameters
        slopes = dict.fromkeys(values, 0.0)
        for phase, matrix in enumerate(self.model.matrices if values else ()):
            by_entry = self._solution.log_sensitivity(phase)
            for name in values:
                slopes[name] += float((matrix.derivative(values, name) * by_entry).sum())
        return ReadOnlyDict(
            {
                n: Parameter(x, self.growth_rate * slopes[n], x * slopes[n])
                for n, x in values.items()
            }
        )

    def __repr__(self) -> str:
        title = f" of {self.title!r}" if self.title else ""
        return f"<{type(self).__name__}{title}: {self.model.size}, λ = {self.growth_rate:.5g}>"
