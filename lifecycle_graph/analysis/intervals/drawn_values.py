"""Analyse every draw of a model, and keep just the numbers that intervals are wanted for."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...elasticity.stacks import Solved, solve_stack
from ...errors import NumericalError, OptionError
from ...flow.flow import Flow
from ...flow.places import places_in
from ...loops.lives import Lineage
from ...loops.rules import Rule
from ...loops.shared import SharedLoops
from ...models import BaseModel
from ...models.draws import Drawn, Draws, Parts
from ...models.matrix import KINDS
from ...text.lists import listing
from ...values.types import Array, Progress
from ..pathways.lives import Lives, life_rows
from ..pathways.options import Grouping
from .sampling import faulty, in_parts

NEGATIVE, NO_LOOP, TIED = "a negative rate", "no loop", "parts that tie for λ"


class DrawnValues:
    """A row for each usable draw, under "growth_rate", "arcs", "loops" and so on."""

    def __init__(
        self,
        model: BaseModel,
        loops: SharedLoops,
        rules: Sequence[Rule],
        lives_by: Grouping | None,
        lives: Lives | None,
    ) -> None:
        self.loops, self.rules = loops, rules
        self._model, self._lives_by, self._lives = model, lives_by, lives
        self.group_names: dict[int, list[Hashable]] = {}
        self.unusable: Counter[str] = Counter()
        self.kept: dict[str, Array] = {}

    @property
    def reasons(self) -> str:
        """Why draws could not be used."""
        return listing(f"{many:,} with {why}" for why, many in (+self.unusable).items())

    def run(self, draws: Draws, many: int, progress: Progress | None) -> None:
        filled: defaultdict[str, int] = defaultdict(int)
        for first, last in in_parts(many, self.loops.cells, "Analysing draws", progress):
            for key, values in self._measured(draws.take(first, last), draws):
                if key not in self.kept:
                    self.kept[key] = np.empty((many, *values.shape[1:]))
                self.kept[key][filled[key] : filled[key] + len(values)] = values
                filled[key] += len(values)
        self.kept = {key: values[: filled[key]] for key, values in self.kept.items()}

    def _measured(self, drawn: Drawn, draws: Draws) -> Iterator[tuple[str, Array]]:
        sound = np.flatnonzero(~faulty(drawn, draws.arcs))
        self.unusable[NEGATIVE] += len(drawn.phases[0]["rates"]) - len(sound)
        solved = solve_stack([parts["rates"][sound] for parts in drawn.phases])
        # λ is known even where its slopes are not, and leaving those draws out would bias it.
        yield "growth_rate", solved.growth_rates[:, None]
        usable = (solved.growth_rates > 0) & ~solved.tied
        self.unusable.update(
            {NO_LOOP: int((solved.growth_rates == 0).sum()), TIED: int(solved.tied.sum())}
        )
        if not usable.any():
            return
        solved = Solved(
            solved.growth_rates[usable], [s[usable] for s in solved.slopes], solved.tied
        )
        phases = [{k: stack[sound[usable]] for k, stack in parts.items()} for parts in drawn.phases]
        flow = self.loops.flow
        slopes = flow.per_arc(solved.slopes)
        rates = {key: flow.per_arc([parts[key] for parts in phases]) for key in phases[0]}
        elasticity = slopes * rates.pop("rates")
        yield "arcs", elasticity
        yield "loops", (loops := self.loops.values(elasticity) * self.loops.durations)
        if rates:
            yield "births", (slopes * (rates["fecundity"] + rates["clonal"])).sum(axis=1)
        for index, rule in enumerate(self.rules):
            shares = self.loops.shares(rule, rates)
            self.group_names[index] = list(shares)
            yield (
                f"groups {index}",
                np.column_stack([(s * loops).sum(axis=1) for s in shares.values()]),
            )
        if self._lives is not None:
            yield (
                "lives",
                np.array([self._lives_of(row, phases, at) for at, row in enumerate(elasticity)]),
            )
        if drawn.parameters:
            yield from self._vital_rates([drawn.parameters[at] for at in sound[usable]], solved)

    def _lives_of(self, elasticity: Array, phases: Sequence[Parts], draw: int) -> list[float]:
        """NaN for a draw in which the part that sets λ does not breed."""
        assert self._lives is not None
        matrices = self.loops.flow.per_phase(elasticity)
        kinds = {kind: [parts[kind][draw] for parts in phases] for kind in KINDS}
        flow = Flow(self._model.names, matrices, [matrix > 0 for matrix in matrices], kinds)
        try:
            if self._lives.by == "route":
                labels = list(map(flow.names.stage, flow.nodes))
                routes = [list(map(labels.index, life.route or ())) for life in self._lives]
                steps = Lineage(flow).along(routes, np.array(list(map(labels.index, labels))))
                return [held / flow.period for held in steps]
            rows = life_rows(Lineage(flow), places_in(flow), self._lives_by)[1]
        except (OptionError, NumericalError):
            return [np.nan] * len(self._lives)
        shares = {row.name: row.elasticity for row in rows}
        return [shares.get(life.name, 0.0) for life in self._lives]

    def _vital_rates(
        self, sets: Sequence[Mapping[str, float]], solved: Solved
    ) -> Iterator[tuple[str, Any]]:
        names = list(self._model.parameters)
        slopes = np.zeros((len(sets), len(names)))
        for matrix, by_entry in zip(self._model.matrices, solved.slopes, strict=True):
            for column, name in enumerate(names):
                changes = np.array([matrix.derivative(values, name) for values in sets])
                slopes[:, column] += np.einsum("dij,dij->d", changes, by_entry)
        yield "sensitivities", slopes * solved.growth_rates[:, None]
        yield (
            "elasticities",
            slopes * np.array([[values[name] for name in names] for values in sets]),
        )
