"""Lives, as users hold them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count as counting
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack, overload

import numpy as np

from ..document.blocks import Advice, Block, Column
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError
from ..flow.places import Places
from ..loops.lives import NEGLIGIBLE, Lineage, Weight
from ..text.lists import count
from ..text.numbers import number, percent, share
from ..text.option_names import either
from ..values.options import spelled_out
from ..values.types import Array, FilePath
from .loop_tables import DEFAULT_TOP, or_default

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WHAT_A_LIFE_IS = (
    "A life runs from one birth to the next along a lineage, with its stays and shrinkage "
    "included. "
    "Unlike simple loops, which cut each stay out as a loop of its own, lives have unique shares."
)
HEADINGS = {"age": "Age at reproduction", "route": "Route", "groups": "Lives through"}
_SORTED_BY = {"age": "age at reproduction", "route": "route", "groups": "group"}
_KEYS = {"age": "age", "route": "route", "groups": "name"}
_SHOWN_BY_AGE = 0.95
_FOREVER = 10**9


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
class Lives(Displayed, Sequence[Life]):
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
    """

    by: str
    rows: Sequence[Life]
    unlisted: float
    notes: tuple[str, ...] = ()
    _years: float | None = None
    _inputs: tuple[str, ...] = ()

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

    def _table(self, rows: Sequence[Life]) -> Table:
        columns = [
            Column(_KEYS[self.by], HEADINGS[self.by]),
            Column("elasticity", "Elasticity", share),
            Column("generations", "Generations", share),
            Column("duration", "Mean length", lambda value: number(value, 3)),
        ]
        body: list[list[Any]] = [[row.age or row.name, *row[1:4]] for row in rows]
        if self._years not in (None, 1):
            columns.append(Column("duration_in_years", "In years", columns[-1].show))
            body = [[*row, row[-1] and row[-1] * self._years] for row in body]
        return Table(columns, body, f"Lives, by {_SORTED_BY[self.by]}:")

    def table(self, top: int | None = None) -> Table:
        return self._table(self[:top])

    def _brief(self, top: int) -> Sequence[Life]:
        """At most about `top` rows, for people."""
        if self.by == "age":
            return in_age_ranges(self, age_ranges([self], top))
        return self[: None if self.by == "groups" else top]

    def document(self, top: int | None = None) -> Document:
        rows = self._brief(or_default(top))
        blocks: list[Block] = [self._table(rows)] if rows else []
        if (rest := 1 - sum(row.elasticity for row in rows)) > 1e-9:
            remedy = either(python="result.merge(5).lives()", command="--merge 5")
            advice = f"Routes over a few classes say more: try {remedy}."
            crowded = self.by == "route" and rest > 0.5
            blocks.append(Advice(f"Other {self.by}s hold {percent(rest)}.", advice * crowded))
        return Document([*blocks, WHAT_A_LIFE_IS, *self.notes])

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The "lives" of the JSON result.

        Parameters
        ----------
        top : int, optional
            List only this many ages or routes. The others then count as unlisted.

        Returns
        -------
        dict
        """
        top = len(self) if top is None or self.by == "groups" else top
        rows = self.table(top).records()
        for row, life in zip(rows, self if self.by == "route" else (), strict=False):
            row.update({"route": list(life.route)} if life.route else {})
        unlisted = self.unlisted + float(elasticities_of(self.rows)[top:].sum())
        return {"by": self.by, "rows": rows, "unlisted": unlisted, "notes": list(self.notes)}

    @spelled_out(ChartOptions)
    def plot(
        self, path: FilePath | None = None, top: int = DEFAULT_TOP, **options: Unpack[ChartKeywords]
    ) -> "Figure":
        """A bar for each range of ages, route or group.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            The most bars to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look, rows = chart_options(options), self._brief(top)
        rest = 1 - sum(row.elasticity for row in rows)
        bars = [charts.Bar(row.name, row.elasticity) for row in rows]
        bars += [charts.Bar(f"other {self.by}s", rest)] if rest > 1e-9 else []
        title = " ".join([f"Lives, by {_SORTED_BY[self.by]}.", *self.notes])
        return charts.saved(
            charts.bar_chart(bars, title, look, "Elasticity"), look, path, self._inputs
        )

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
        labels = list(map(places.names.stage, places.names.nodes))
        names = list(dict.fromkeys(labels))
        classes = np.zeros(lineage.flow.size, dtype=np.intp)
        classes[lineage.flow.tails] = np.array(list(map(names.index, labels)))[places.tails]
        routes = ((tuple(names[c] for c in route), w) for route, w in lineage.by_route(classes))
        rows = tuple(life(" → ".join(route), weight, route=route) for route, weight in routes)
    else:
        raise OptionError(f"Sort lives by 'age', by 'route' or by a dict of groups, not by {by!r}.")
    rest = 1 - float(elasticities_of(rows).sum())
    return by, rows, rest if rest > NEGLIGIBLE else 0.0


def age_ranges(columns: Sequence[Lives], most: int) -> list[range]:
    """Even, round ranges that hold nearly all of each column's elasticity, and then the rest."""
    # A range must not reach beyond the ages that are listed, where older ones hold something.
    known = min((len(lives) for lives in columns if lives.unlisted > 1e-9), default=_FOREVER)
    if not all(columns):
        return [range(1, _FOREVER)]
    youngest = min(next((r.age or 1 for r in lives if r.elasticity), 1) for lives in columns)
    oldest = max(map(len, columns))
    sums = (np.cumsum([row.elasticity for row in lives]) for lives in columns)
    reach = max(min(int(held.searchsorted(_SHOWN_BY_AGE)) + 1, len(held)) for held in sums)
    reach = oldest if oldest - youngest < most else reach
    widths = (digit * 10**power for power in counting() for digit in (1, 2, 5))
    width = next(
        w
        for w in widths
        if (reach - 1) // w - (youngest - 1) // w < max(most - 1, 1) + (reach == oldest)
    )
    starts = range((youngest - 1) // width * width + 1, reach + 1, width)
    ranges = [range(start, min(start + width, known + 1)) for start in starts if start <= known]
    ranges = ranges or [range(1, known + 1)]
    return ranges + [range(ranges[-1].stop, _FOREVER)] * (
        ranges[-1].stop <= oldest or any(lives.unlisted > 1e-9 for lives in columns)
    )


def in_age_ranges(lives: Lives, ranges: Sequence[range]) -> list[Life]:
    """The last range, if it is open, includes the unlisted ages."""
    rows: list[Life] = []
    for ages in ranges:
        part = lives[ages.start - 1 : ages.stop - 1]
        elasticity = sum(row.elasticity for row in part)
        generations = sum(row.generations for row in part)
        cycles = sum(row.generations * (row.duration or 0) for row in part)
        name = f"{ages.start}–{ages.stop - 1}" if len(ages) > 1 else str(ages.start)
        if ages.stop == _FOREVER:
            name = f"over {ages.start - 1}" if ages.start > 1 else "any"
        row = Life(name, elasticity, generations, cycles / generations if generations else None)
        if ages.stop == _FOREVER and lives.unlisted > 1e-9:
            rest = 1 - sum(earlier.generations for earlier in rows)
            row = Life(name, elasticity + lives.unlisted, rest, None)
        rows.append(row)
    return rows
