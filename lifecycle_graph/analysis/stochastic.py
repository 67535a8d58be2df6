"""The analysis of a stochastic model, and how it differs from that of its mean matrix."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Unpack

import numpy as np

from ..document.blocks import Advice, Block, Column, estimate
from ..document.document import Table
from ..document.json import finite
from ..elasticity.components import Component
from ..elasticity.deterministic import Solution, solve
from ..elasticity.doubts import doubts
from ..elasticity.stochastic import Simulation
from ..errors import OptionError, TiedComponentsError
from ..flow.balance import balanced
from ..flow.conservation import TOLERANCE, Conservation, conservation
from ..flow.flow import Flow
from ..loops.lives import Lineage
from ..loops.loop import Loop
from ..loops.options import LoopDetailKeywords, LoopOptions
from ..models import BaseModel, StochasticModel
from ..models.matrix import KINDS
from ..numerics.standard_error import standard_error
from ..text.lists import listing
from ..text.numbers import ERROR_KEY, number, share, with_error
from ..text.option_names import option
from ..values.immutable import ReadOnlyDict
from ..values.options import spelled_out
from ..values.types import Array, Progress
from .decomposition import Decomposition
from .deterministic import Analysis, Parameter
from .loop_tables import LoopColumn, loop_table
from .stochastic_phase import StochasticPhase
from .worked import MOST_ARCS

_RANKS_COMPARED = 10
_TOLD_FROM_ONE = 4
"""By this many simulation errors; with fewer, one seed in thousands would give a false trend."""
_ROUGH, _ROUGH_RELATIVE = 0.01, 0.03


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

    _phase_arrays = (
        *Analysis._phase_arrays,
        "elasticity_error",
        "sensitivity_error",
        "elasticity_to_mean",
        "elasticity_to_mean_error",
        "elasticity_to_variance",
        "elasticity_to_variance_error",
        "stable_distribution_error",
        "reproductive_value_error",
    )
    _phase_type = StochasticPhase
    model: StochasticModel
    phases: tuple[StochasticPhase, ...]
    log_growth_rate_error: float
    steps: int
    seed: int | None
    _run: Simulation
    _mean_model: BaseModel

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
            _components=run.components,
            _chosen=run.chosen,
            _elasticity=[phase.mean(phase.batch_elasticity) for phase in run.phases],
            _options=options,
            _progress=progress,
            _mean_model=model.mean(),
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the run."""
        found = tuple(doubts(self.model, self._run))
        if found or not (rough := [name for name, is_rough in self._precision() if is_rough]):
            return found
        return (
            f"The run has not settled for {listing(dict.fromkeys(rough))}: see their "
            f"simulation errors. Run more steps ({option('steps')}). Some never settle, if rare "
            "years dominate them.",
        )

    def _precision(self) -> Iterator[tuple[str, bool]]:
        """Whether each kind of number is rough. `doubts` holds E^S to a stricter standard."""
        yield "log λs", self.log_growth_rate_error > _ROUGH
        for phase in self.phases:
            for name, key in (("E^Sμ", "elasticity_to_mean"), ("E^Sσ", "elasticity_to_variance")):
                scale = np.maximum(1, abs(getattr(phase, key)))
                yield name, bool((phase._error(key) > _ROUGH * scale).any())
            # The sensitivity of an arc that the model lacks may never settle, and is seldom read.
            relative = {
                "sensitivities": ("sensitivity", phase.rates > 0),
                "reproductive values": ("reproductive_value", ...),
                "the stage distribution": ("stable_distribution", ...),
            }
            for name, (key, cells) in relative.items():
                yield (
                    name,
                    phase._error(key)[cells].max()
                    > _ROUGH_RELATIVE * getattr(phase, key)[cells].max(),
                )
        for name, parameter in self.parameters.items():
            yield name, (parameter.standard_error or 0) > _ROUGH * max(1, abs(parameter.elasticity))
        if time := self.generation_time:
            yield "the generation time", (self.generation_time_error or 0) > _ROUGH_RELATIVE * time

    @property
    def growth_rate_error(self) -> float:
        return self.growth_rate * self.log_growth_rate_error

    @property
    def generation_time_error(self) -> float | None:
        if (time := self.generation_time) is None or time == math.inf:
            return None
        kinds = [phase.batch_kinds for phase in self._run.phases]
        births = np.sum([(k["fecundity"] + k["clonal"]).sum(axis=(1, 2)) for k in kinds], axis=0)
        return time**2 * float(standard_error(births))

    @cached_property
    def conservation(self) -> Conservation:
        batches = [phase.batch_elasticity.sum(axis=1) for phase in self._run.phases]
        errors = standard_error(np.hstack(batches))
        return conservation(self.names, self._elasticity, self._allowed_imbalance, errors)

    @cached_property
    def _flow(self) -> Flow:
        """Balanced, since the ends of a finite run leave up to 1 / steps over at a node."""
        possible = self.model.probabilities > 0
        support = [phase.support(self._run.inside, possible) for phase in self._run.phases]
        flow = balanced(Flow(self.names, self._elasticity, support, self._kinds))
        scale = flow.values.sum() / flow.period
        return Flow(self.names, [m / scale for m in flow.elasticity], support, self._kinds)

    @property
    def _allowed_imbalance(self) -> float:
        return TOLERANCE + (1 / self.steps if self.model.sequence is None else 0)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        floor = 1e-200 * self.model.probabilities[:, None, None]
        return {
            kind: [
                ((p.by_environment + floor) * p.parts[kind]).sum(axis=0) for p in self._run.phases
            ]
            for kind in self._parts()
        }

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        means = self._mean_model.matrices
        return {kind: [m.parts[kind] for m in means] for kind in KINDS if self.model.is_split}

    def _phase_batches(self, phase: int) -> tuple[Array, Mapping[str, Array]]:
        return self._run.phases[phase].batch_elasticity, self._run.phases[phase].batch_kinds

    @cached_property
    def _lineage(self) -> Lineage:
        return self.mean._lineage

    @property
    def _traits(self) -> Solution | None:
        return None

    def _by_whole_cycle(self) -> Analysis:
        return self.mean._by_whole_cycle() if self.names.periodic else self

    def _rates(self, phase: int) -> Array:
        return self._mean_model.matrices[phase].rates

    def _sensitivity(self, phase: int) -> Array:
        return np.asarray(self.growth_rate * self._run.phases[phase].by_environment.sum(axis=0))

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        sums = self._run.phases[phase]
        return sums.mean(sums.batch_right), sums.mean(sums.batch_left)

    @property
    def _symbol(self) -> str:
        return "λs"

    def _growth_of(self, component: Component) -> str:
        return f"λs near {number(component.root, 2)}"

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
        batches = self._run.batch_slopes
        slopes = self._run.phases[0].mean(batches).tolist()
        errors = standard_error(batches).tolist()
        rows = zip(self.model.parameters.items(), slopes, errors, strict=True)
        return ReadOnlyDict(
            {n: Parameter(x, self.growth_rate * s, x * s, abs(x) * e) for (n, x), s, e in rows}
        )

    def _sensitivity_errors(self) -> Mapping[str, float]:
        run = self._run
        batches = run.batch_slopes + run.batch_logs[:, None] * run.batch_slopes.mean(axis=0)
        errors = (self.growth_rate * standard_error(batches)).tolist()
        return dict(zip(self.model.parameters, errors, strict=True))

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
        """Pairs among the ten largest loops that swap rank, by over two simulation errors."""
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
            "growth_rate_error": finite(self.growth_rate_error),
            "generation_time_error": self.generation_time_error,
            "steps": self.steps,
            "seed": self.seed,
            "mean_matrix": {
                "growth_rate": finite(mean.growth_rate),
                **mean._trait_facts(),
                "elasticity": mean.phases[0].elasticity.tolist(),
                "phases": [{"elasticity": phase.elasticity.tolist()} for phase in mean.phases],
                **mean.loops.to_dict(top),
                "notes": list(mean.loops.notes),
            },
            "reversals": [
                {"rises": rises.to_dict()["path"], "falls": falls.to_dict()["path"]}
                for rises, falls in self.reversals
            ],
        }

    def _formulas(self, phase: int, row: int, column: int) -> list[str]:
        return [year[phase].formula(row, column) for year in self.model.years]

    def _warnings(self) -> tuple[str, ...]:
        return (*self.model.warnings, *self.warnings)

    def _model_notes(self) -> Iterator[str]:
        yield from super()._model_notes()
        if (
            max((loop.standard_error or 0 for loop in self.loops[:_RANKS_COMPARED]), default=0)
            > _ROUGH
        ):
            yield Advice(
                "The loops' shares have not settled.", f"Run more steps ({option('steps')})."
            )

    def _verdict(self, slack: str = "", excuse: str = "") -> str:
        if self.seed is not None:
            excuse = f"; the ends of the run can leave {number(1 / self.steps, 2)}"
        return super()._verdict(slack, excuse)

    def _trend(self) -> str:
        error = self.log_growth_rate_error
        if error > 1e-13 and abs(self.log_growth_rate) < _TOLD_FROM_ONE * error:
            return "this run cannot tell it from 1, so not whether the population grows or declines"
        return super()._trend()

    def _growth_lines(self) -> Iterator[str]:
        yield from super()._growth_lines()
        run = f"{self.steps:,} steps, seed {self.seed}"
        if self.seed is None:
            run = f"the {self.steps:,} observed years, repeated"
        yield f"{self._log_text()} ({run})."
        if self.seed is not None:
            yield ERROR_KEY
        yield (
            f"The mean {'model' if self.names.periodic else 'matrix'} has "
            f"{self.mean._growth_text()}."
        )

    def _trait_lines(self) -> Iterator[str]:
        return (
            f"In the mean model: {line[0].lower()}{line[1:]}" for line in self.mean._trait_lines()
        )

    def _log_text(self) -> str:
        return "log λs = " + with_error(
            self.log_growth_rate, self.log_growth_rate_error, "{:.5f}".format
        )

    def _solution_notes(self) -> Iterator[str]:
        if any(links.any() for links in self._run.cohort_links):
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
        flow = self._flow

        def cells(quantity: str) -> list[float | None]:
            values = flow.per_arc([getattr(phase, quantity) for phase in self.phases])
            errors = flow.per_arc([phase._error(quantity) for phase in self.phases])
            return list(map(estimate, values[order[:top]].tolist(), errors[order[:top]]))

        order = np.argsort(-flow.per_arc(self._elasticity), kind="stable")
        in_mean = flow.per_arc([phase.elasticity for phase in self.mean.phases])[order[:top]]
        headings = {
            "elasticity": "E^S",
            "elasticity_to_mean": "E^Sμ",
            "elasticity_to_variance": "E^Sσ",
        }
        columns = [Column("arc", "Arc"), *(Column(*pair, share) for pair in headings.items())]
        columns.append(Column("mean_matrix_elasticity", "Mean matrix", share))
        names = map(flow.arc_name, order[:top])
        rows = list(zip(names, *map(cells, headings), in_mean.tolist(), strict=True))
        which = f"The {top} largest of {len(order):,} arcs" if top < len(order) else "Arcs"
        caption = (
            f"{which}, with E^S split into the effects of the mean (E^Sμ) and the variation (E^Sσ):"
        )
        return Table(columns, rows, caption)

    def _after_loops(self, top: int) -> Iterator[Block]:
        if top:
            yield self._arc_table(top)
        yield from super()._after_loops(top)

    def _tabs(self) -> dict[str, list[Block]]:
        loops = loop_table(self.loops[:30], "The largest loops:", self._beside_loops())
        return {**super()._tabs(), "Stochastic and mean": [loops, self._arc_table(60)]}

    def _how_it_grows(self) -> str:
        return (
            f"Project the population through {self.steps:,} years. The mean log of its yearly "
            f"growth is {self._log_text()}, so {self._growth_per_step()}. The stage "
            "distribution w and the reproductive values v change every year; here are their "
            f"averages. {ERROR_KEY}"
        )

    def _worked_elasticities(self) -> Iterator[Block]:
        yield (
            "Each year, an arc from j to i carries the share v[i] × rate × w[j] of the sum of that "
            "product over all arcs. Its stochastic elasticity E^S is that share's mean."
        )
        yield self._arc_table(MOST_ARCS)
