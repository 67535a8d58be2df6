"""The stochastic growth rate and its elasticities (Tuljapurkar 1990), from one long run.

    log λs = mean of log |X(t) w(t)|
    E^S    = mean of X(t) ∘ v(t+1) w(t)ᵀ / (v(t+1)ᵀ X(t) w(t))

The run is cut into batches, whose spread gives the simulation errors.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from numbers import Integral

import numpy as np

from ..errors import ExtinctionError, NumericalError, OptionError
from ..models import StochasticModel
from ..models.environment import Years, draw_years
from ..numerics.standard_error import standard_error
from ..stages.names import StageRef
from ..text.lists import count
from ..values.types import Array, Mask, Progress
from .components import (
    TIE,
    Component,
    choose,
    full_vectors,
    looped_components,
    stage_sets,
)
from .extinction import death, ending
from .phase_sums import phase_sums
from .scan import Stretch, Vanished, normalised

BATCHES = 50
FEWEST_STEPS, MOST_STEPS = 100, 10**9
_SHORT_STRETCH = 64


def default_steps(stages: int) -> int:
    return 1_000_000 if stages <= 16 else 100_000


class Simulation:
    """Means over the run and over each batch. Sensitivities here are those of log λs."""

    def __init__(
        self,
        model: StochasticModel,
        steps: int | None,
        seed: int,
        wanted: StageRef | None,
        progress: Progress | None,
    ) -> None:
        self._model, self._progress = model, progress
        self._choose_years(steps, seed)
        with np.errstate(over="ignore", invalid="ignore"):
            self.phases, self.matrices = phase_sums(model)
        if not np.isfinite(self.matrices).all():
            raise NumericalError("A year's product is beyond floating point. Check the phases.")
        size = len(model.stages)
        # Cohorts that never mix can drift 1e308 apart in a long stretch, but not in a short one.
        for length in (max(_SHORT_STRETCH, min(1 << 15, (1 << 21) // size**2)), _SHORT_STRETCH):
            self._stretches = list(_cut(self._edges, length))
            try:
                self._run(wanted)
                break
            except Vanished:
                self._refuse_extinction()
        else:
            raise ExtinctionError(
                "The part of the life cycle that is analysed dies out in this run, or falls "
                "below 1e-280 of the rest. Give it a way to survive the worst years."
            )
        del self._years, self._progress, self._stretches

    def _choose_years(self, steps: int | None, seed: int) -> None:
        model = self._model
        if model.sequence is not None:
            if steps is not None:
                raise OptionError("An observed sequence sets its own length: leave out the steps.")
            self._years, self.steps = model.sequence, len(model.sequence)
            self._edges = [0, 0, self.steps, self.steps]
            return
        steps = default_steps(len(model.stages)) if steps is None else steps
        if not (FEWEST_STEPS <= steps <= MOST_STEPS and steps == int(steps)):
            raise OptionError(f"Give {FEWEST_STEPS} to {MOST_STEPS:,} whole steps, not {steps}.")
        if not isinstance(seed, Integral) or seed < 0:
            raise OptionError(f"The seed must be a whole number, 0 or more, not {seed!r}.")
        self.steps = int(steps)
        burn_in = max(1000, self.steps // BATCHES)
        total = self.steps + 2 * burn_in
        inner = [burn_in + self.steps * batch // BATCHES for batch in range(BATCHES + 1)]
        self._edges = [0, *inner, total]
        self._years = draw_years(model.probabilities, model.environment, total, seed)

    def _report(self, task: str, done: int) -> None:
        if self._progress:
            self._progress(task, done, len(self._years))

    def _factors(self, matrices: Array) -> list[Sequence[Array]]:
        factors = []
        for _, start, stop in self._stretches:
            factors.append(Stretch(matrices, self._years[start:stop]).factors())
            self._report("Projecting", stop)
        return factors

    def _run(self, wanted: StageRef | None) -> None:
        self.close_call: list[Component] = []
        self.tied_cohorts = self.remembers_start = self._other_cohorts = False
        pattern = self.matrices[self._model.probabilities > 0].sum(axis=0) > 0
        sets = stage_sets(pattern[None])[0]
        sets = [stages for stages in sets if pattern[np.ix_(stages, stages)].any()]
        growth = [self._growth_alone(stages) for stages in sets] if len(sets) > 1 else [np.zeros(1)]
        unused = np.zeros(0)
        components = [
            Component(math.exp(logs.mean()), stages, unused, unused)
            for logs, stages in zip(growth, sets, strict=False)
        ]
        if components and not any(component.root for component in components):
            raise Vanished
        self.components = components
        self.chosen, self.rivals = choose(components, self._model, wanted)
        chosen_logs = growth[sets.index(self.chosen.stages)]
        for logs, other in zip(growth, components, strict=True):
            slower = 0 < other.root < self.chosen.root and wanted is None
            if slower and (chosen_logs - logs).mean() < 3 * standard_error(chosen_logs - logs):
                self.close_call.append(other)
        matrices = self.matrices.copy()
        for rival in self.rivals:
            matrices[:, rival.stages] = matrices[:, :, rival.stages] = 0
        self._accumulate(matrices, self.chosen.stages)

    def _growth_alone(self, stages: list[int]) -> Array:
        """Each batch's log growth rate for one component alone."""
        matrices = self.matrices[:, stages][:, :, stages]
        logs = np.zeros(len(self._edges) - 1)
        try:
            rights, _ = self._boundaries(matrices, list(range(len(stages))))
            for (batch, start, stop), right in zip(self._stretches, rights, strict=True):
                years = self._years[start:stop]
                logs[batch] += _log_growth(matrices, years, Stretch(matrices, years).forward(right))
        except Vanished:
            if self._death(matrices) is None:
                raise
            logs[:] = -np.inf
        return np.asarray(logs[1:-1] / np.diff(self._edges)[1:-1])

    def _boundaries(self, matrices: Array, stages: list[int]) -> tuple[list[Array], Array]:
        """w before each stretch, and v after the last.

        In a random run both ends are single stages of the chosen component. That follows one
        cohort where cohorts never mix, and leaves exactly no elasticity outside the component.
        """
        factors = self._factors(matrices)
        units = np.eye(matrices.shape[1])
        left: Array | None
        if self._model.sequence is not None:
            right, left = self._repeating(factors, units, stages)
        elif not np.ptp(matrices[self._model.probabilities > 0], axis=0).any():
            constant = matrices[self._model.probabilities.argmax()]
            component = next(c for c in looped_components([constant])[0] if c.stages == stages)
            right, left = normalised(np.array(full_vectors(constant, component, [])))
        else:
            left = units[stages].sum(axis=0)
            for stretch in reversed(factors):
                for factor in reversed(stretch):
                    left = normalised(left @ factor)
            right, left = units[stages[left[stages].argmax()]], None
            self._compare_starts(factors, right, stages)
        rights = []
        for stretch in factors:
            rights.append(right)
            for factor in stretch:
                right = normalised(factor @ right)
        return rights, units[stages[right[stages].argmax()]] if left is None else left

    def _compare_starts(
        self, factors: list[Sequence[Array]], right: Array, stages: list[int]
    ) -> None:
        """After the burn-in, the followed cohort should look like a start from every stage."""
        starts = np.array([right, np.isin(np.arange(len(right)), stages)])
        for (batch, _, _), stretch in zip(self._stretches, factors, strict=True):
            for factor in stretch if batch == 0 else ():
                starts = normalised(starts @ factor.T)
        followed, mixed = starts[:, stages]
        both = np.minimum(followed, mixed) > 1e-250
        self.remembers_start = bool(
            both.any() and np.ptp(np.log(followed[both] / mixed[both])) > 0.1
        )
        self._other_cohorts = bool(mixed[followed == 0].any())

    def _repeating(
        self, factors: list[Sequence[Array]], product: Array, stages: list[int]
    ) -> tuple[Array, Array]:
        """The w and v that an observed sequence returns to each time it repeats."""
        for stretch in factors:
            for factor in stretch:
                product = normalised((factor @ product).ravel()).reshape(product.shape)
        if not (
            components := [c for c in looped_components([product])[0] if c.stages[0] in stages]
        ):
            raise Vanished
        fastest = max(components, key=lambda component: component.root)
        tied = [c for c in components if c.root >= fastest.root * (1 - TIE)]
        # Cohorts that the sequence keeps apart can tie; the caller is told that one was followed.
        self.tied_cohorts = len(tied) > 1
        right, left = full_vectors(product, tied[0], tied[1:])
        return normalised(right), normalised(left)

    def _accumulate(self, matrices: Array, stages: list[int]) -> None:
        rights, left = self._boundaries(matrices, stages)
        lengths = np.diff(self._edges)[1:-1]
        batches, logs = len(lengths), np.zeros(len(lengths))
        drawn = np.zeros((batches, len(matrices)))
        for phase in self.phases:
            phase.start(lengths.tolist())
        for (batch, start, stop), right in zip(self._stretches[::-1], rights[::-1], strict=True):
            if batch == 0:
                break
            years = self._years[start:stop]
            stretch = Stretch(matrices, years)
            v = stretch.backward(left)
            left = normalised(v[0] @ matrices[years[0]])
            if batch <= batches:
                w = stretch.forward(right)
                sums = _sensitivity_sums(matrices, years, w, v)
                logs[batch - 1] += _log_growth(matrices, years, w)
                for phase in self.phases:
                    phase.add(batch - 1, sums, years, w, v)
                drawn[batch - 1] += np.bincount(years, minlength=len(matrices))
            self._report("Summing elasticities", len(self._years) - start)
        self._report("Summing elasticities", len(self._years))
        self.log_growth_rate = float(logs.sum() / self.steps)
        self.batch_logs = logs / lengths
        self.drawn, self.batch_drawn = drawn.sum(axis=0) / self.steps, drawn / lengths[:, None]
        self.batch_slopes = np.sum([phase.batch_slopes for phase in self.phases], axis=0)

    @property
    def inside(self) -> Mask:
        """The stages of the chosen component, at the start of the year."""
        return np.isin(np.arange(self.matrices.shape[1]), self.chosen.stages)

    @property
    def cohort_links(self) -> list[Mask]:
        """Per phase, the arcs that would lead out of the cohort that was followed."""
        if not (self.tied_cohorts or self._other_cohorts):
            return [np.zeros(phase.rates.shape[1:], bool) for phase in self.phases]
        arcs = [phase.support(self.inside, self._model.probabilities > 0) for phase in self.phases]
        return [
            np.outer(used.any(axis=1), used.any(axis=0)) & ~phase.by_environment.any(axis=0)
            for phase, used in zip(self.phases, arcs, strict=True)
        ]

    def _death(self, matrices: Array) -> int | None:
        return death(matrices > 0, self._years, repeating=self._model.sequence is not None)

    def _refuse_extinction(self) -> None:
        if (step := self._death(self.matrices)) is not None:
            last = self._years.take(range(max(0, step - 9), step + 1), mode="wrap")
            names = ending(self._model, last.tolist())
            raise ExtinctionError(
                f"The population dies out after {count(step + 1, 'step')}, ending with {names}: "
                "no stage is left alive, so λs is 0 and there are no elasticities. Check those "
                "matrices for missing survival, such as that of a seed bank."
            ) from None


def _cut(edges: list[int], length: int) -> Iterator[tuple[int, int, int]]:
    for batch, (first, last) in enumerate(pairwise(edges)):
        for start in range(first, last, length):
            yield batch, start, min(start + length, last)


def _log_growth(matrices: Array, years: Years, w: Array) -> float:
    return float(np.log(np.einsum("kj,kj->k", matrices.sum(axis=1).take(years, 0), w)).sum())


def _sensitivity_sums(matrices: Array, years: Years, w: Array, v: Array) -> Array:
    sums = np.zeros_like(matrices)
    for year in np.flatnonzero(np.bincount(years)):
        steps = np.flatnonzero(years == year)
        right, left = w.take(steps, 0), v.take(steps, 0)
        growth = np.einsum("kj,kj->k", left @ matrices[year], right)
        if not growth.min() > 1e-280:
            raise Vanished
        sums[year] = left.T @ (right / growth[:, None])
    return sums
