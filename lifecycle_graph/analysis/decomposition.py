"""The loops of a result, as users hold them."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack, overload

import numpy as np

from ..document.blocks import Advice, Block
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..loops.chosen import find_loop
from ..loops.groups import grouped
from ..loops.loop import MOST_PHASES_NAMED, Loop
from ..loops.loop_list import LoopList
from ..loops.rules import passing, rule_for
from ..stages.names import Place, Route
from ..text.lists import count, listing
from ..text.numbers import number, percent, with_error
from ..text.option_names import either, option
from ..values.immutable import Immutable
from ..values.options import spelled_out
from ..values.types import Array, FilePath, Node
from .groups import Groups
from .loop_tables import DEFAULT_TOP, LoopColumn, loop_table, or_default

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Loops(Displayed, tuple[Loop, ...]):
    """Some of a decomposition's loops: a tuple that prints as a table."""

    _places: Sequence[Place] = ()

    def table(self, top: int | None = None) -> Table:
        return loop_table(self[:top], ranked=False)

    def document(self, top: int | None = None) -> Document:
        top = or_default(top)
        total = sum(loop.characteristic_elasticity for loop in self)
        error = sum((loop.standard_error or 0) / max(1, abs(loop.duration)) for loop in self)
        through = f" through {listing(map(str, self._places))}" if self._places else ""
        cut = f"; the {top} largest" if len(self) > top else ""
        caption = (
            f"{count(len(self), 'listed loop')}{through}, with characteristic elasticities that "
            f"sum to {with_error(total, error)}{cut}:"
        )
        return Document([loop_table(self[:top], caption, ranked=False)])


class Decomposition(Immutable, Displayed, Sequence[Loop]):
    """A split of all elasticity into loops: a sequence of `Loop`, the largest first.

    Examples
    --------
    >>> import lifecycle_graph as lcg
    >>> loops = lcg.analyse(lcg.example("teasel")).loops
    >>> loops[0], len(loops), loops.unique
    (<Loop medium → large → flowering → medium: 53.9%>, 18, False)
    """

    _list: LoopList
    _bounded: bool
    _inputs: tuple[str, ...]
    _years: float | None

    def __init__(
        self, loops: LoopList, bounded: bool, inputs: tuple[str, ...], years: float | None = None
    ) -> None:
        self._set(_years=years, _list=loops, _bounded=bounded, _inputs=inputs)

    def __len__(self) -> int:
        return len(self._list)

    @overload
    def __getitem__(self, index: int) -> Loop: ...
    @overload
    def __getitem__(self, index: slice) -> Loops: ...
    def __getitem__(self, index: int | slice) -> Loop | Loops:
        if isinstance(index, slice):
            return Loops(self[i] for i in range(*index.indices(len(self))))
        return self._list.loop(index, self._bounded)

    @property
    def method(self) -> str:
        """The method that gave this split."""
        return self._list.method

    @property
    def complete(self) -> bool:
        """False if the graph has too many loops to list them all."""
        return self._list.complete

    @property
    def threshold(self) -> float:
        """No unlisted loop has a characteristic elasticity above this."""
        return self._list.threshold or 0.0

    @property
    def cycle_count(self) -> int | None:
        """How many simple cycles the graph has, if they were all listed."""
        return len(self) if self._list.holds_every_cycle else None

    @property
    def nullity(self) -> int:
        """Arcs - nodes + 1: how many independent loops the graph has."""
        return self._list.flow.nullity

    @property
    def unique(self) -> bool:
        """Whether every valid split is the same: there are just nullity simple cycles."""
        return self._list.unique

    @property
    def unlisted(self) -> float:
        """The summed elasticity of the loops below the threshold."""
        return self._list.unlisted

    @property
    def leftover(self) -> float:
        """How far the loops are from the given arcs: the absolute differences, summed, per phase.

        It is rounding error for a model, and more for elasticities that were rounded for print.
        """
        return self._list.leftover

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each reason to read these loops with care."""
        return tuple(_notes(self))

    def rebuild(self) -> list[Array]:
        """Add the listed loops up, arc by arc.

        Returns
        -------
        list of numpy.ndarray
            Each phase's elasticity matrix, as far as the listed loops account for it.
        """
        return self._list.flow.per_phase(self._list.rebuilt)

    def shares(self) -> dict[tuple[Node, ...], float]:
        """The loop elasticity of each loop that runs with the arrows.

        Returns
        -------
        dict
            By each loop's `path`.
        """
        loops, nodes = self._list, self._list.flow.nodes
        return {
            tuple(nodes[node] for node in path): elasticity
            for path, elasticity in zip(loops.paths, loops.elasticities.tolist(), strict=True)
            if path not in loops.against
        }

    def with_bounds(self) -> "Decomposition":
        """The same loops, each with its range over all splits with no negative loop.

        Returns
        -------
        Decomposition

        References
        ----------
        Adams (2008), Journal of Mathematical Biology 57:209.
        """
        return Decomposition(self._list, True, self._inputs, self._years)

    def through(self, *places: Place) -> Loops:
        """The listed loops that pass all of some stages and arcs.

        Parameters
        ----------
        *places : str
            Stages, such as "seed", and arcs, such as "seed > plant".

        Returns
        -------
        Loops
        """
        chosen = passing(self._list.flow, self._list.steps, places, ())
        loops = Loops(self[index] for index in np.flatnonzero(chosen).tolist())
        loops._places = places
        return loops

    def find(self, route: Route) -> Loop | None:
        """The loop with certain stages.

        Parameters
        ----------
        route : str or sequence
            The stages in the order of the arrows, such as "seed > plant".

        Returns
        -------
        Loop or None
            None if the loop is in the graph but not in this list.
        """
        paths, path = self._list.paths, find_loop(self._list.flow, route)
        listed = path in paths and path not in self._list.against
        return self[paths.index(path)] if listed else None

    def groups(
        self,
        by: str | Mapping[str, Any] | Callable[[Loop], Hashable] | None = None,
        *,
        through: Place | Sequence[Place] = (),
        avoiding: Place | Sequence[Place] = (),
        bounds: bool = False,
        steps: int = 400_000,
        seed: int = 0,
    ) -> Groups:
        """Sum the loops into groups, which are often firmer than single loops.

        Parameters
        ----------
        by : {"duration", "type", "kind"}, dict or callable, optional
            What to group by. The types are stasis, shrinkage and regrowth, and reproduction with
            or without shrinkage. A dict gives each group's stages, arcs or runs such as "1..30":
            a loop goes to the first group of which it passes any, or else to "other". A function
            gets each `Loop` and returns the name of its group; an unlisted loop reaches it with a
            characteristic elasticity of NaN.
        through, avoiding : str or sequence, optional
            In place of `by`, make two groups: the loops that pass all of the first stages or arcs
            and none of the second, and the rest.
        bounds : bool
            Give each group its least and greatest share in any split with no negative loop.
        steps, seed : int
            The length and seed of the simulated lineages that divide the unlisted loops, if any.

        Returns
        -------
        Groups

        Examples
        --------
        >>> import lifecycle_graph as lcg
        >>> loops = lcg.analyse(lcg.example("teasel")).loops
        >>> round(loops.groups(through="seed 1")["through seed 1"].elasticity, 3)
        0.211
        """
        loops = self._list
        values = dict(zip(loops.paths, loops.values.tolist(), strict=True)) if callable(by) else {}
        rule = rule_for(loops.flow, by, through, avoiding, lambda path: values.get(path, math.nan))
        exact = self.complete and not self._simulated
        return Groups(rule.title, exact, grouped(loops, rule, bounds, steps, seed), self._inputs)

    @property
    def _simulated(self) -> bool:
        return self._list.batches is not None and len(self._list.batches.values) > 1

    def table(self, top: int | None = None) -> Table:
        return self._table(top)

    def _table(
        self, top: int | None, caption: str = "", beside: Sequence[LoopColumn] = ()
    ) -> Table:
        return loop_table(self[:top], caption, beside, years=self._years)

    def document(self, top: int | None = None) -> Document:
        return Document([*self._blocks(or_default(top)), *self.notes])

    def _blocks(self, top: int, beside: Sequence[LoopColumn] = ()) -> Iterator[Block]:
        if not self:
            return
        how = self.method
        if self.unique and not self._list.against:
            rounded = self._list.flow is not self._list.balanced
            how = "the only split of the printed arcs" if rounded else "the only possible split"
        caption, phases = f"{count(len(self), 'loop')} ({how})", self._list.flow.names.phases
        if len(phases) > MOST_PHASES_NAMED:
            caption += ", with each stay named by its first phase and, after ×, how many it lasts"
        yield self._table(top, caption + ":", beside) if top else caption + "."
        if len(self) > top:
            smaller = count(len(self) - top, "smaller loop holds", "smaller loops hold")
            advice = either(python=".table() has them all.", command="Raise --top to see them.")
            held = with_error(*self._list.beyond_with_error(top), percent)
            yield Advice(f"{smaller} {held}.", advice)

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The keys of the JSON result that describe the loops.

        Parameters
        ----------
        top : int, optional
            List only this many loops.

        Returns
        -------
        dict
        """
        return {
            "method": self.method,
            "unique": self.unique,
            "complete": self.complete,
            "threshold": self.threshold,
            "unlisted": self.unlisted,
            "leftover": self.leftover,
            "nullity": self.nullity,
            "simple_cycles": self.cycle_count,
            "loops_found": len(self),
            "cut_by_top": self._list.beyond(top),
            "loops": [loop.to_dict() for loop in self[:top]],
        }

    @spelled_out(ChartOptions)
    def plot(
        self, path: FilePath | None = None, top: int = DEFAULT_TOP, **options: Unpack[ChartKeywords]
    ) -> "Figure":
        """A bar for each of the largest loops, with its bounds if it has them.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            How many loops to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        shown = self[:top]
        which = f"The {len(shown)} largest of" if len(shown) < len(self) else "All"
        listed = "" if self.complete else " listed"
        title = f"{which} {len(self):,}{listed} loops ({self.method})"
        bars = [
            charts.Bar(
                loop.short_name, loop.elasticity, _whole_bounds(loop), loop.standard_error or 0
            )
            for loop in shown
        ]
        return charts.saved(charts.bar_chart(bars, title, look), look, path, self._inputs)

    def __repr__(self) -> str:
        cut = "" if self.complete else f" above {self.threshold:g}"
        return f"<Decomposition: {count(len(self), f'{self.method} loop')}{cut}>"


def _whole_bounds(loop: Loop) -> tuple[float, float] | None:
    return loop.bounds and (loop.bounds[0] * loop.duration, loop.bounds[1] * loop.duration)


def _notes(loops: Decomposition) -> Iterator[str]:
    if not loops.unique:
        cycles = f"{loops.cycle_count:,} loops" if loops.cycle_count else "more loops than that"
        which = {
            "canonical": "The canonical split depends on no order of stages or loops",
            "chosen": "This is the split that your loops give",
        }.get(loops.method, f"This is the one that {loops.method} gives")
        hint = f"Bounds ({option('bounds', True)}) show how far others can differ."
        yield Advice(
            f"The split into loops is not unique: the arcs fix {loops.nullity:,} values, and there "
            f"are {cycles}. {which}.",
            "" if loops._bounded else hint,
        )
    elif loops._list.flow is not loops._list.balanced and not all(
        map(np.all, loops._list.flow.support)
    ):
        yield (
            "Rounding may have turned small arcs into zeros, so the model itself may have more "
            "loops, and more than one split."
        )
    if not loops.complete:
        yield _too_many(loops)
    if loops._simulated:
        yield (
            "These loops split the flow averaged over the years. They do not follow real lineages."
        )
    if loops._list.against:
        yield (
            f"{count(len(loops._list.against), 'loop runs', 'loops run')} against an arrow (←). No "
            "individual lives such a loop, and those arcs count negatively."
            + " Bounds hold for splits with no such loop, so these values can lie outside them."
            * loops._bounded
        )
    if loops._list.flow is not loops._list.balanced:
        yield (
            f"The loops differ from the given entries by {percent(round(loops.leftover, 12))} in "
            "all: that leftover does not balance, so no loop can carry it."
        )


def _too_many(loops: Decomposition) -> str:
    found = f"{len(loops):,} were found, among them every one" if loops else "None was found"
    remedies = {
        "threshold": f"To find more, lower {option('threshold')}.",
        "max_loops": f"The search kept all that it may: raise {option('max_loops')}.",
        "max_work": f"The search ran out of its budget: to go on, raise {option('max_work')}.",
    }
    return Advice(
        f"There are too many loops to list. {found} with a characteristic elasticity above "
        f"{number(loops.threshold, 3)}; the rest hold {percent(loops.unlisted)} of the elasticity.",
        remedies[loops._list.limit],
    )
