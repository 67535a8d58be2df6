"""What every course prints beside the elasticities: R₀, life expectancy and the damping ratio."""

import math
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..document.json import finite, finite_list
from ..elasticity import traits
from ..elasticity.deterministic import Solution
from ..models import BaseModel
from ..text.numbers import number, with_error
from ..values.immutable import read_only
from ..values.types import Array
from .result import Result

_MOST_STAGES_WITH_TRAITS, _MOST_STAGES_NAMED = 1000, 30
_three_digits = partial(number, digits=3)


class LifeHistory(Result):
    """The part of `Analysis` that needs the rates and not only the flow."""

    model: BaseModel
    growth_rate: float
    _solution: Solution

    @property
    def _traits(self) -> Solution | None:
        """None in random years, where only the mean model has R₀ and the like."""
        return self._solution

    @cached_property
    def net_reproductive_rate(self) -> float | None:
        """R₀: how many offspring, sexual or clonal, replace an individual over its whole life.

        It is the spectral radius of R (I - U)⁻¹, and is infinite if breeders never die. It is None
        if the model is not split or, like the next two, in random years: see `mean` there.
        """
        if self.model.next_generation:
            return self.growth_rate
        if not self._traits or not (parts := self._parts()):
            return None
        births = list(map(np.add, parts["fecundity"], parts["clonal"]))
        return traits.net_reproductive_rate(parts["survival"], births, self._traits.eligible)

    @cached_property
    def life_expectancy(self) -> Array | None:
        """For each stage, the steps (or whole cycles) still to be lived, counting the present one.

        These are the column sums of (I - U)⁻¹. They are infinite where some never die.
        """
        if not self._traits or not (parts := self._parts()):
            return None
        return read_only(traits.life_expectancy(parts["survival"]))

    @cached_property
    def damping_ratio(self) -> float | None:
        """λ over the next largest modulus of an eigenvalue: how fast the stage structure settles.

        It is 1 if the population cycles for ever, and infinite if there is no other eigenvalue.
        """
        return traits.damping_ratio(self._traits.without_rivals) if self._traits else None

    @property
    def _step(self) -> str:
        if self.model.next_generation or self.model.step_in_years == 1:
            return "generation" if self.model.next_generation else "year"
        return "whole cycle" if self.names.periodic else "time step"

    def _time(self, cycles: float, error: float = 0.0) -> str:
        """In steps, and in years too where those differ."""
        amount = with_error(cycles, error, _three_digits)
        text = f"{amount} {self._step}{'s' * (amount != '1')}"
        if (years := self.model.step_in_years) and years != 1:
            return f"{text} ({with_error(cycles * years, error * years, _three_digits)} years)"
        return text

    @property
    def _shows_traits(self) -> bool:
        """They need all eigenvalues and a dense solve, so the largest models wait to be asked."""
        return len(self.model.stages) <= _MOST_STAGES_WITH_TRAITS

    def _trait_facts(self) -> dict[str, Any]:
        shown = self._shows_traits
        expectancy = self.life_expectancy if shown else None
        return {
            "net_reproductive_rate": finite(self.net_reproductive_rate) if shown else None,
            "life_expectancy": None if expectancy is None else finite_list(expectancy),
            "damping_ratio": finite(self.damping_ratio) if shown else None,
        }

    def _trait_lines(self) -> Iterator[str]:
        if not self._shows_traits or self.model.next_generation:
            return
        facts = []
        if (rate := self.net_reproductive_rate) is not None:
            facts.append(f"net reproductive rate R₀ = {number(rate) if rate < math.inf else '∞'}")
        if (expectancy := self.life_expectancy) is not None and len(
            expectancy
        ) <= _MOST_STAGES_NAMED:
            time = self._time(expectancy[0]) if expectancy[0] < math.inf else "without limit"
            facts.append(f"life expectancy of '{self.names.labels[0][0]}' {time}")
        if (ratio := self.damping_ratio) and ratio < math.inf:
            facts.append(f"damping ratio {number(ratio)}")
        if text := "; ".join(facts):
            yield f"{text[0].upper()}{text[1:]}."
