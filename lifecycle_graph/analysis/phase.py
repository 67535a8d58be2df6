"""The numbers of one phase. A constant or stochastic model has a single one."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, Protocol

import numpy as np

from ..document.blocks import Column, estimate
from ..document.displayed import Displayed
from ..document.document import Table
from ..document.json import finite_list
from ..document.matrices import matrix_table
from ..numerics.standard_error import standard_error
from ..stages.names import Names, distinct
from ..text.numbers import number, percent, share
from ..values.immutable import Immutable, ReadOnlyDict, read_only
from ..values.types import Array


class Owner(Protocol):
    @property
    def names(self) -> Names: ...

    @property
    def _kinds(self) -> Mapping[str, Sequence[Array]]: ...

    def _rates(self, phase: int) -> Array: ...

    def _sensitivity(self, phase: int) -> Array: ...

    def _vectors(self, phase: int) -> tuple[Array, Array]: ...


class Phase(Immutable, Displayed):
    """The rates, sensitivities and elasticities of one season, or of a model without seasons.

    Its matrices have a column for each of `stages` and a row for each of `next_stages`.

    Attributes
    ----------
    index : int
        Its position in the cycle, from 0.
    elasticity : numpy.ndarray
        The proportional change in λ for a proportional change in each rate. They sum to 1.
    """

    index: int
    elasticity: Array
    _owner: Owner

    def __init__(self, owner: Owner, index: int, elasticity: Array) -> None:
        self._set(_owner=owner, index=index, elasticity=elasticity)

    @property
    def name(self) -> str:
        """Empty unless the model has seasons."""
        return self._owner.names.phases[self.index]

    @property
    def stages(self) -> tuple[str, ...]:
        """The stages at its start."""
        return self._owner.names.stages[self.index]

    @property
    def next_stages(self) -> tuple[str, ...]:
        """The stages at its end."""
        return self._owner.names.stages[self._owner.names.after(self.index)]

    @property
    def rates(self) -> Array:
        """The phase's matrix; in a stochastic model, the mean matrix."""
        return self._owner._rates(self.index)

    @cached_property
    def sensitivity(self) -> Array:
        """∂λ/∂b for every entry, including those that are zero."""
        return read_only(self._owner._sensitivity(self.index))

    @cached_property
    def stable_distribution(self) -> Array:
        """w at the start of the phase, summing to 1."""
        right = self._owner._vectors(self.index)[0]
        return read_only(right / right.sum())

    @cached_property
    def reproductive_value(self) -> Array:
        """v at the start of the phase, relative to the first stage that has any."""
        left = self._owner._vectors(self.index)[1]
        return read_only(left / left[(left > 1e-300).argmax()])

    @property
    def directions(self) -> Mapping[str, float]:
        """The summed elasticity of forward, stasis and backward arcs, by the order of the stages.

        Where the names of the stages differ between phases, only an arc that keeps its name is
        stasis.
        """
        return ReadOnlyDict({k: float(x) for k, x in self._by_direction(self.elasticity).items()})

    def _by_direction(self, matrices: Array) -> dict[str, Array]:
        """The sums of one matrix, or of each in a stack."""
        signs = self._owner.names.directions(self.index)
        directions = {"forward": 1, "stasis": 0, "backward": -1}
        return {key: matrices[..., signs == sign].sum(axis=-1) for key, sign in directions.items()}

    def _error(self, quantity: str) -> Any:
        """The simulation error of one of the attributes, if there is any."""
        return getattr(self, f"{quantity}_error", None)

    def _sums_error(self, batches: Array, kinds: Mapping[str, Array]) -> Mapping[str, float]:
        sums = {k: part.sum(axis=(1, 2)) for k, part in kinds.items()} or self._by_direction(
            batches
        )
        return ReadOnlyDict({key: float(standard_error(values)) for key, values in sums.items()})

    def _shown_sums(self) -> dict[str, float | None]:
        errors = self._error("sums") or {}
        return {key: estimate(value, errors.get(key)) for key, value in self.sums.items()}

    @property
    def kinds(self) -> Mapping[str, Array]:
        """The elasticity matrices of survival, fecundity and clonal rates; empty if not split."""
        parts = {kind: matrices[self.index] for kind, matrices in self._owner._kinds.items()}
        total = np.maximum(sum(parts.values()), 5e-324)
        return ReadOnlyDict({k: read_only(self.elasticity * (p / total)) for k, p in parts.items()})

    @property
    def sums(self) -> Mapping[str, float]:
        """The summed elasticity of each kind if the model is split, else of each direction."""
        by_kind = ReadOnlyDict({kind: float(part.sum()) for kind, part in self.kinds.items()})
        return by_kind or self.directions

    def table(self, top: int | None = None) -> Table:
        caption = "Elasticities (column = from, row = to):"
        table = matrix_table(
            self.elasticity,
            self.stages,
            self.next_stages,
            caption,
            percent,
            self._error("elasticity"),
        )
        return Table(table.columns, table.rows[:top], caption)

    def _model_tables(self, rates_caption: str) -> list[Table]:
        sides, errors = (self.stages, self.next_stages), self._error("sensitivity")
        return [
            matrix_table(self.rates, *sides, rates_caption),
            matrix_table(self.sensitivity, *sides, "Sensitivities:", errors=errors),
            self._vector_table(),
        ]

    def _vector_table(self, caption: str = "") -> Table:
        columns = [
            Column("stage", "Stage"),
            Column("stable_distribution", "Stable distribution", share),
            Column("reproductive_value", "Reproductive value", number),
        ]
        vectors = [
            map(estimate, getattr(self, key).tolist(), repeat(0) if error is None else error)
            for key, error in ((column.key, self._error(column.key)) for column in columns[1:])
        ]
        return Table(columns, list(zip(distinct(self.stages), *vectors, strict=True)), caption)

    def _to_dict(self, arrays: Sequence[str]) -> dict[str, Any]:
        return {
            "name": self.name,
            "stages": list(self.stages),
            **{name: finite_list(getattr(self, name)) for name in arrays},
            "sums": dict(self.sums),
            **({"sums_error": dict(errors)} if (errors := self._error("sums")) else {}),
        }

    def __repr__(self) -> str:
        return f"<Phase {self.name!r}: {len(self.stages)} stages to {len(self.next_stages)}>"
