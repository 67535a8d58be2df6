"""The analysis of a stochastic model, and how it differs from that of its mean matrix."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Unpack

import numpy as np

from .._types import Array, Progress, ReadOnlyDict
from ..document.blocks import Block, Column
from ..document.document import Table
from ..document.json import finite
from ..elasticity.deterministic import solve
from ..elasticity.doubts import doubts
from ..elasticity.stochastic import Simulation, standard_error
from ..errors import OptionError, TiedComponentsError
from ..flow.balance import balanced
from ..flow.conservation import TOLERANCE
from ..flow.flow import Flow
from ..keywords import spelled_out
from ..loops.loop import Loop
from ..loops.options import LoopDetailKeywords, LoopOptions
from ..models import Model, StochasticModel
from ..models.matrix import KINDS
from ..wording import number, share
from .decomposition import Decomposition
from .deterministic import Analysis, Parameter
from .loop_tables import LoopColumn, error_text, loop_table
from .stochastic_phase import StochasticPhase
from .worked import MOST_ARCS

_RANKS_COMPARED = 10


class Reversal(NamedTuple):
    """`rises` is the smaller loop in the mean matrix, but the larger in the stochastic model."""

    rises: Loop
    falls: Loop


class StochasticAnalysis(Analysis):
    """The analysis of a model in random years, beside that of its mean matrix.

    `growth_rate` is the stochastic growth rate λs, and the loops are those of the stochastic
    elasticity E^S.

    Attributes
    ----------
    model : StochasticModel
        What was analysed.
    phases : tuple of StochasticPhase
        E^S, its parts E^Sμ and E^Sσ, and their simulation errors.
    log_growth_rate_error : float
        The simulation error of log λs.
    steps : int
        The length of the run.
    seed : int or None
        None for an observed sequence, where nothing is drawn.

    References
    ----------
    Tuljapurkar (1990), Population Dynamics in Variable Environments.
    """

    _symbol = "λs"
    _phase_arrays = (
        *Analysis._phase_arrays,
        "elasticity_error",
        "sensitivity_error",
        "elasticity_to_mean",
        "elasticity_to_mean_error",
        "elasticity_to_variance",
        "elasticity_to_variance_error",
    )
    _phase_type = StochasticPhase
    model: StochasticModel
    phases: tuple[StochasticPhase, ...]
    log_growth_rate_error: float
    steps: int
    seed: int | None
    _run: Simulation
    _mean_model: Model

    def __init__(
        self,
        model: StochasticModel,
        run: Simulation,
        seed: int,
        options: LoopOptions,
        progress: Progress | None,
    ) -> None:
        self._set(
            model=model,
            _source=model,
            growth_rate=math.exp(run.log_growth_rate),
            log_growth_rate=run.log_growth_rate,
            log_growth_rate_error=float(standard_error(run.batch_logs)),
            steps=run.steps,
            seed=int(seed) if model.sequence is None else None,
            _run=run,
            _rivals=run.rivals,
            _elasticity=[run.elasticity],
            _options=options,
            _progress=progress,
            _mean_model=model.mean(),
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the run."""
        return tuple(doubts(self.model, self._run))

    @cached_property
    def _flow(self) -> Flow:
        """Balanced, since the ends of a finite run leave up to 1 / steps over at a node."""
        inside = np.isin(np.arange(len(self.model.stages)), self._run.chosen.stages)
        support = (self._rates(0) > 0) & inside & inside[:, None]
        flow = balanced(Flow(self.names, self._elasticity, [support], self._kinds))
        return Flow(self.names, [flow.elasticity[0] / flow.values.sum()], [support], self._kinds)

    @property
    def _allowed_imbalance(self) -> float:
        return TOLERANCE + (1 / self.steps if self.model.sequence is None else 0)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        weights = self._run.by_environment + 1e-200 * self.model.probabilities[:, None, None]
        parts = super()._parts()
        return {kind: [(weights * np.array(part)).sum(axis=0)] for kind, part in parts.items()}

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        mean = self._mean_model.matrices[0]
        return {kind: [mean.parts[kind]] for kind in KINDS} if mean.parts else {}

    @property
    def _batches(self) -> Array:
        return self._run.batch_elasticity[:, self._flow.heads, self._flow.tails]

    def _rates(self, phase: int) -> Array:
        return self._mean_model.rates

    def _sensitivity(self, phase: int) -> Array:
        return np.asarray(self.growth_rate * self._run.by_environment.sum(axis=0))

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        return self._run.right, self._run.left

    @spelled_out(LoopOptions, without=["method"])
    def decompose(
        self,
        method: str = "canonical",
        *,
        of: str = "elasticity",
        **options: Unpack[LoopDetailKeywords],
    ) -> Decomposition:
        """The loops of E^S by another method, without running the model again.

        Parameters
        ----------
        method : {"canonical", "shortest-first", "widest-first", "spanning-tree"}
            How to split the flow.
        of : str
            Only "elasticity" has loops. Any other is refused, with the reason.
        **options

        Returns
        -------
        Decomposition
        """
        if of != "elasticity":
            raise OptionError(
                "Only E^S has loops. E^Sμ and E^Sσ are not conserved: what flows into a stage is "
                "not what flows out, so no set of loops adds up to them, and E^Sσ can be negative. "
                "Read them arc by arc, or compare the loops of E^S with those of the mean matrix."
            )
        return super().decompose(method, **options)

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        slopes = self._run.parameter_slopes.tolist()
        errors = standard_error(self._run.batch_slopes).tolist()
        rows = zip(self.model.parameters.items(), slopes, errors, strict=True)
        return ReadOnlyDict(
            {n: Parameter(x, self.growth_rate * s, x * s, abs(x) * e) for (n, x), s, e in rows}
        )

    @cached_property
    def mean(self) -> Analysis:
        """The analysis of the mean matrix. Where a part had to be chosen, it is the same part."""
        model, stage = self._mean_model, self._run.chosen.stages[0]
        try:
            solution = solve(model, stage if self._rivals else None)
        except TiedComponentsError:
            solution = solve(model, stage)
        return Analysis(model, solution, replace(self._options, bounds=False), self._progress)

    @cached_property
    def reversals(self) -> tuple[Reversal, ...]:
        """Pairs among the ten largest loops that swap rank, by over two standard errors."""
        in_mean = self.mean.loops.shares()
        leading = [loop for loop in self.loops[:_RANKS_COMPARED] if loop.path in in_mean]
        return tuple(
            Reversal(first, second)
            for rank, first in enumerate(leading)
            for second in leading[rank + 1 :]
            if in_mean[first.path] < in_mean[second.path] - 1e-9
            and first.elasticity - second.elasticity
            > 2 * ((first.standard_error or 0) + (second.standard_error or 0)) + 1e-9
        )

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        mean = self.mean
        return {
            **super().to_dict(top),
            "log_growth_rate_error": self.log_growth_rate_error,
            "steps": self.steps,
            "seed": self.seed,
            "mean_matrix": {
                "growth_rate": finite(mean.growth_rate),
                "elasticity": mean.phases[0].elasticity.tolist(),
                **mean.loops.to_dict(top),
                "notes": list(mean.loops.notes),
            },
            "reversals": [
                {"rises": rises.to_dict()["path"], "falls": falls.to_dict()["path"]}
                for rises, falls in self.reversals
            ],
        }

    def _formulas(self, phase: int, row: int, column: int) -> list[str]:
        return [matrix.formula(row, column) for matrix in self.model.matrices]

    def _warnings(self) -> tuple[str, ...]:
        return (*self.model.warnings, *self.warnings)

    def _verdict(self, slack: str = "", excuse: str = "") -> str:
        if self.seed is not None:
            excuse = f"; the ends of the run can leave {number(1 / self.steps, 2)}"
        return super()._verdict(slack, excuse)

    def _growth_lines(self) -> Iterator[str]:
        yield from super()._growth_lines()
        run = f"over the {self.steps:,} observed years, repeated"
        if self.seed is not None:
            error = number(round(self.log_growth_rate_error, 12), 2)
            run = f"± {error} (s.e.; {self.steps:,} steps, seed {self.seed})"
        yield f"log λs = {self.log_growth_rate:.5f} {run}."
        yield f"The mean matrix has {self.mean._growth_text()}."

    def _solution_notes(self) -> Iterator[str]:
        if self._run.cohort_links.any():
            yield (
                "Cohorts never mix, so the run follows one. An arc that would link cohorts shows a "
                "sensitivity of 0, though it would change λs."
            )
        for rises, falls in self.reversals[:3]:
            yield (
                f"Rank reversal: {rises.short_name} outranks {falls.short_name} here, but not in "
                "the mean matrix."
            )
        if len(self.reversals) > 3:
            yield f"Further reversals among the leading loops: {len(self.reversals) - 3}."

    def _beside_loops(self) -> list[LoopColumn]:
        shares = self.mean.loops.shares()
        absent = 0.0 if self.mean.loops.complete else None
        column = Column("mean_matrix_elasticity", "Mean matrix", share)
        return [(column, lambda loop: None if loop.against else shares.get(loop.path, absent))]

    def _arc_table(self, top: int) -> Table:
        phase, flow = self.phases[0], self._flow
        matrices = {
            Column("elasticity", "E^S", share): phase.elasticity,
            Column("standard_error", "s.e.", error_text): phase.elasticity_error,
            Column("elasticity_to_mean", "E^Sμ", share): phase.elasticity_to_mean,
            Column("elasticity_to_variance", "E^Sσ", share): phase.elasticity_to_variance,
            Column("mean_matrix_elasticity", "Mean matrix", share): self.mean.phases[0].elasticity,
        }
        values = np.column_stack([flow.per_arc([matrix]) for matrix in matrices.values()])
        order = np.argsort(-values[:, 0], kind="stable").tolist()
        rows = [[flow.arc_name(arc), *values[arc].tolist()] for arc in order[:top]]
        which = f"The {top} largest of {len(order):,} arcs" if top < len(order) else "Arcs"
        caption = (
            f"{which}, with E^S split into the effects of the mean (E^Sμ) and the variation (E^Sσ):"
        )
        return Table([Column("arc", "Arc"), *matrices], rows, caption)

    def _after_loops(self, top: int) -> Iterator[Block]:
        yield self._arc_table(top)
        yield from super()._after_loops(top)

    def _tabs(self) -> dict[str, list[Block]]:
        loops = loop_table(self.loops[:30], "The largest loops:", self._beside_loops())
        return {**super()._tabs(), "Stochastic and mean": [loops, self._arc_table(60)]}

    def _how_it_grows(self) -> str:
        return (
            f"Project the population through {self.steps:,} years. The mean log of its yearly "
            f"growth is log λs = {self.log_growth_rate:.4f}, so {self._growth_text()}. The stage "
            "distribution w and the reproductive values v change every year; here are their "
            "averages."
        )

    def _worked_elasticities(self) -> Iterator[Block]:
        yield (
            "Each year, an arc from j to i carries the share v[i] × rate × w[j] of the sum of that "
            "product over all arcs. Its stochastic elasticity E^S is that share's mean."
        )
        yield self._arc_table(MOST_ARCS)
