"""Conservation and loops of elasticity matrices taken from a paper."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._types import Array, Mask, read_only
from ..errors import ModelError, OptionError
from ..flow.balance import balanced
from ..flow.conservation import TOLERANCE
from ..flow.flow import Flow
from ..flow.printed import Suspect, allowances, find_suspect, half_steps
from ..loops.options import LoopOptions
from ..models import BaseModel, Model, PeriodicModel, as_model
from .result import Result


class Check(Result):
    """What `check` returns. Elasticities are fractions here, even if printed in percent."""

    percent: bool
    """Whether the entries were read as percentages."""
    _halves: list[Array]

    def __init__(
        self, given: BaseModel, percent: bool, digits: int | None, options: LoopOptions
    ) -> None:
        printed, scale = [matrix.rates for matrix in given.matrices], 100 if percent else 1
        self.__dict__.update(
            percent=percent,
            _given=given,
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
        return find_suspect(self._flow, self._allowed_imbalance)

    @property
    def wrong_totals(self) -> Mapping[int, float]:
        """By phase, the totals that rounding cannot bring to 1."""
        wrong = {}
        for phase, (matrix, half) in enumerate(zip(self._elasticity, self._halves, strict=True)):
            least, most = (matrix - half).clip(min=0).sum(), (matrix + half).sum()
            if not least - TOLERANCE <= 1 <= most + TOLERANCE:
                wrong[phase] = float(matrix.sum())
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

    def __repr__(self) -> str:
        return f"<Check of {self._given.size}: conservation {'holds' if self.holds else 'fails'}>"


def check(
    elasticities: Any,
    stages: Any = None,
    *,
    percent: bool | None = None,
    digits: int | None = None,
    **options: Any,
) -> Check:
    """Test printed elasticities for conservation, allowing for their rounding.

    Give one matrix, or one for each phase as a list or dict, in fractions or percent (told apart by
    their total, unless `percent` says). `digits` is the number of decimals printed, if the entries
    do not show it. The loop options are those of `analyse`.

    >>> check([[0, 33], [33, 33]]).holds, check([[0, 43], [23, 33]]).holds
    (True, False)
    """
    given = _as_matrices(elasticities, stages)
    if given.kind == "stochastic":
        raise OptionError("Give the elasticities of a stochastic model as one matrix, E^S.")
    totals = [float(matrix.rates.sum()) for matrix in given.matrices]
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
    return Check(given, percent, digits, LoopOptions.of(**options))


def _as_matrices(given: Any, stages: Any) -> BaseModel:
    if isinstance(given, BaseModel):
        return given
    listed = isinstance(given, list | tuple) and given and _is_matrix(given[0])
    if isinstance(given, Mapping) or listed or getattr(given, "ndim", 0) == 3:
        return PeriodicModel(given, stages)
    return as_model(given) if stages is None else Model(given, stages)


def _is_matrix(item: Any) -> bool:
    return isinstance(item, BaseModel) or np.asarray(item, dtype=object).ndim == 2
