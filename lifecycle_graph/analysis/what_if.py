"""Finite changes to an entry or a parameter: the exact λ beside the linear prediction."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._types import FilePath, Node
from ..display import Displayed
from ..elasticity.components import looped_components
from ..elasticity.deterministic import cycle_product
from ..elasticity.doubts import linked_cohorts
from ..errors import (
    ExtinctionError,
    ModelError,
    NoLoopsError,
    OptionError,
    TiedComponentsError,
    warn,
)
from ..models import BaseModel, as_model
from ..models.matrix import Matrix
from ..wording import listing, quoted
from .analyse import analyse
from .compare import Aligned, Row
from .deterministic import Analysis
from .stochastic import StochasticAnalysis


@dataclass(frozen=True, eq=False, repr=False)
class WhatIf(Displayed):
    target: str
    value: float
    """The target's value in the model as it is."""
    baseline: Analysis
    values: tuple[float, ...]
    growth_rates: tuple[float, ...]
    predictions: tuple[float, ...]
    """λ as the baseline's sensitivity predicts it."""
    results: tuple[Analysis | None, ...]
    """None where the change leaves no loop, or makes separate parts tie for λ."""

    @cached_property
    def _aligned(self) -> Aligned:
        return Aligned(
            [result.loops if result else None for result in (self.baseline, *self.results)]
        )

    def rows(self, top: int | None = None) -> list[Row]:
        """A row for each loop, with its elasticity at the baseline and then at each value."""
        return self._aligned.rows(top)

    def plot(self, path: FilePath | None = None, top: int = 6) -> Any:
        """A matplotlib figure of λ and the loops' shares, saved to `path` if one is given."""
        from ..drawing.plots import what_if_plot

        return what_if_plot(self, path, top)

    def __repr__(self) -> str:
        return f"<WhatIf {self.target}: {len(self.values)} values>"


def what_if(
    model: Any,
    target: Any,
    values: Any = None,
    *,
    change: Any = None,
    factor: Any = None,
    **options: Any,
) -> WhatIf:
    """Set a parameter ("g") or an entry ("seed > plant") to `values`, one or a list.

    Or add `change` to it, or multiply it by `factor`; with none of the three, it runs from half to
    one and a half times its value. In a stochastic model an entry's value is its mean, and every
    environment's entry changes in proportion. The options are `analyse`'s.

    >>> more = what_if([[0, 2], [0.25, 0.5]], "2 > 1", factor=2)
    >>> round(more.growth_rates[0], 3), round(more.predictions[0], 3)
    (1.281, 1.333)
    """
    model = as_model(model)
    baseline = analyse(model, **options)
    if isinstance(target, str) and target in model.parameters:
        value, slope = baseline.parameters[target][:2]
        name, changed = target, lambda new: model.with_parameters({target: new})
    else:
        name, value, slope, changed = _entry(baseline, target)
    wanted = _values(name, value, values, change, factor)
    outcomes = [_outcome(changed, name, new, options) for new in wanted]
    rates, results = zip(*outcomes, strict=True)
    predictions = tuple(baseline.growth_rate + slope * (new - value) for new in wanted)
    return WhatIf(name, value, baseline, wanted, rates, predictions, results)


def _values(name: str, now: float, values: Any, change: Any, factor: Any) -> tuple[float, ...]:
    given = [numbers for numbers in (values, change, factor) if numbers is not None]
    if len(given) > 1:
        raise OptionError("Give only one of values, a change and a factor.")
    if not now and values is None and change is None:
        raise OptionError(f"{name} is 0, so no factor changes it. Give values, or a change.")
    try:
        numbers = np.array(given[0] if given else np.linspace(0.5, 1.5, 11), dtype=float).ravel()
    except (TypeError, ValueError):
        numbers = np.zeros(0)
    if not len(numbers) or not np.isfinite(numbers).all():
        raise OptionError(f"Give a finite number or a list of them, not {given[0]!r}.")
    if values is None:
        numbers = now * numbers if change is None else now + numbers
    return tuple(numbers.tolist())


def _outcome(
    changed: Callable[[float], BaseModel], name: str, value: float, options: dict[str, Any]
) -> tuple[float, Analysis | None]:
    try:
        model = changed(value)
        result = analyse(model, **options)
    except (ModelError, OptionError) as error:
        raise type(error)(f"With {name} = {value:g}: {error}") from None
    except (NoLoopsError, ExtinctionError):
        return 0.0, None
    except TiedComponentsError:
        if model.kind == "stochastic":
            raise
        product, exponent = cycle_product(model)
        return max(c.root for c in looped_components([product])[0]) * 2.0**exponent, None
    return result.growth_rate, result


def _entry(
    baseline: Analysis, target: Any
) -> tuple[str, float, float, Callable[[float], BaseModel]]:
    model, names = baseline.model, baseline.names
    if isinstance(target, str) and len(names.split(target)) < 2:
        known = f"the parameters are {listing(model.parameters, 20)}" if model.parameters else ""
        raise OptionError(
            f"{target!r} is neither a parameter nor an arc. Write an arc as 'from > to'; "
            f"{known or 'the model has no parameters'}."
        )
    arcs = names.arcs(target)
    if len(arcs) > 1:
        choices = quoted((f"{names.node(a)} > {names.stage(b)}" for a, b in arcs), last="or")
        raise OptionError(f"Several phases have the arc {target!r}. Write {choices}.")
    tail, head = arcs[0]
    phase, cell = baseline.phases[tail[0]], (head[1], tail[1])
    value = float(phase.rates[cell])
    slope = baseline.growth_rate * phase.elasticity[cell] / value if value else 0.0
    if model.kind != "stochastic" or not value:
        slope = phase.sensitivity[cell]
    if isinstance(baseline, StochasticAnalysis) and baseline._run.cohort_links[cell]:
        warn(linked_cohorts(names.arc(tail, head)))
    return (
        names.arc(tail, head),
        value,
        float(slope),
        lambda new: _set(model, tail, cell, value, new),
    )


def _set(model: BaseModel, tail: Node, cell: tuple[int, int], old: float, new: float) -> BaseModel:
    matrices = []
    for index, matrix in enumerate(model.matrices):
        # A new arc has no known kind, so the split is dropped rather than guessed.
        parts = matrix.parts if matrix.parts and old else {"rates": matrix.rates}
        given = {key: part.copy() for key, part in parts.items()}
        if model.kind == "stochastic" or index == tail[0]:
            for part in given.values():
                part[cell] = part[cell] / old * new if old else new
        matrices.append(Matrix(given, matrix.stages, {}, matrix.name))
    return model._replace(matrices=matrices, parameters=BaseModel.parameters)
