"""The analysis of a constant or periodic model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..document.blocks import Advice, Block, Column, estimate
from ..document.document import Table
from ..document.json import finite
from ..elasticity.components import Component, breeds, describe_components
from ..elasticity.deterministic import Solution, solve
from ..flow.flow import Flow
from ..flow.merging import merging_of
from ..loops.options import DEFAULTS, LoopOptions
from ..models import BaseModel, PeriodicModel
from ..models.matrix import KINDS
from ..models.step import DATABASE_COLUMN
from ..text.lists import count, listing, quoted
from ..text.numbers import number, percent, supported, with_error
from ..text.option_names import option
from ..values.immutable import ReadOnlyDict
from ..values.types import Array, Progress
from .life_history import LifeHistory
from .live_data import live_data
from .merged import Merged
from .overview import overview
from .phase import Phase
from .worked import MOST_ARCS, MOST_ROWS, shortened

_NEAR_TIE = 1e-6
_MOST_PHASES_WORKED = 4
GENERATION_TIME = "mean age of parents"


def rate_text(rate: float) -> str:
    return f"{rate:.4f}" if 0.1 <= rate < 1e4 else number(rate, 5)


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


class Analysis(LifeHistory):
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

    _phase_arrays: tuple[str, ...] = (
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
    _chosen: Component
    _components: list[Component]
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
            _chosen=solution.chosen,
            _components=solution.components,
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

        That is the mean age of parents at the stable distribution, not log R₀ / log λ. It is
        None if the model is not split, and infinite if no loop that sets λ includes reproduction.
        """
        if not self._kinds:
            return None
        births = sum(sums["fecundity"] + sums["clonal"] for sums in (p.sums for p in self.phases))
        return 1 / births if births else math.inf

    def merge(self, classes: int | Mapping[str, Any]) -> Merged:
        """Sum the elasticities over classes of stages, so that a large model has a few loops.

        Parameters
        ----------
        classes : int or dict
            How many runs of neighbouring stages to make, with about equal elasticity. Or the
            stages of each class: a name, a run such as "1..30" (by name, or by position from 1),
            or a list of those. Stages in no class stay as they are.

        Returns
        -------
        Merged

        Examples
        --------
        >>> import lifecycle_graph as lcg
        >>> teasel = lcg.analyse(lcg.example("teasel"))
        >>> teasel.merge({"seed": "1..2", "rosette": "small..large"}).names.stages[0]
        ('seed', 'rosette', 'flowering')
        """
        keys = ("growth_rate", "log_growth_rate", "generation_time")
        merging = merging_of(self.names, self._elasticity, classes)
        return Merged(self, merging, self._options, **{key: getattr(self, key) for key in keys})

    @property
    def _symbol(self) -> str:
        return "R₀" if self.model.next_generation else "λ"

    @property
    def growth_rate_error(self) -> float:
        """The simulation error of `growth_rate`; 0 unless years are drawn at random."""
        return 0.0

    @property
    def generation_time_error(self) -> float | None:
        """The simulation error of `generation_time`, if years are drawn at random."""
        return None

    def _sensitivity_errors(self) -> Mapping[str, float]:
        return {}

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
        return f"{self._symbol} = {with_error(rate, self.growth_rate_error, rate_text)}"

    def _trend(self) -> str:
        change = self.growth_rate - 1
        if self.model.next_generation:
            outcome = "can spread" if change > 1e-12 else "cannot spread"
            return f"a case causes that many more in each generation, so the infection {outcome}"
        if abs(change) < 1e-12:
            return "the population is stationary"
        if change > 1:
            return f"the population multiplies by that each {self._step}"
        amount = supported(abs(change), self.growth_rate_error, percent)
        return (
            f"the population {'grows' if change > 0 else 'declines'} by {amount} per {self._step}"
        )

    def _growth_lines(self) -> Iterator[str]:
        name = "Basic reproduction number" if self.model.next_generation else "Growth rate"
        yield f"{name} {self._growth_text()}: {self._trend()}."

    def _about(self) -> str:
        if self.model.next_generation:
            return f"Next-generation matrix: {count(len(self.model.stages), 'type')} of case."
        if not self.model.step:
            return super()._about()
        whose = "" if self.model.stated_step else f", by the file's {DATABASE_COLUMN}"
        step = "whole cycle" if self.names.periodic else "time step"
        return f"{super()._about()} A {step} is {self.model.step}{whose}."

    def _rate_lines(self) -> Iterator[str]:
        yield from self._growth_lines()
        if not self.model.next_generation and (time := self.generation_time) is not None:
            text = "none, as the loops that set λ hold no reproduction"
            if time < 1e300:
                text = self._time(time, self.generation_time_error or 0)
            yield f"Generation time ({GENERATION_TIME}): {text}."
        yield from self._trait_lines()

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
        yield from self._breeding_notes()
        yield from self.model.provenance.notes
        if (length := flow.common_length // flow.period) > 1 and self.model.next_generation:
            yield (
                f"Infection returns to a type only after a multiple of {length} generations; R₀ is "
                "the mean per generation."
            )
        elif length > 1:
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

    def _breeding_notes(self) -> Iterator[str]:
        """Males and post-reproductive stages can outlast a declining population, and so set λ."""
        others = [c for c in self._components if c is not self._chosen and c.root]
        if self._rivals or not others or (self._kinds and self.generation_time != math.inf):
            return
        if self._kinds:
            others = [c for c in others if breeds(self.model, c)]
        else:
            # Without a split, reproduction is only likely where a loop has several stages.
            others = [c for c in others if len(c.stages) > 1 and c.stages < self._chosen.stages]
        if other := max(others, key=lambda component: component.root, default=None):
            chosen, part = (describe_components([c], self.model) for c in (self._chosen, other))
            start = (
                f"{chosen}, which does not breed. The breeding part, {part},"
                if self._kinds
                else f"{chosen} alone. If those stages do not breed, what matters is {part}, which"
            )
            remedy = option("component", self.names.stage((0, other.stages[0])))
            yield Advice(
                f"{self._symbol} is set by {start} has {self._growth_of(other)}.",
                f"{remedy} analyses it.",
            )

    def _growth_of(self, component: Component) -> str:
        return f"λ = {rate_text(self._solution.growth_of(component))}"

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
            "generation_time_definition": GENERATION_TIME,
            "warnings": list(self._warnings()),
            "step": self.model.step,
            "step_in_years": self.model.step_in_years,
            **({"next_generation": True} if self.model.next_generation else {}),
            **self._trait_facts(),
        }
        if self.parameters:
            facts["parameters"] = {
                name: {key: finite(v) for key, v in parameter._asdict().items() if v is not None}
                for name, parameter in self.parameters.items()
            }
            for name, error in self._sensitivity_errors().items():
                facts["parameters"][name]["sensitivity_error"] = finite(error)
        return facts

    def _phase_tables(self, phase: Phase) -> list[Table]:
        caption = "Mean rates:" if self.model.has_random_years else "Rates:"
        tables = [phase.table(), *phase._model_tables(caption)]
        if not phase.index and self._shows_traits and self.life_expectancy is not None:
            columns = [*tables[-1].columns, Column("life_expectancy", "Life expectancy", number)]
            rows = zip(tables[-1].rows, self.life_expectancy.tolist(), strict=True)
            tables[-1] = Table(columns, [[*row, time] for row, time in rows])
        return tables

    def _overview(self, top: int) -> Iterator[Block]:
        return overview(self, self._by_whole_cycle(), top)

    def _by_whole_cycle(self) -> "Analysis":
        """With its phases multiplied into one, if it has any and floating point can hold that."""
        if not isinstance(self.model, PeriodicModel) or abs(self.log_growth_rate) > 500:
            return self
        model = self.model.whole_cycle()
        solution = solve(model, self._chosen.stages[0])
        return Analysis(model, solution, DEFAULTS, self._progress)

    def _parameter_tables(self) -> list[Table]:
        errors = self._sensitivity_errors()
        columns = [
            Column("parameter", "Parameter"),
            Column("value", "Value", number),
            Column("sensitivity", "Sensitivity", number),
            Column("elasticity", "Elasticity", number),
        ]
        rows = [
            [
                name,
                p.value,
                estimate(p.sensitivity, errors.get(name)),
                estimate(p.elasticity, p.standard_error),
            ]
            for name, p in self.parameters.items()
        ]
        caption = "Vital rates (these elasticities need not sum to 1):"
        return [Table(columns, rows, caption)] if rows else []

    def _after_loops(self, top: int) -> Iterator[Block]:
        yield from self._parameter_tables()

    def _live_data(self) -> dict[str, Any] | str:
        if self._rivals:
            return (
                "These results are for one chosen part, which this tab cannot keep apart. "
                "Try lifecycle-graph what-if."
            )
        return live_data(self.model)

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
            f"{'R₀' if self.model.next_generation else 'The growth rate'} is the dominant "
            f"eigenvalue of {matrix}: {self._growth_per_step()}. Its "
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
        return (
            f"<{type(self).__name__}{title}: {self.model.size}, {self._symbol.removesuffix('s')} = "
            f"{self.growth_rate:.5g}>"
        )
