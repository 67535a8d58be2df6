"""Loops summed into groups, as users hold them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ...flow.exposures import Exposures
from ...flow.places import places_in
from ...loops.decompose import decompose
from ...loops.groups import Group, grouped
from ...loops.loop_list import LoopList
from ...loops.options import DEFAULTS
from ...loops.rules import Rule, all_through
from ...models import BaseModel
from ..result import Result
from .group_notes import overlap_notes, overlapping, shrinkage_arcs, type_notes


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
    through : mapping of str to float
        For named groups: all the loops through each, including those that an earlier group took.
    arc_elasticity : mapping of str to float
        For each named group of arcs: their summed elasticity, which depends on no split.
    shrinkage : sequence of (str, float)
        For types: the arcs that count as shrinkage, with the elasticity of their survival.
    exposure : mapping
        In independent random years: the exposure of each group's loops, averaged by their shares
        in the mean matrix. Empty if those are too many to list.
    notes : tuple of str
        A sentence on each reason to read them with care.
    """

    by: str
    exact: bool
    rows: Sequence[Group]
    model: BaseModel | None = None
    through: Mapping[str, float] = field(default_factory=dict)
    arc_elasticity: Mapping[str, float] = field(default_factory=dict)
    shrinkage: Sequence[tuple[str, float]] = ()
    exposure: Mapping[Hashable, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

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
    def overlap(self) -> bool:
        """Whether some loops pass several named groups, so that the order of the groups matters."""
        return bool(_overlapping(self, self.through))

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs if self.model else ()

    def __repr__(self) -> str:
        return f"<Groups by {self.by}: {len(self)}, {'exact' if self.exact else 'estimated'}>"


def _overlapping(groups: Groups, through: Mapping[str, float]) -> list[str]:
    return overlapping({name: groups[name].elasticity for name in through}, through)


def groups_of(
    loops: LoopList, model: BaseModel, rule: Rule, by: Any, bounds: bool, steps: int, seed: int
) -> Groups:
    """`by` is what the rule was made from."""
    flow, rows = loops.flow, grouped(loops, rule, bounds, steps, seed)
    groups = Groups(rule.title, loops.complete and not loops.simulated, rows, model)
    if rule.title == "type":
        arcs = shrinkage_arcs(flow, flow.values * flow.proportions["survival"])
        return replace(groups, shrinkage=arcs, notes=tuple(type_notes(flow, arcs)))
    if not isinstance(by, Mapping):
        return groups
    places = places_in(flow)
    masks, wholes = places.of_groups(by), rows
    if len(by) > 1:
        wholes = grouped(loops, all_through(flow, by), False, steps, seed)
    through = {str(row.name): row.elasticity for row in wholes if row.name in masks}
    of_arcs = (str(name) for name, items in by.items() if places.are_arcs(items))
    return replace(
        groups,
        through=through,
        arc_elasticity={name: float(flow.values[masks[name]].sum()) for name in of_arcs},
        notes=tuple(overlap_notes(_overlapping(groups, through))),
    )


def group_exposures(exposures: Exposures, rule: Rule) -> dict[Hashable, float]:
    """`rule` sorts the loops of the mean matrix."""
    mean = exposures.mean
    if not (loops := decompose(mean, mean, DEFAULTS | {"max_work": 0}, None, None)).complete:
        return {}
    # A loop's elasticity times its exposure is its value times the sum over its arcs.
    exposed = loops.values * loops.steps.sums(mean.per_arc(exposures.arcs))
    held = {
        name: (share, share @ loops.elasticities)
        for name, share in rule.shares(loops.paths, {}).items()
    }
    return {name: float(share @ exposed / total) for name, (share, total) in held.items() if total}
