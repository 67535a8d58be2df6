"""Reasons not to trust a stochastic run, each as a sentence with its remedy."""

from collections.abc import Iterator

import numpy as np

from .._types import Array
from ..models import StochasticModel
from ..spelling import option
from ..wording import count, number, percent
from .components import describe_components
from .extinction import ending, fatal_years
from .stochastic import Simulation, standard_error

WANTED_PRECISION = 0.002


def _more() -> str:
    return f"Run more steps ({option('steps')})"


def doubts(model: StochasticModel, run: Simulation) -> Iterator[str]:
    if model.sequence is None:
        if reason := _unsettled(model, run):
            yield f"The run has not settled: {reason}."
        if fatal := fatal_years(model):
            yield (
                f"A run of {count(len(fatal), 'year')} ending with {ending(model, fatal)} would "
                "leave nobody alive. It was not drawn, but it comes in the end, so these results "
                "hold only until then. Check those matrices for missing survival."
            )
    if run.close_call:
        yield (
            f"The stages {describe_components(run.close_call, model)} grow, within sampling "
            f"error, as fast as those that get the elasticity. {_more()}, or choose with "
            f"{option('component')}."
        )
    if run.tied_cohorts:
        yield (
            "The sequence keeps apart cohorts that grow equally fast. These are the elasticities "
            "of the one that starts in the earliest stage."
        )
    links = np.broadcast_to(run.cohort_links, run.matrices.shape).ravel()
    for name, slopes in zip(model.parameters, run.slopes, strict=True):
        if slopes[links].any():
            yield linked_cohorts(name)


def linked_cohorts(what: str) -> str:
    return (
        f"Changing {what} would link cohorts that now never mix. Its sensitivity leaves that out, "
        "and λs may have no derivative there: go by the exact λs of what-if."
    )


def _unsettled(model: StochasticModel, run: Simulation) -> str:
    if (worst := float(standard_error(run.batch_elasticity).max())) > WANTED_PRECISION:
        needed = run.steps * (2 * worst / WANTED_PRECISION) ** 2
        return (
            f"an elasticity has a standard error of {number(worst, 2)}. {_more()}: about "
            f"{float(f'{needed:.1g}'):,.0f} would give ±{WANTED_PRECISION}"
        )
    if _slow_to_forget(run.batch_elasticity):
        return (
            "long stretches of it resemble their neighbours, so the standard errors are too "
            f"small. {_more()}"
        )
    if run.remembers_start:
        return (
            "the stages mix so slowly that it depends on its start, so the elasticities may be "
            f"far further off than their standard errors say. {_more()}"
        )
    for matrix, drawn, chance in zip(model.matrices, run.drawn, model.probabilities, strict=True):
        if drawn < chance / 2:
            return (
                f"'{matrix.name}' makes up {percent(drawn)} of it, but {percent(chance)} of the "
                f"long run. {_more()}"
            )
    return ""


def _slow_to_forget(batches: Array) -> bool:
    """Whether the entry that varies most between batches is correlated from one to the next."""
    centred = (batches - batches.mean(axis=0)).reshape(len(batches), -1)
    series = centred[:, centred.std(axis=0).argmax()]
    return bool(series.std() > 1e-4 and series[1:] @ series[:-1] > 0.6 * (series @ series))
