"""The analysis of a constant or periodic model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, NamedTuple

import numpy as np

from .._types import Array, Progress, ReadOnlyDict
from ..document.blocks import Block, Column
from ..document.document import Table
from ..document.json import finite
from ..elasticity.components import Component, describe_components
from ..elasticity.deterministic import Solution
from ..flow.flow import Flow
from ..loops.options import LoopOptions
from ..models import BaseModel
from ..models.matrix import KINDS
from ..wording import count, listing, number, percent, quoted
from .phase import Phase
from .result import Result
from .worked import MOST_ARCS, MOST_ROWS, shortened

_NEAR_TIE = 1e-6
_MOST_PHASES_WORKED = 4


class Parameter(NamedTuple):
    """How λ responds to one vital rate.

    Attributes
    ----------
    value : float
        The parameter's value, x.
    sensitivity : float
        ∂λ/∂x.
    elasticity : float
        ∂ log λ / ∂ log x. These can be negative, and need not sum to 1.
    standard_error : float or None
        The simulation error of the elasticity, in a stochastic model.
    """

    value: float
    sensitivity: float
    elasticity: float
    standard_error: float | None = None


class Analysis(Result):
    """The growth rate, elasticities and loops of a model, as `analyse` returns them.

    Attributes
    ----------
    model : BaseModel
        What was analysed.
    growth_rate : float
        λ: what the population is multiplied by in each time step or, with seasons, whole cycle.
    log_growth_rate : float
        Its natural logarithm, which holds even where λ is beyond floating point.

    References
    ----------
    Caswell & Trevisan (1994), Ecology 75:1299, eqs. 6 and 7.
    """

    _symbol: ClassVar[str] = "λ"
    _phase_arrays: ClassVar[tuple[str, ...]] = (
        "elasticity",
        "rates",
        "sensitivity",
        "stable_distribution",
        "reproductive_value",
    )
    model: BaseModel
    growth_rate: float
    log_growth_rate: float
    _solution: Solution
    _rivals: list[Component]

    def __init__(
        self, model: BaseModel, solution: Solution, options: LoopOptions, progress: Progress | None
    ) -> None:
        self._set(
            model=model,
            _source=model,
            growth_rate=solution.growth_rate,
            log_growth_rate=solution.log_growth_rate,
            _solution=solution,
            _rivals=solution.rivals,
            _elasticity=solution.elasticity,
            _options=options,
            _progress=progress,
        )

    @cached_property
    def _flow(self) -> Flow:
        return Flow(self.names, self._elasticity, self._solution.support, self._kinds)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        return self._parts()

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        if not self.model.is_split:
            return {}
        return {kind: [matrix.parts[kind] for matrix in self.model.matrices] for kind in KINDS}

    def _rates(self, phase: int) -> Array:
        return self.model.matrices[phase].rates

    def _sensitivity(self, phase: int) -> Array:
        slopes = self._solution.log_sensitivity(phase)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.where(slopes > 0, self.growth_rate * slopes, 0.0)

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        rights, lefts = self._solution.vectors
        return rights[phase], lefts[phase]

    def _arc_attributes(self) -> dict[str, Sequence[Array]]:
        return {
            "rate": [phase.rates for phase in self.phases],
            "sensitivity": [phase.sensitivity for phase in self.phases],
            "elasticity": self._elasticity,
            **self._parts(),
        }

    @property
    def generation_time(self) -> float | None:
        """1 / the summed elasticity of sexual and clonal reproduction, in whole cycles.

        None if the model is not split; infinite if no loop that sets λ includes reproduction.
        """
        if not self._kinds:
            return None
        births = sum(sums["fecundity"] + sums["clonal"] for sums in (p.sums for p in self.phases))
        return 1 / births if births else math.inf

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        """The sensitivity and elasticity of λ to each parameter of the formulas."""
        values = self.model.parameters
        slopes = dict.fromkeys(values, 0.0)
        for phase, matrix in enumerate(self.model.matrices if values else ()):
            by_entry = self._solution.log_sensitivity(phase)
            for name in values:
                slopes[name] += float((matrix.derivative(values, name) * by_entry).sum())
        return ReadOnlyDict(
            {
                n: Parameter(x, self.growth_rate * slopes[n], x * slopes[n])
                for n, x in values.items()
            }
        )

    def _formulas(self, phase: int, row: int, column: int) -> list[str]:
        return [self.model.matrices[phase].formula(row, column)]

    def _growth_text(self) -> str:
        rate = self.growth_rate
        if not 1e-300 < rate < math.inf:
            return f"{self._symbol} = exp({self.log_growth_rate:.4f})"
        return f"{self._symbol} = {f'{rate:.4f}' if 0.1 <= rate < 1e4 else number(rate, 5)}"

    @property
    def _step(self) -> str:
        return "whole cycle" if self.names.periodic else "time step"

    def _growth_lines(self) -> Iterator[str]:
        change = self.growth_rate - 1
        trend = (
            f"{'grows' if change > 0 else 'declines'} by {percent(abs(change))} per {self._step}"
        )
        if abs(change) < 1e-12:
            trend = "is stationary"
        elif change > 1:
            trend = f"multiplies by that each {self._step}"
        yield f"Growth rate {self._growth_text()}: the population {trend}."

    def _headline(self) -> Iterator[str]:
        yield from self._growth_lines()
        if (time := self.generation_time) is not None:
            none = "none, as the loops that set λ hold no reproduction"
            yield (
                f"Generation time: {f'{number(time, 3)} {self._step}s' if time < 1e300 else none}."
            )
        yield from super()._headline()

    def _model_notes(self) -> Iterator[str]:
        flow = self._flow
        if self._rivals:
            yield (
                "These results are for the chosen part alone: it leaves out "
                f"{describe_components(self._rivals, self.model)}, which would grow as fast or "
                "faster."
            )
        elif idle := sorted(set(range(flow.size)) - set(flow.active)):
            stages = quoted(self.names.node(flow.nodes[node]) for node in idle)
            yield (
                f"The life cycle is reducible: {stages} {'is' if len(idle) == 1 else 'are'} "
                "outside the part that sets λ, so the arcs there have no elasticity."
            )
        if (length := flow.common_length // flow.period) > 1:
            yield (
                f"Every loop lasts a multiple of {length} {self._step}s, so the population cycles "
                "for ever instead of settling to the stable distribution; λ is its average growth."
            )
        if not 1e-300 < self.growth_rate < math.inf:
            yield (
                "λ and its sensitivities are beyond the range of floating point; log λ and the "
                "elasticities are not affected."
            )
        yield from self._solution_notes()

    def _solution_notes(self) -> Iterator[str]:
        if (gap := self._solution.chosen.gap) < _NEAR_TIE:
            yield (
                "Parts of the life cycle are barely linked and grow almost equally fast. Changing "
                f"a rate by about {number(gap, 1)} of itself could move much of the elasticity "
                "from one part to another."
            )

    def _facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = {
            "kind": self.model.kind,
            "growth_rate": finite(self.growth_rate),
            "log_growth_rate": self.log_growth_rate,
            "generation_time": finite(self.generation_time),
            "warnings": list(self._warnings()),
        }
        if self.parameters:
            facts["parameters"] = {
                name: {key: finite(v) for key, v in parameter._asdict().items() if v is not None}
                for name, parameter in self.parameters.items()
            }
        return facts

    def _phase_tables(self, phase: Phase) -> list[Table]:
        caption = "Mean rates:" if self.model.has_random_years else "Rates:"
        return [phase.table(), *phase._model_tables(caption)]

    def _parameter_tables(self) -> list[Table]:
        error_heading = "s.e." if self.model.has_random_years else ""
        columns = [
            Column("parameter", "Parameter"),
            Column("value", "Value", number),
            Column("sensitivity", "Sensitivity", number),
            Column("elasticity", "Elasticity", number),
            Column("standard_error", error_heading, partial(number, digits=2)),
        ]
        rows = [[name, *parameter] for name, parameter in self.parameters.items()]
        caption = "Vital rates (these elasticities need not sum to 1):"
        return [Table(columns, rows, caption)] if rows else []

    def _after_loops(self, top: int) -> Iterator[Block]:
        yield from self._parameter_tables()

    def _tabs(self) -> dict[str, list[Block]]:
        tabs = super()._tabs()
        tabs["Matrices"] += self._parameter_tables()
        return tabs

    def _worked_steps(self) -> dict[str, Iterator[Block]]:
        return {
            "Growth rate, w and v": self._worked_growth(),
            "Elasticities": self._worked_elasticities(),
        }

    def _how_it_grows(self) -> str:
        matrix = "the matrix"
        if self.names.periodic:
            matrix = f"the product of the phases ({listing(self.names.phases, 6, 'then')})"
        return (
            f"The growth rate is the dominant eigenvalue of {matrix}: {self._growth_text()}. Its "
            "right eigenvector w is the stable stage distribution. Its left eigenvector v gives "
            "the reproductive values: what one individual of each stage adds to future numbers."
        )

    def _worked_growth(self) -> Iterator[Block]:
        yield self._how_it_grows()
        for phase in self.phases[:_MOST_PHASES_WORKED]:
            table = phase._vector_table(f"At the start of {phase.name}:" if phase.name else "")
            yield from shortened(table, MOST_ROWS, "stage")
        if (more := len(self.phases) - _MOST_PHASES_WORKED) > 0:
            yield f"{count(more, 'more phase')} follow in the same way."

    def _worked_elasticities(self) -> Iterator[Block]:
        flow = self._flow
        order = np.argsort(-flow.values, kind="stable").tolist()
        rates = flow.per_arc([phase.rates for phase in self.phases]).tolist()
        slopes = flow.per_arc([phase.sensitivity for phase in self.phases]).tolist()
        first = order[0]
        yield (
            "The sensitivity of an arc from j to i, the change in λ per unit change in its rate, "
            "is proportional to v[i] × w[j]. Its elasticity is the proportional change: rate × "
            f"sensitivity / λ. For {flow.arc_name(first)} that is {number(rates[first])} × "
            f"{number(slopes[first])} / {number(self.growth_rate, 5)} = "
            f"{number(flow.values[first])}. The "
            f"elasticities{' of each phase' if flow.period > 1 else ''} sum to 1."
        )
        headings = ("Rate", "Sensitivity", "Elasticity")
        columns = [Column("arc", "Arc"), *(Column(h.lower(), h, number) for h in headings)]
        rows = [[flow.arc_name(a), rates[a], slopes[a], flow.values.item(a)] for a in order]
        yield from shortened(Table(columns, rows, "Largest first:"), MOST_ARCS, "arc")

    def __repr__(self) -> str:
        title = f" of {self.title!r}" if self.title else ""
        return f"<{type(self).__name__}{title}: {self.model.size}, λ = {self.growth_rate:.5g}>"
