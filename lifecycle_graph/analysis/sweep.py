"""How a stochastic model's elasticities move as its variability grows from none to all of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from .._types import FilePath, Progress
from ..display import Displayed
from ..errors import ExtinctionError, OptionError
from ..models import StochasticModel
from .analyse import analyse
from .compare import Aligned, Row
from .stochastic import StochasticAnalysis


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Displayed):
    thetas: tuple[float, ...]
    results: tuple[StochasticAnalysis, ...]

    @cached_property
    def _aligned(self) -> Aligned:
        return Aligned([result.loops for result in self.results])

    def rows(self, top: int | None = None) -> list[Row]:
        """A row for each loop, with its elasticity at each θ."""
        return self._aligned.rows(top)

    def plot(
        self, path: FilePath | None = None, show: str = "loops", top: int = 7, axes: Any = None
    ) -> Any:
        """A matplotlib figure against θ, saved to `path` if one is given.

        `show` is "loops", or for arcs "elasticity", "elasticity_to_mean" or
        "elasticity_to_variance". `axes` draws into a figure of your own.
        """
        from ..drawing.plots import sweep_plot

        return sweep_plot(self, path, show, top, axes)

    def __repr__(self) -> str:
        return f"<Sweep of {len(self.thetas)} values of θ>"


def sweep(
    model: StochasticModel,
    thetas: int | Iterable[float] = 11,
    *,
    progress: Progress | None = None,
    **options: Any,
) -> Sweep:
    """Analyse the model with each matrix X moved to mean + θ (X - mean).

    `thetas` is a list, or how many even values to take from 0 to 1. Every run has the same years,
    so differences between them are not sampling noise. The options are `analyse`'s.
    """
    if not isinstance(model, StochasticModel):
        raise OptionError("A sweep of variability needs a stochastic model (--stochastic).")
    if isinstance(thetas, Integral):
        thetas = np.linspace(0, 1, max(int(thetas), 0)).round(12).tolist()
    if not isinstance(thetas, Iterable) or not (values := tuple(map(float, thetas))):
        raise OptionError("Give a list of values of θ from 0 to 1, or how many to take.")
    results = []
    for theta, moved in [(theta, model.with_variability(theta)) for theta in values]:
        try:
            results.append(analyse(moved, **options))
        except ExtinctionError as error:
            raise ExtinctionError(f"At θ = {theta:g}: {error}") from None
        if progress:
            progress("Sweeping θ", len(results), len(values))
    return Sweep(values, tuple(results))
