"""The loops of a result, as users hold them."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, overload

import numpy as np

from ...flow.exposures import Exposures
from ...loops.chosen import find_loop
from ...loops.loop import Loop
from ...loops.loop_list import LoopList
from ...loops.rules import passing, rule_for
from ...models import BaseModel
from ...stages.names import Place, Route
from ...text.lists import count
from ...values.options import as_int, whole_number
from ...values.types import Array, Node
from .. import views
from ..pathways.groups import Groups, group_exposures, groups_of
from ..result import Result


class LoopSelection(Result, tuple[Loop, ...]):
    """Some of a decomposition's loops: a tuple that prints as a table."""

    places: Sequence[Place] = ()
    """The stages and arcs that they were chosen by."""


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Result, Sequence[Loop]):
    """A split of all elasticity into loops: a sequence of `Loop`, the largest first.

    Attributes
    ----------
    listed : LoopList
        The arrays behind it, in a form that may change between releases.
    bounded : bool
        Whether its loops come with their bounds.
    model : BaseModel
        Whose loops they are.
    exposures : Exposures or None
        What the loops' `exposure` comes from, in a form that may change between releases.

    Examples
    --------
    >>> import lifecycle_graph as lcg
    >>> loops = lcg.analyse(lcg.example("teasel")).loops
    >>> loops[0], len(loops), loops.unique
    (<Loop medium → large → flowering → medium: 53.9%>, 18, False)
    """

    listed: LoopList
    bounded: bool
    model: BaseModel
    exposures: Exposures | None = None

    def __len__(self) -> int:
        return len(self.listed)

    @overload
    def __getitem__(self, index: int) -> Loop: ...
    @overload
    def __getitem__(self, index: slice) -> LoopSelection: ...
    def __getitem__(self, index: int | slice) -> Loop | LoopSelection:
        if isinstance(index, slice):
            return LoopSelection(self[i] for i in range(*index.indices(len(self))))
        loop = self.listed.loop(index, self.bounded)
        if self.exposures is None or loop.against:
            return loop
        return replace(loop, exposure=self.exposures.of_loop(loop.arcs))

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs

    @property
    def method(self) -> str:
        """The method that gave this split."""
        return self.listed.method

    @property
    def complete(self) -> bool:
        """False if the graph has too many loops to list them all."""
        return self.listed.complete

    @property
    def threshold(self) -> float:
        """No unlisted loop has a characteristic elasticity above this."""
        return self.listed.threshold or 0.0

    @property
    def cycle_count(self) -> int | None:
        """How many simple cycles the graph has, if they were all listed."""
        return len(self) if self.listed.holds_every_cycle else None

    @property
    def nullity(self) -> int:
        """Arcs - nodes + 1: how many independent loops the graph has."""
        return self.listed.flow.nullity

    @property
    def unique(self) -> bool:
        """Whether every valid split is the same: there are just nullity simple cycles."""
        return self.listed.unique

    @property
    def unlisted(self) -> float:
        """The summed elasticity of the loops below the threshold."""
        return self.listed.unlisted

    @property
    def leftover(self) -> float:
        """How far the loops are from the given arcs: the absolute differences, summed, per phase.

        It is rounding error for a model, and more for elasticities that were rounded for print.
        """
        return self.listed.leftover

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each reason to read these loops with care."""
        return tuple(views.notes(self))

    def rebuild(self) -> list[Array]:
        """Add the listed loops up, arc by arc.

        Returns
        -------
        list of numpy.ndarray
            Each phase's elasticity matrix, as far as the listed loops account for it.
        """
        return self.listed.flow.per_phase(self.listed.rebuilt)

    def shares(self) -> dict[tuple[Node, ...], float]:
        """The loop elasticity of each loop that runs with the arrows.

        Returns
        -------
        dict
            By each loop's `path`.
        """
        loops, nodes = self.listed, self.listed.flow.nodes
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
        return replace(self, bounded=True)

    def through(self, *places: Place) -> LoopSelection:
        """The listed loops that pass all of some stages and arcs.

        Parameters
        ----------
        *places : str
            Stages, such as "seed", and arcs, such as "seed > plant".

        Returns
        -------
        tuple of Loop
        """
        chosen = passing(self.listed.flow, self.listed.steps, places, ())
        loops = LoopSelection(self[index] for index in np.flatnonzero(chosen).tolist())
        loops.places = places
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
        paths, path = self.listed.paths, find_loop(self.listed.flow, route)
        listed = path in paths and path not in self.listed.against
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
        by : {"duration", "type", "kind", "patch"}, dict or callable, optional
            What to group by. The types are stasis, shrinkage and regrowth, and reproduction with
            or without shrinkage; dormant stages add dormancy, with or without reproduction. By
            patch, a loop stays within one or goes between patches. A dict gives each group's
            stages, arcs or runs such as "1..30": a loop goes to the first group of which it passes
            any, or else to "other". A function gets each `Loop` and returns the name of its group;
            an unlisted loop reaches it with a characteristic elasticity of NaN.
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
        loops = self.listed
        values = dict(zip(loops.paths, loops.values.tolist(), strict=True)) if callable(by) else {}
        rule = rule_for(loops.flow, by, through, avoiding, lambda path: values.get(path, math.nan))
        run = as_int(steps), whole_number(seed, "seed")
        groups = groups_of(loops, self.model, rule, by, bounds, *run)
        if self.exposures is None:
            return groups
        mean_rule = rule_for(self.exposures.mean, by, through, avoiding)
        return replace(groups, exposure=group_exposures(self.exposures, mean_rule))

    def __repr__(self) -> str:
        cut = "" if self.complete else f" above {self.threshold:g}"
        return f"<Decomposition: {count(len(self), f'{self.method} loop')}{cut}>"
