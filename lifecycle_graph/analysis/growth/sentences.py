"""What is said of a result before its tables: the growth rate, its traits and the verdict."""

import math
from collections.abc import Iterator
from functools import partial, singledispatch

import numpy as np

from ...document.blocks import Brief
from ...models import BaseModel
from ...models.base import mark_lines
from ...models.step import DATABASE_COLUMN, spoken
from ...models.stochastic import StochasticModel
from ...text.lists import count, listing, quoted
from ...text.numbers import ERROR_KEY, number, percent, rate_text, supported, with_error
from ..pathways.merged import Merged
from .analysis import Analysis
from .flow_result import FlowResult
from .stochastic_analysis import StochasticAnalysis

GENERATION_TIME = "mean age of parents"
_MOST_STAGES_WITH_TRAITS, _MOST_STAGES_NAMED = 1000, 30
_TOLD_FROM_ONE = 4
"""By this many simulation errors; with fewer, one seed in thousands would give a false trend."""


def unmerged(result: FlowResult) -> FlowResult:
    return result.unmerged if isinstance(result, Merged) else result


def symbol(result: Analysis) -> str:
    if result.model.next_generation:
        return "R₀"
    return "λs" if result.model.has_random_years else "λ"


def step_name(model: BaseModel) -> str:
    if model.next_generation:
        return "generation"
    if model.step_in_years == 1:
        return "year"
    return "whole cycle" if model.names.periodic else "time step"


def per_step(model: BaseModel) -> str:
    """Such as " per year", or nothing if the step is not known."""
    return f" per {spoken(model.step).removeprefix('1 ')}" if model.step else ""


def growth_text(result: Analysis) -> str:
    """Such as "λ = 2.3219"."""
    if not 1e-300 < result.growth_rate < math.inf:
        return f"{symbol(result)} = exp({result.log_growth_rate:.4f})"
    rate = with_error(result.growth_rate, result.growth_rate_error, rate_text)
    return f"{symbol(result)} = {rate}"


def growth_per_step(result: FlowResult) -> str:
    whole = unmerged(result)
    return growth_text(whole) + per_step(whole.model) if isinstance(whole, Analysis) else ""


def log_growth_text(result: StochasticAnalysis) -> str:
    error = result.log_growth_rate_error
    return f"log λs = {with_error(result.log_growth_rate, error, '{:.5f}'.format)}"


def warnings_of(result: FlowResult) -> tuple[str, ...]:
    """Those of the model, and then of the run."""
    whole = unmerged(result)
    of_the_run = whole.warnings if isinstance(whole, StochasticAnalysis) else ()
    return (*result.solution.model.warnings, *of_the_run)


def origin_lines(result: FlowResult) -> list[str]:
    model = result.solution.model
    lines = [f"Source: {model.source}"] if model.source else []
    if model.origin:
        lines.append(f"Read: {model.origin}")
    return [*lines, about(result), *model.sample_lines()]


@singledispatch
def about(result: FlowResult) -> str:
    """What kind of model it is."""
    model = result.solution.model
    text = f"{model.kind.capitalize()} model: {model.size}."
    if model.next_generation:
        text = f"Next-generation matrix: {count(len(model.stages), 'type')} of case."
    elif model.step:
        whose = "" if model.stated_step else f", by the file's {DATABASE_COLUMN}"
        step = "whole cycle" if model.names.periodic else "time step"
        text += f" A {step} is {spoken(model.step)}{whose}."
    if isinstance(model, StochasticModel) and np.ptp(model.probabilities) > 1e-12:
        text += f" Shares of the years: {model.chances_text()}."
    text = " ".join([text, *mark_lines(model)])
    if isinstance(result, Merged):
        many = count(max(map(len, result.names.stages)), "class", "classes")
        named = [
            f"{name} ({stages})"
            for name, stages in result.classes.items()
            if ".." not in name and not model.patches
        ]
        text += f" Merged into {many}{f': {listing(named, 20)}' if named else ''}."
    return text


@singledispatch
def headline(result: FlowResult) -> Iterator[str]:
    if isinstance(whole := unmerged(result), Analysis):
        yield from _growth_lines(whole)
        yield from _generation_time(whole)
        yield from _trait_lines(whole)
    yield verdict(result)


@singledispatch
def verdict(result: FlowResult) -> str:
    """On conservation."""
    if isinstance(result, StochasticAnalysis) and result.seed is not None:
        excuse = f"; the ends of the run can leave {number(1 / result.steps, 2)}"
        return conservation_text(result, excuse=excuse)
    return conservation_text(result)


def conservation_text(result: FlowResult, slack: str = "", excuse: str = "") -> str:
    balance = result.conservation
    if balance.together:
        return (
            "Conservation FAILS: each stage can balance alone, but within the rounding more "
            f"must flow into {quoted(balance.together)}, taken together, than out."
        )
    if not balance.holds:
        failing = listing(
            f"'{node.name}' (in {percent(node.incoming)}, out {percent(node.outgoing)})"
            for node in balance.failures
        )
        return f"Conservation FAILS at {failing}."
    where = "stage in every phase" if result.names.periodic else "stage"
    holds = f"Conservation holds{slack}: elasticity in equals elasticity out at every {where}"
    imbalance = number(balance.max_imbalance, 2)
    return Brief(f"{holds} (largest imbalance {imbalance}{excuse}).", f"{holds}.")


def _growth_lines(result: Analysis) -> Iterator[str]:
    name = "Basic reproduction number" if result.model.next_generation else "Growth rate"
    yield f"{name} {growth_text(result)}: {_trend(result)}."
    if not isinstance(result, StochasticAnalysis):
        return
    if result.seed is None:
        yield f"{log_growth_text(result)} (the {result.steps:,} observed years, repeated)."
    else:
        yield f"{log_growth_text(result)} ({result.steps:,} steps, seed {result.seed})."
        yield ERROR_KEY
    mean = "model" if result.names.periodic else "matrix"
    yield f"The mean {mean} has {growth_text(result.mean)}."


def _trend(result: Analysis) -> str:
    change, step = result.growth_rate - 1, step_name(result.model)
    error = result.log_growth_rate_error if isinstance(result, StochasticAnalysis) else 0
    if error > 1e-13 and abs(result.log_growth_rate) < _TOLD_FROM_ONE * error:
        return "this run cannot tell it from 1, so not whether the population grows or declines"
    if result.model.next_generation:
        outcome = "can spread" if change > 1e-12 else "cannot spread"
        return f"a case causes that many more in each generation, so the infection {outcome}"
    if abs(change) < 1e-12:
        return "the population is stationary"
    if change > 1:
        return f"the population multiplies by that each {step}"
    amount = supported(abs(change), result.growth_rate_error, percent)
    return f"the population {'grows' if change > 0 else 'declines'} by {amount} per {step}"


def _generation_time(result: Analysis) -> Iterator[str]:
    if result.model.next_generation or (time := result.generation_time) is None:
        return
    text = "none, as the loops that set λ hold no reproduction"
    if time < 1e300:
        text = _time_text(result.model, time, result.generation_time_error or 0)
    yield f"Generation time ({GENERATION_TIME}): {text}."


def _time_text(model: BaseModel, cycles: float, error: float = 0.0) -> str:
    """In steps, and in years too where those differ."""
    three_digits = partial(number, digits=3)
    amount = with_error(cycles, error, three_digits)
    text = f"{amount} {step_name(model)}{'' if amount == '1' else 's'}"
    if (years := model.step_in_years) and years != 1:
        return f"{text} ({with_error(cycles * years, error * years, three_digits)} years)"
    return text


def shows_traits(result: Analysis) -> bool:
    """They need all eigenvalues and a dense solve, so the largest models wait to be asked."""
    return len(result.model.stages) <= _MOST_STAGES_WITH_TRAITS


def why_missing(result: Analysis) -> dict[str, str]:
    """For R₀ and life expectancy, where a number is not given."""
    both = ("net_reproductive_rate", "life_expectancy")
    if result.model.next_generation:
        return {"life_expectancy": "A next-generation matrix has no survival."}
    if not result.model.is_split:
        return dict.fromkeys(both, "The model is not split into survival and reproduction.")
    if result.model.has_random_years:
        return dict.fromkeys(both, "The years are random: see the mean matrix.")
    if not shows_traits(result):
        return dict.fromkeys(
            both, f"There are over {_MOST_STAGES_WITH_TRAITS:,} stages: ask the result in Python."
        )
    reasons = {}
    if result.net_reproductive_rate == math.inf:
        reasons["net_reproductive_rate"] = "It is infinite, since some breeders never die."
    if undying := np.flatnonzero(result.life_expectancy == math.inf).tolist():
        stages = quoted(result.names.labels[0][stage] for stage in undying)
        reasons["life_expectancy"] = f"It is infinite from {stages}, since some never die."
    return reasons


def _trait_lines(result: Analysis) -> Iterator[str]:
    if isinstance(result, StochasticAnalysis):
        if text := _traits(result.mean):
            yield f"In the mean model: {text}."
    elif text := _traits(result):
        yield f"{text[0].upper()}{text[1:]}."


def _traits(result: Analysis) -> str:
    if not shows_traits(result) or result.model.next_generation:
        return ""
    facts = []
    if (rate := result.net_reproductive_rate) is not None:
        facts.append(f"net reproductive rate R₀ = {number(rate) if rate < math.inf else '∞'}")
    expectancy = result.life_expectancy
    if expectancy is not None and len(expectancy) <= _MOST_STAGES_NAMED:
        youngest = result.names.ranks(0).index(0)
        first = expectancy[youngest]
        time = _time_text(result.model, first) if first < math.inf else "without limit"
        facts.append(f"life expectancy of '{result.names.labels[0][youngest]}' {time}")
    if (ratio := result.damping_ratio) and ratio < math.inf:
        facts.append(f"damping ratio {number(ratio)}")
    return "; ".join(facts)
