"""Reasons not to trust a stochastic run, each as a sentence with its remedy."""

from collections.abc import Iterator

import numpy as np

from ..models import StochasticModel
from ..numerics.standard_error import standard_error
from ..text.lists import count
from ..text.numbers import number, percent
from ..text.option_names import option
from ..values.types import Array
from .components import describe_components
from .extinction import ending, fatal_years
from .stochastic import Simulation

WANTED_PRECISION = 0.002


def _more() -> str:
    return f"Run more steps ({option('steps')})"


def doubts(model: StochasticModel, run: Simulation) -> Iterator[str]:
    if model.sequence is None:
        if reason := _unsettled(model, run):
            yield f"The run has not settled: {reason}."
        if fatal := fatal_years(model, run.matrices > 0):
            yield (
                f"A run of {count(len(fatal), 'year')} ending with {ending(model, fatal)} would "
                "leave nobody alive. It was not drawn, but it comes in the end, so these results "
                "hold only until then. Check those matrices for missing survival."
            )
    if run.close_call:
        yield (
            f"The stages {describe_components(run.close_call, model)} grow, within simulation "
            f"error, as fast as those that get the elasticity. {_more()}, or choose with "
            f"{option('component')}."
        )
    if run.tied_cohorts:
        yield (
            "The sequence keeps apart cohorts that grow equally fast. These are the elasticities "
            "of the one that starts in the earliest stage."
        )
    pairs = zip(run.phases, run.cohort_links, strict=True)
    linking = np.hstack([p.slopes[:, np.broadcast_to(a, p.rates.shape).ravel()] for p, a in pairs])
    for name, slopes in zip(model.parameters, linking, strict=True):
        if slopes.any():
            yield linked_cohorts(name)


def linked_cohorts(what: str) -> str:
    return (
        f"Changing {what} would link cohorts that now never mix. Its sensitivity leaves that out, "
        "and λs may have no derivative there: go by the exact λs of what-if."
    )


def _unsettled(model: StochasticModel, run: Simulation) -> str:
    batches = np.hstack([p.batch_elasticity.reshape(len(run.batch_logs), -1) for p in run.phases])
    if (worst := float(standard_error(batches).max())) > WANTED_PRECISION:
        needed = run.steps * (2 * worst / WANTED_PRECISION) ** 2
        return (
            f"an elasticity has a simulation error of {number(worst, 2)}. {_more()}: about "
            f"{float(f'{needed:.1g}'):,.0f} would bring it under {WANTED_PRECISION}"
        )
    if _slow_to_forget(batches):
        return (
            "long stretches of it resemble their neighbours, so the simulation errors are too "
            f"small. {_more()}"
        )
    if run.remembers_start:
        return (
            "the stages mix so slowly that it depends on its start, so the elasticities may be "
            f"far further off than their simulation errors say. {_more()}"
        )
    for name, drawn, chance in zip(model.year_names, run.drawn, model.probabilities, strict=True):
        if drawn < chance / 2:
            return (
                f"'{name}' makes up {percent(drawn)} of it, but {percent(chance)} of the "
                f"long run. {_more()}"
            )
    return ""


def _slow_to_forget(batches: Array) -> bool:
    """Whether the entry that varies most between batches is correlated from one to the next."""
    centred = (batches - batches.mean(axis=0)).reshape(len(batches), -1)
    series = centred[:, centred.std(axis=0).argmax()]
    return bool(series.std() > 1e-4 and series[1:] @ series[:-1] > 0.6 * (series @ series))
