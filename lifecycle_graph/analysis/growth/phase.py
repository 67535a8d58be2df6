"""The numbers of one phase. A constant or stochastic model has a single one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...elasticity.elasticities import Elasticities
from ...numerics.standard_error import standard_error
from ...values.immutable import ReadOnlyDict, read_only, restore
from ...values.types import Array
from ..result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Phase(Result):
    """The rates, sensitivities and elasticities of one season, or of a model without seasons.

    Its matrices have a column for each of `stages` and a row for each of `next_stages`.

    Attributes
    ----------
    solution : Elasticities
        The arrays behind it, in a form that may change between releases.
    index : int
        Its position in the cycle, from 0.
    elasticity : numpy.ndarray
        The proportional change in λ for a proportional change in each rate. They sum to 1.
    """

    solution: Elasticities
    index: int
    elasticity: Array

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.solution.model.provenance.inputs

    @property
    def name(self) -> str:
        """Empty unless the model has seasons."""
        return self.solution.names.phases[self.index]

    @property
    def stages(self) -> tuple[str, ...]:
        """The stages at its start."""
        return self.solution.names.stages[self.index]

    @property
    def next_stages(self) -> tuple[str, ...]:
        """The stages at its end."""
        return self.solution.names.stages[self.solution.names.after(self.index)]

    @property
    def rates(self) -> Array:
        """The phase's matrix; in a stochastic model, the mean matrix."""
        return self.solution.rates(self.index)

    @cached_property
    def sensitivity(self) -> Array:
        """∂λ/∂b for every entry, including those that are zero."""
        return read_only(self.solution.sensitivity(self.index))

    @cached_property
    def stable_distribution(self) -> Array:
        """w at the start of the phase, summing to 1."""
        right, _ = self.solution.vectors(self.index)
        return read_only(right / right.sum())

    @cached_property
    def reproductive_value(self) -> Array:
        """v at the start of the phase, relative to the first stage that has any."""
        _, left = self.solution.vectors(self.index)
        return read_only(left / left[(left > 1e-300).argmax()])

    @property
    def directions(self) -> Mapping[str, float]:
        """The summed elasticity of forward, stasis and backward arcs, by the order of the stages.

        Where the names of the stages differ between phases, only an arc that keeps its name is
        stasis.
        """
        return ReadOnlyDict({k: float(x) for k, x in _by_direction(self, self.elasticity).items()})

    @property
    def kinds(self) -> Mapping[str, Array]:
        """The elasticity matrices of survival, fecundity and clonal rates; empty if not split."""
        parts = {kind: matrices[self.index] for kind, matrices in self.solution.kinds.items()}
        total = np.maximum(sum(parts.values()), 5e-324)
        return ReadOnlyDict({k: read_only(self.elasticity * (p / total)) for k, p in parts.items()})

    @property
    def sums(self) -> Mapping[str, float]:
        """The summed elasticity of each kind if the model is split, else of each direction."""
        by_kind = ReadOnlyDict({kind: float(part.sum()) for kind, part in self.kinds.items()})
        return by_kind or self.directions

    def __repr__(self) -> str:
        return f"<Phase {self.name!r}: {len(self.stages)} stages to {len(self.next_stages)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state)


class SimulatedPhase(Phase):
    """A phase in random years. Each `_error` is the standard error that a finite run leaves."""

    @cached_property
    def elasticity_error(self) -> Array:
        """The simulation error of `elasticity`."""
        return read_only(standard_error(self.solution.phase_batches(self.index).values))

    @property
    def sums_error(self) -> Mapping[str, float]:
        """The simulation error of each of `sums`."""
        values, kinds = self.solution.phase_batches(self.index)
        by_kind = {kind: part.sum(axis=(1, 2)) for kind, part in kinds.items()}
        sums = by_kind or _by_direction(self, values)
        return ReadOnlyDict({key: float(standard_error(batches)) for key, batches in sums.items()})


def error_of(phase: Phase, quantity: str) -> Any:
    """The simulation error of one of its attributes, or None."""
    return getattr(phase, f"{quantity}_error", None)


def _by_direction(phase: Phase, matrices: Array) -> dict[str, Array]:
    """The sums of one matrix, or of each in a stack."""
    signs = phase.solution.names.directions(phase.index)
    directions = {"forward": 1, "stasis": 0, "backward": -1}
    return {key: matrices[..., signs == sign].sum(axis=-1) for key, sign in directions.items()}
