"""Lives, as users hold them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, overload

import numpy as np

from ...errors import OptionError
from ...flow.places import Places
from ...loops.lives import NEGLIGIBLE, Lineage, Weight
from ...models import BaseModel
from ...text.lists import count
from ...values.types import Array, Indices
from ..result import Result


class Life(NamedTuple):
    """A set of lives: those of one age at reproduction, one route or one group.

    Attributes
    ----------
    name : str
        The age, the route or the group, as text.
    elasticity : float
        Their share of all elasticity.
    generations : float
        Their share of the generations along a lineage.
    duration : float or None
        Their mean length in whole cycles; None if there are none.
    age : int or None
        In whole cycles, rounded up, if lives are sorted by age.
    route : tuple of str or None
        The stages in the order in which they are first reached, if lives are sorted by route.
    """

    name: str
    elasticity: float
    generations: float
    duration: float | None
    age: int | None = None
    route: tuple[str, ...] | None = None


class AgeRows(Sequence[Life]):
    """Made only when they are asked for: a long-lived species has thousands."""

    def __init__(self, elasticities: Array, generations: Array, durations: Array) -> None:
        self.elasticities = elasticities
        self._columns = elasticities, generations, durations

    def __len__(self) -> int:
        return len(self.elasticities)

    @overload
    def __getitem__(self, index: int) -> Life: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Life, ...]: ...
    def __getitem__(self, index: int | slice) -> Life | tuple[Life, ...]:
        ages = range(1, len(self) + 1)
        if not isinstance(index, slice):
            return self[ages[index] - 1 : ages[index]][0]
        rows = zip(ages[index], *(column[index].tolist() for column in self._columns), strict=True)
        return tuple(Life(str(age), e, g, d if g else None, age) for age, e, g, d in rows)

    def __iter__(self) -> Iterator[Life]:
        return iter(self[:])


def elasticities_of(rows: Sequence[Life]) -> Array:
    return (
        rows.elasticities if isinstance(rows, AgeRows) else np.array([r.elasticity for r in rows])
    )


@dataclass(frozen=True, eq=False, repr=False)
class Lives(Result, Sequence[Life]):
    """The elasticity of whole lives, from birth to reproduction: a sequence of `Life`.

    An item can also be found by its name, as in `lives["bank"]`.

    Attributes
    ----------
    by : {"age", "route", "groups"}
        How they are sorted.
    rows : sequence of Life
        The youngest first, the largest route first, or the groups in their order.
    unlisted : float
        The elasticity of the ages or routes that are too small or too many to list.
    notes : tuple of str
        A sentence on each reason to read them with care.
    model : BaseModel or None
        Whose lives they are.
    lineage, places : optional
        The chain behind them, in a form that may change between releases.
    """

    by: str
    rows: Sequence[Life]
    unlisted: float
    notes: tuple[str, ...] = ()
    model: BaseModel | None = None
    lineage: Lineage | None = None
    places: Places | None = None

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, index: int | str) -> Life: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Life, ...]: ...
    def __getitem__(self, index: int | str | slice) -> Life | tuple[Life, ...]:
        if isinstance(index, str):
            return {row.name: row for row in self}[index]
        return tuple(self.rows[index]) if isinstance(index, slice) else self.rows[index]

    def __iter__(self) -> Iterator[Life]:
        return iter(self.rows)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "lineage": None, "places": None}

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs if self.model else ()

    def __repr__(self) -> str:
        return f"<Lives by {self.by}: {count(len(self), 'row')}>"


def life_rows(lineage: Lineage, places: Places, by: Any) -> tuple[str, Sequence[Life], float]:
    """The fields of `Lives`. `places` names the lineage's arcs, perhaps by merged classes."""
    period, all_births = lineage.flow.period, float(lineage.births.sum())

    def life(name: str, weight: Weight, **key: Any) -> Life:
        duration = weight.steps / weight.births / period if weight.births > 0 else None
        return Life(name, weight.steps / period, weight.births / all_births, duration, **key)

    if isinstance(by, Mapping):
        weights = lineage.by_group(places.of_groups(by))
        return "groups", tuple(map(life, weights, weights.values())), 0.0
    if by == "age":
        births, steps = lineage.by_age()
        durations = np.divide(steps, births * period, 0 * steps, where=births > 0)
        rows: Sequence[Life] = AgeRows(steps / period, births / all_births, durations)
    elif by == "route":
        names, classes = _classes(lineage, places)
        routes = ((tuple(names[c] for c in route), w) for route, w in lineage.by_route(classes))
        rows = tuple(life(" → ".join(route), weight, route=route) for route, weight in routes)
    else:
        raise OptionError(f"Sort lives by 'age', by 'route' or by a dict of groups, not by {by!r}.")
    rest = 1 - float(elasticities_of(rows).sum())
    return by, rows, rest if rest > NEGLIGIBLE else 0.0


def _classes(lineage: Lineage, places: Places) -> tuple[list[str], Indices]:
    """The names that routes are made of, and the position of each node's among them."""
    labels = list(map(places.names.stage, places.names.nodes))
    names = list(dict.fromkeys(labels))
    classes = np.zeros(lineage.flow.size, dtype=np.intp)
    classes[lineage.flow.tails] = np.array(list(map(names.index, labels)))[places.tails]
    return names, classes


def route_share(lives: Lives, route: Sequence[str]) -> float | None:
    """The elasticity of any route, listed or not; None if the model lacks one of its stages."""
    if lives.lineage is None or lives.places is None:
        return None
    names, classes = _classes(lives.lineage, lives.places)
    if not set(route) <= set(names):
        return None
    (steps,) = lives.lineage.along([list(map(names.index, route))], classes)
    return steps / lives.lineage.flow.period if steps > NEGLIGIBLE else 0.0
