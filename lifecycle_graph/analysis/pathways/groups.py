"""Loops summed into groups, as users hold them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...loops.groups import Group
from ...models import BaseModel
from ..result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Groups(Result, Mapping[Hashable, Group]):
    """Summed loop elasticity: a mapping from each group's name to its `Group`.

    A `Group` has `name`, `elasticity`, `standard_error` and `bounds`.

    Attributes
    ----------
    by : str
        What the loops are grouped by.
    exact : bool
        False if the shares are simulated: in random years, or where some loops are too small to
        list.
    rows : sequence of Group
        In order.
    model : BaseModel or None
        Whose loops they are.
    """

    by: str
    exact: bool
    rows: Sequence[Group]
    model: BaseModel | None = None

    @cached_property
    def _by_name(self) -> dict[Hashable, Group]:
        return {group.name: group for group in self.rows}

    def __getitem__(self, name: Hashable) -> Group:
        return self._by_name[name]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs if self.model else ()

    def __repr__(self) -> str:
        return f"<Groups by {self.by}: {len(self)}, {'exact' if self.exact else 'estimated'}>"
