"""How far each arc swings with the whole population in random years.

With δ an entry's relative departure from its mean, and e the mean matrix's elasticities, G = Σ e δ
is a year's departure in growth. An arc's exposure is Cov(δ, G) / Var(G). It needs no simulation.
"""

from collections.abc import Sequence

import numpy as np

from ..models import StochasticModel
from ..values.types import Array

_NO_VARIANCE = 1e-26


def arc_exposures(model: StochasticModel, elasticity: Sequence[Array]) -> list[Array] | None:
    """A matrix for each phase. None unless the years are independent and their growth varies."""
    if model.environment is not None or model.sequence is not None:
        return None
    chances, departures = model.probabilities, []
    for phase in zip(*model.years, strict=True):
        rates = np.array([matrix.rates for matrix in phase])
        mean = np.average(rates, 0, chances)
        varies = np.ptp(rates[chances > 0], axis=0) > 0
        departures.append(np.divide(rates - mean, mean, np.zeros_like(rates), where=varies))
    pairs = zip(departures, elasticity, strict=True)
    growth = np.sum([np.einsum("kij,ij->k", *pair) for pair in pairs], axis=0)
    if (variance := float(chances @ growth**2)) < _NO_VARIANCE:
        return None
    return [np.einsum("k,kij->ij", chances * growth / variance, own) for own in departures]
