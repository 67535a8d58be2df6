"""Conservation and loops of elasticity matrices taken from a paper."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from ...elasticity.printed import PrintedElasticities
from ...errors import ModelError, OptionError
from ...flow.node_totals import TOLERANCE
from ...flow.rounding import Suspect, find_suspect
from ...loops.methods import loop_options, refuse_idle_limits
from ...loops.options import LoopOptions
from ...models import BaseModel, Model, PeriodicModel, as_model
from ...values.options import spelled_out, whole_number
from ...values.types import MatrixLike
from ..growth.conservation import Conservation, conservation_of
from ..growth.flow_result import FlowResult


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Check(FlowResult):
    """Whether printed elasticities can balance, and their loops, as `check` returns them.

    Elasticities are fractions here, even if they were printed in percent.

    Attributes
    ----------
    percent : bool
        Whether the entries were read as percentages.
    """

    solution: PrintedElasticities
    percent: bool

    @property
    def holds(self) -> bool:
        """Whether every node can balance, allowing for the rounding."""
        return self.conservation.holds

    @cached_property
    def suspect(self) -> Suspect | None:
        """The entry most likely to be wrong, if conservation fails."""
        return None if self.holds else find_suspect(self.solution.flow)

    @cached_property
    def conservation(self) -> Conservation:
        alone = conservation_of(self.solution)
        if not alone.holds or alone.max_imbalance <= TOLERANCE:
            return alone
        stuck = self.solution.ranges.stuck()
        return replace(alone, together=tuple(alone.nodes[node].name for node in stuck))

    @cached_property
    def wrong_totals(self) -> Mapping[int, float]:
        """By phase, the totals that rounding cannot bring to 1 while the stages balance."""
        printed, wrong = self.solution, {}
        totals = {phase: float(matrix.sum()) for phase, matrix in enumerate(printed.elasticity)}
        for phase, total in totals.items():
            matrix, half = printed.elasticity[phase], printed.halves[phase]
            least, most = (matrix - half).clip(min=0).sum(), (matrix + half).sum()
            if not least - TOLERANCE <= 1 <= most + TOLERANCE:
                wrong[phase] = total
        return totals if not wrong and self.holds and not printed.ranges.can_sum_to_one() else wrong

    def __repr__(self) -> str:
        verdict = "holds" if self.holds else "fails"
        return f"<Check of {self.solution.model.size}: conservation {verdict}>"


@spelled_out
def check(
    elasticities: MatrixLike,
    stages: Any = None,
    *,
    percent: bool | None = None,
    digits: int | None = None,
    **options: Unpack[LoopOptions],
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
    digits = whole_number(digits, "digits")
    if digits is not None and digits not in range(16):
        raise OptionError(f"Give the printed decimals as a whole number, 0 to 15, not {digits!r}.")
    splitting = refuse_idle_limits(loop_options(options))
    solution = PrintedElasticities(tables, percent, digits)
    return Check(solution=solution, options=splitting, percent=percent)


def _as_matrices(tables: Any, stages: Any) -> BaseModel:
    if isinstance(tables, BaseModel):
        return tables
    listed = isinstance(tables, list | tuple) and tables and _is_matrix(tables[0])
    if isinstance(tables, Mapping) or listed or getattr(tables, "ndim", 0) == 3:
        return PeriodicModel(tables, stages)
    return as_model(tables) if stages is None else Model(tables, stages)


def _is_matrix(item: Any) -> bool:
    return isinstance(item, BaseModel) or np.asarray(item, dtype=object).ndim == 2
