"""The elasticities of a stochastic run, with their simulation errors."""

from functools import cached_property

import numpy as np

from ...elasticity.averaged import AveragedElasticities
from ...elasticity.phase_sums import PhaseSums
from ...numerics.standard_error import standard_error
from ...values.immutable import read_only
from ...values.types import Array
from .phase import SimulatedPhase


class StochasticPhase(SimulatedPhase):
    """A `Phase` in random years. `elasticity` is E^S, and w and v are averages over the run.

    Each `_error` is a simulation error: the standard error that the run's finite length leaves.
    """

    solution: AveragedElasticities

    @property
    def _sums(self) -> PhaseSums:
        return self.solution.run.phases[self.index]

    @cached_property
    def sensitivity_error(self) -> Array:
        """The simulation error of `sensitivity`."""
        # A sensitivity is λs times the slope of log λs, and both vary between batches.
        drift = self.solution.run.batch_logs[:, None, None] * self._sums.by_environment.sum(axis=0)
        error = standard_error(self._sums.batch_sensitivity + drift)
        return read_only(self.solution.growth_rate * error)

    @cached_property
    def elasticity_to_mean(self) -> Array:
        """E^Sμ: the effect of raising an entry's mean, with its variation fixed."""
        return read_only(self.rates * self._sums.by_environment.sum(axis=0))

    @cached_property
    def elasticity_to_mean_error(self) -> Array:
        """The simulation error of `elasticity_to_mean`."""
        return read_only(self.rates * standard_error(self._sums.batch_sensitivity))

    @cached_property
    def elasticity_to_variance(self) -> Array:
        """E^Sσ = E^S - E^Sμ: the effect of more variation about a fixed mean."""
        varies = np.ptp(self._sums.rates, axis=0) > 0
        return read_only(np.where(varies, self.elasticity - self.elasticity_to_mean, 0.0))

    @cached_property
    def elasticity_to_variance_error(self) -> Array:
        """The simulation error of `elasticity_to_variance`."""
        sums = self._sums
        return read_only(
            standard_error(sums.batch_elasticity - self.rates * sums.batch_sensitivity)
        )

    @cached_property
    def stable_distribution_error(self) -> Array:
        """The simulation error of `stable_distribution`."""
        return read_only(standard_error(self._sums.batch_right))

    @cached_property
    def reproductive_value_error(self) -> Array:
        """The simulation error of `reproductive_value`."""
        batches, relative = self._sums.batch_left, self.reproductive_value
        base = batches[:, (relative == 1).argmax(), None]
        return read_only(standard_error(batches - relative * base) / base.mean())
