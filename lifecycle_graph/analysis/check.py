"""Conservation and loops of elasticity matrices taken from a paper."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from ..document.blocks import Block
from ..errors import ModelError, OptionError
from ..flow.balance import balanced
from ..flow.conservation import TOLERANCE, Conservation, balance_table, conservation
from ..flow.flow import Flow
from ..flow.printed import RoundingRanges, Suspect, allowances, find_suspect, half_steps
from ..loops.methods import loop_options, refuse_idle_limits
from ..loops.options import LoopKeywords, LoopOptions
from ..models import BaseModel, Model, PeriodicModel, as_model
from ..text.numbers import number, share
from ..values.immutable import read_only
from ..values.options import spelled_out
from ..values.types import Array, Mask, MatrixLike
from .result import Result


class Check(Result):
    """Whether printed elasticities can balance, and their loops, as `check` returns them.

    Elasticities are fractions here, even if they were printed in percent.

    Attributes
    ----------
    percent : bool
        Whether the entries were read as percentages.
    """

    percent: bool
    _halves: list[Array]

    def __init__(
        self, tables: BaseModel, percent: bool, digits: int | None, options: LoopOptions
    ) -> None:
        printed, scale = [matrix.rates for matrix in tables.matrices], 100 if percent else 1
        self._set(
            percent=percent,
            _source=tables,
            _elasticity=[read_only(matrix / scale) for matrix in printed],
            _halves=[half / scale for half in half_steps(printed, digits)],
            _options=options,
        )

    @property
    def holds(self) -> bool:
        """Whether every node can balance, allowing for the rounding."""
        return self.conservation.holds

    @cached_property
    def suspect(self) -> Suspect | None:
        """The entry most likely to be wrong, if conservation fails."""
        return None if self.holds else find_suspect(self._flow)

    @cached_property
    def _intervals(self) -> RoundingRanges:
        return RoundingRanges(self.names, self._elasticity, self._halves)

    @cached_property
    def conservation(self) -> Conservation:
        alone = conservation(self.names, self._elasticity, self._allowed_imbalance)
        if not alone.holds or alone.max_imbalance <= TOLERANCE:
            return alone
        return replace(alone, together=tuple(alone.nodes[n].name for n in self._intervals.stuck()))

    @cached_property
    def wrong_totals(self) -> Mapping[int, float]:
        """By phase, the totals that rounding cannot bring to 1 while the stages balance."""
        wrong = {}
        for phase, (matrix, half) in enumerate(zip(self._elasticity, self._halves, strict=True)):
            least, most = (matrix - half).clip(min=0).sum(), (matrix + half).sum()
            if not least - TOLERANCE <= 1 <= most + TOLERANCE:
                wrong[phase] = float(matrix.sum())
        if not wrong and self.holds and not self._intervals.can_sum_to_one():
            return {phase: float(matrix.sum()) for phase, matrix in enumerate(self._elasticity)}
        return wrong

    @cached_property
    def _flow(self) -> Flow:
        return Flow(self.names, self._elasticity, self._arcs, {}, connected=False)

    @cached_property
    def _balanced(self) -> Flow:
        return balanced(self._flow)

    @property
    def _allowed_imbalance(self) -> Array:
        return allowances(self._elasticity, self._halves)

    @property
    def _arcs(self) -> Sequence[Mask]:
        return [matrix > 0 for matrix in self._elasticity]

    def _facts(self) -> dict[str, Any]:
        suspect = self.suspect._asdict() if self.suspect else None
        return {
            "holds": self.holds,
            "suspect": suspect,
            "percent": self.percent,
            "totals_hold": not self.wrong_totals,
        }

    def _about(self) -> str:
        ends = min(half.min() for half in self._halves), max(half.max() for half in self._halves)
        spread = " to ".join(dict.fromkeys(number(100 * half, 2) + "%" for half in ends))
        size = self._source.size.removeprefix("1 phase of ")
        unit = "percent" if self.percent else "fractions"
        return f"Elasticities of {size}, in {unit}, each rounded by up to {spread}."

    def _verdict(self, slack: str = " within the rounding", excuse: str = "") -> str:
        return super()._verdict(slack, excuse)

    def _headline(self) -> Iterator[str]:
        yield from super()._headline()
        if self.holds and self.wrong_totals:
            yield "But the entries do not add up to 100%: see the note below."
        if self.suspect:
            phase, row, column, printed, expected = self.suspect
            arc = self.names.arc((phase, column), (self.names.after(phase), row))
            scale = 100 if self.percent else 1
            places = round(-math.log10(2 * scale * self._halves[phase][row, column]))
            yield (
                f"Suspect entry: ({row + 1},{column + 1}){self._of_phase(phase)}, the arc {arc}. "
                f"It is given as {scale * printed:g}; about {round(scale * expected, places):g} "
                "would "
                "balance best."
            )

    def _of_phase(self, phase: int) -> str:
        return f" of '{self.names.phases[phase]}'" if self.names.periodic else ""

    def _model_notes(self) -> Iterator[str]:
        for phase, total in self.wrong_totals.items():
            yield (
                f"The entries{self._of_phase(phase)} sum to {share(total)}, which rounding "
                "cannot bring to 100% with the stages in balance: an entry is wrong or missing, "
                "or these are not elasticities."
            )

    def _findings(self, top: int, matrices: bool) -> Iterator[Block]:
        if self.conservation.failures:
            yield balance_table(self.conservation.failures)
        yield from super()._findings(top, matrices)

    def __repr__(self) -> str:
        return f"<Check of {self._source.size}: conservation {'holds' if self.holds else 'fails'}>"


@spelled_out(LoopOptions)
def check(
    elasticities: MatrixLike,
    stages: Any = None,
    *,
    percent: bool | None = None,
    digits: int | None = None,
    **options: Unpack[LoopKeywords],
) -> Check:
    """Test a paper's elasticities for conservation, allowing for their rounding.

    Elasticity into each stage must equal elasticity out of it, so a misprint often shows.

    Parameters
    ----------
    elasticities : matrix, or list or dict of matrices
        One matrix, or one for each phase in order.
    stages : sequence, optional
        Their names.
    percent : bool, optional
        Whether the entries are percentages. By default their total tells.
    digits : int, optional
        The number of decimals printed, if the entries do not show it.
    **options

    Returns
    -------
    Check

    Examples
    --------
    >>> check([[0, 33], [33, 33]]).holds, check([[0, 43], [23, 33]]).holds
    (True, False)
    """
    tables = _as_matrices(elasticities, stages)
    if tables.has_random_years:
        raise OptionError("Give the elasticities of a stochastic model as one matrix, E^S.")
    totals = [float(matrix.rates.sum()) for matrix in tables.matrices]
    if not all(totals):
        raise ModelError("An elasticity matrix holds nothing but zeros. Check the file.")
    if percent is None:
        if min(totals) < 10 <= max(totals):
            raise ModelError(
                f"One matrix sums to {min(totals):g} and another to {max(totals):g}. Give all of "
                "them as fractions, or all in percent."
            )
        percent = max(totals) >= 10
    if digits is not None and digits not in range(16):
        raise OptionError(f"Give the printed decimals as a whole number, 0 to 15, not {digits!r}.")
    return Check(tables, percent, digits, refuse_idle_limits(loop_options(options)))


def _as_matrices(tables: Any, stages: Any) -> BaseModel:
    if isinstance(tables, BaseModel):
        return tables
    listed = isinstance(tables, list | tuple) and tables and _is_matrix(tables[0])
    if isinstance(tables, Mapping) or listed or getattr(tables, "ndim", 0) == 3:
        return PeriodicModel(tables, stages)
    return as_model(tables) if stages is None else Model(tables, stages)


def _is_matrix(item: Any) -> bool:
    return isinstance(item, BaseModel) or np.asarray(item, dtype=object).ndim == 2
