"""The names of a model's phases and stages, and finding nodes by them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import OptionError
from ..text.lists import quoted
from ..values.types import Indices, Mask, Node
from .marks import NO_MARKS, Marks

StageRef = str | int | tuple[str | int, str | int]
"""A name, "phase:stage", a position from 0, or a (phase, stage) pair of those."""

Route = str | Sequence[StageRef]
"""Stages in the order of the arrows: a list, or text such as "seed > plant"."""

Place = StageRef | Route
"""A stage, or an arc such as "seed > plant"."""

_ARROWS = (r"\s*(?:→|-+>)\s*", r"\s+>\s+", r"\s*>\s*", r"\s*,\s*")


def distinct(names: Sequence[str]) -> tuple[str, ...]:
    """Add the position, from 1, to each name that occurs more than once."""
    uses = Counter(names)
    return tuple(n if uses[n] == 1 else f"{n} [{i}]" for i, n in enumerate(names, 1))


@dataclass(frozen=True)
class Names:
    """The names of the phases, and of the stages at the start of each."""

    phases: tuple[str, ...]
    stages: tuple[tuple[str, ...], ...]
    marks: Marks = field(default=NO_MARKS, compare=False, repr=False)

    @cached_property
    def labels(self) -> tuple[tuple[str, ...], ...]:
        """Stage names made distinct within each phase."""
        return tuple(distinct(names) for names in self.stages)

    @property
    def every_label(self) -> list[str]:
        return list(dict.fromkeys(label for labels in self.labels for label in labels))

    def by_size(self, phase: int) -> list[str]:
        """What the stages of a phase are over all patches, from the smallest."""
        present, sizes = set(self.labels[phase]), self.marks.sizes
        found = dict.fromkeys(size for label, size in sizes.items() if label in present)
        return list(found or self.labels[phase])

    def ranks(self, phase: int) -> list[int]:
        """Each stage's position in `by_size`."""
        rank = {size: at for at, size in enumerate(self.by_size(phase))}
        return [rank[self.marks.sizes.get(label, label)] for label in self.labels[phase]]

    def dormant(self, phase: int) -> Mask:
        return np.isin(self.labels[phase], self.marks.dormant)

    def patches(self, phase: int) -> Indices:
        """Each stage's patch, by its position; 0 for all if there are none."""
        own = self.marks.patches.values()
        number = {label: at for at, labels in enumerate(own) for label in labels}
        return np.array([number.get(label, 0) for label in self.labels[phase]])

    @property
    def periodic(self) -> bool:
        return len(self.phases) > 1

    @property
    def nodes(self) -> list[Node]:
        return [(p, s) for p, names in enumerate(self.stages) for s in range(len(names))]

    def after(self, phase: int) -> int:
        return (phase + 1) % len(self.phases)

    def stage(self, node: Node) -> str:
        return self.labels[node[0]][node[1]]

    def node(self, node: Node) -> str:
        return f"{self.phases[node[0]]}:{self.stage(node)}" if self.periodic else self.stage(node)

    def arc(self, tail: Node, head: Node) -> str:
        return f"{self.node(tail)} → {self.node(head)}"

    def directions(self, phase: int) -> NDArray[np.int8]:
        """For each entry of a phase: 1 for forward, 0 for stasis and -1 for backward, by size.

        Where the names differ between phases, an arc is stasis if it keeps its name. It is
        backward if either phase has both names, in the other order.
        """
        after = self.after(phase)
        if self.marks.sizes:
            plain = Names(("", ""), (tuple(self.by_size(phase)), tuple(self.by_size(after))))
            return plain.directions(0)[np.ix_(self.ranks(after), self.ranks(phase))]
        tails, heads = self.stages[phase], self.stages[after]
        numbered = [all(n == str(i) for i, n in enumerate(side, 1)) for side in (tails, heads)]
        if tails == heads or (any(numbered) and len(tails) == len(heads)):
            forward = np.tri(len(tails), k=-1, dtype=np.int8)
            return forward - forward.T
        signs = np.ones((len(heads), len(tails)), dtype=np.int8)
        for names in () if any(numbered) else (heads, tails):
            rank = {name: index for index, name in enumerate(names)}
            to, start = (np.array([rank.get(n, np.nan) for n in side]) for side in (heads, tails))
            steps = np.sign(to[:, None] - start)
            signs[~np.isnan(steps)] = steps[~np.isnan(steps)]
        return signs

    def matches(self, wanted: Any) -> list[Node]:
        """Every node that a reference can mean; a bare stage means it in every phase."""
        if isinstance(wanted, tuple | list) and len(wanted) == 2:
            phase, stage = wanted
            return [n for n in self.matches(stage) if phase in (n[0], self.phases[n[0]])]
        if isinstance(wanted, Integral):
            return [node for node in self.nodes if node[1] == wanted]
        return self._by_name.get(str(wanted).strip(), [])

    @cached_property
    def _by_name(self) -> dict[str, list[Node]]:
        found: dict[str, list[Node]] = {}
        for node in self.nodes:
            for name in {self.stage(node).strip(), self.stages[node[0]][node[1]].strip()}:
                found.setdefault(name, []).append(node)
                found.setdefault(f"{self.phases[node[0]]}:{name}", []).append(node)
        return found

    def find(self, wanted: Any) -> list[Node]:
        """Like `matches`, but an unknown name, or one shared within a phase, is an error."""
        nodes = self.matches(wanted)
        if not nodes:
            known = self.every_label
            raise OptionError(f"There is no stage {wanted!r}. The stages are {quoted(known, 20)}.")
        if len({phase for phase, _ in nodes}) < len(nodes):
            choices = quoted(dict.fromkeys(map(self.stage, nodes)), last="or")
            raise OptionError(f"Several stages are called {wanted!r}. Write {choices}.")
        return nodes

    def split(self, route: Route) -> list[Any]:
        """The stages of a route. Names such as "> 10 cm" survive, as known names win."""
        if not isinstance(route, str):
            return list(route)
        readings = [[route], *(re.split(arrow, route.strip()) for arrow in _ARROWS)]
        return max(readings, key=lambda r: (all(map(self.matches, r)), len(r)))

    def walks(self, route: Route) -> list[list[Node]]:
        """Every way to follow a route through successive phases."""
        steps = [dict(self.find(stage)) for stage in self.split(route)]
        period = len(self.phases)
        walks = []
        for start in steps[0] if steps else ():
            phases = [(start + offset) % period for offset in range(len(steps))]
            if all(phase in step for phase, step in zip(phases, steps, strict=True)):
                walks.append([(p, step[p]) for p, step in zip(phases, steps, strict=True)])
        if not walks:
            raise OptionError(
                f"{route!r} is not a way through the life cycle. Give one stage for each "
                "phase in turn."
            )
        return walks

    def arcs(self, route: Route) -> list[tuple[Node, Node]]:
        """The arcs that "from > to" can mean: one for each phase that has both stages."""
        walks = self.walks(route)
        if len(walks[0]) != 2:
            raise OptionError(f"{route!r} is not an arc. Write two stages, as in 'seed > plant'.")
        return [(tail, head) for tail, head in walks]
