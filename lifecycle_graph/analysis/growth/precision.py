"""Which numbers of a stochastic run are still rough. `doubts` holds E^S to a stricter standard."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...text.lists import listing
from ...text.option_names import option
from .analysis import Analysis
from .stochastic_phase import StochasticPhase

ROUGH, _ROUGH_RELATIVE = 0.01, 0.03


def unsettled_numbers(
    result: Analysis, log_error: float, phases: Sequence[StochasticPhase]
) -> tuple[str, ...]:
    """A warning, if any are."""
    rough = ["log λs"] if log_error > ROUGH else []
    rough += [name for phase in phases for name in _rough_in(phase)]
    for name, parameter in result.parameters.items():
        if (parameter.standard_error or 0) > ROUGH * max(1, abs(parameter.elasticity)):
            rough.append(name)
    time = result.generation_time
    if time and (result.generation_time_error or 0) > _ROUGH_RELATIVE * time:
        rough.append("the generation time")
    if not rough:
        return ()
    return (
        f"The run has not settled for {listing(dict.fromkeys(rough))}: see their simulation "
        f"errors. Run more steps ({option('steps')}). Some never settle, if rare years dominate "
        "them.",
    )


def _rough_in(phase: StochasticPhase) -> Iterator[str]:
    for name, values, errors in (
        ("E^Sμ", phase.elasticity_to_mean, phase.elasticity_to_mean_error),
        ("E^Sσ", phase.elasticity_to_variance, phase.elasticity_to_variance_error),
    ):
        if (errors > ROUGH * np.maximum(1, abs(values))).any():
            yield name
    # The sensitivity of an arc that the model lacks may never settle, and is seldom read.
    present = phase.rates > 0
    for name, values, errors in (
        ("sensitivities", phase.sensitivity[present], phase.sensitivity_error[present]),
        ("reproductive values", phase.reproductive_value, phase.reproductive_value_error),
        ("the stage distribution", phase.stable_distribution, phase.stable_distribution_error),
    ):
        if errors.max() > _ROUGH_RELATIVE * values.max():
            yield name
