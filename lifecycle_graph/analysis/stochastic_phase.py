"""The elasticities of a stochastic run, with their simulation errors."""

from functools import cached_property
from typing import Protocol

import numpy as np

from .._types import Array, read_only
from ..elasticity.stochastic import Simulation, standard_error
from .phase import Owner, Phase


class _RunOwner(Owner, Protocol):
    growth_rate: float
    _run: Simulation


class StochasticPhase(Phase):
    """A `Phase` in random years. `elasticity` is E^S, and w and v are averages over the run.

    Each `_error` is a simulation error: the standard error that the run's finite length leaves.
    """

    _owner: _RunOwner

    @cached_property
    def elasticity_error(self) -> Array:
        """The simulation error of `elasticity`."""
        return read_only(standard_error(self._owner._run.batch_elasticity))

    @cached_property
    def sensitivity_error(self) -> Array:
        """The simulation error of `sensitivity`."""
        run = self._owner._run
        drift = run.batch_logs[:, None, None] * run.by_environment.sum(axis=0)
        return read_only(self._owner.growth_rate * standard_error(run.batch_sensitivity + drift))

    @cached_property
    def elasticity_to_mean(self) -> Array:
        """E^Sμ: the effect of raising an entry's mean, with its variation fixed."""
        return read_only(self.rates * self._owner._run.by_environment.sum(axis=0))

    @cached_property
    def elasticity_to_mean_error(self) -> Array:
        """The simulation error of `elasticity_to_mean`."""
        return read_only(self.rates * standard_error(self._owner._run.batch_sensitivity))

    @cached_property
    def elasticity_to_variance(self) -> Array:
        """E^Sσ = E^S - E^Sμ: the effect of more variation about a fixed mean."""
        run = self._owner._run
        varies = np.ptp(run.matrices, axis=0) > 0
        return read_only(np.where(varies, self.elasticity - self.elasticity_to_mean, 0.0))

    @cached_property
    def elasticity_to_variance_error(self) -> Array:
        """The simulation error of `elasticity_to_variance`."""
        run = self._owner._run
        return read_only(standard_error(run.batch_elasticity - self.rates * run.batch_sensitivity))
