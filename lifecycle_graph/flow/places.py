"""The arcs that a stage, an arc or a run of stages stands for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..errors import OptionError
from ..stages.names import Names
from ..stages.runs import items_of, run_of
from ..values.types import Indices, Mask
from .flow import Flow

OTHER = "other"


class Places(NamedTuple):
    """The ends of some arcs, as positions among the nodes of `names`."""

    names: Names
    tails: Indices
    heads: Indices

    def arcs_at(self, place: Any) -> Mask:
        """A way through the life cycle passes a stage if it takes an arc that leaves it."""
        names = self.names
        number = {node: index for index, node in enumerate(names.nodes)}
        if isinstance(place, str) and ".." in place and not names.matches(place):
            runs = (run_of(labels, place) or () for labels in names.labels)
            if nodes := [number[phase, stage] for phase, run in enumerate(runs) for stage in run]:
                return np.isin(self.tails, nodes)
        if _is_stage(names, place):
            return np.isin(self.tails, [number[node] for node in names.find(place)])
        meant = [number[tail] * len(number) + number[head] for tail, head in names.arcs(place)]
        return np.isin(self.tails * len(number) + self.heads, meant)

    def knows(self, place: Any) -> bool:
        try:
            self.arcs_at(place)
        except OptionError:
            return False
        return True

    def are_arcs(self, places: Any) -> bool:
        """Whether none of them is a stage or a run of stages."""
        return not any(_is_stage(self.names, place) for place in items_of(places))

    def of_groups(self, groups: Mapping[str, Any]) -> dict[str, Mask]:
        """By name, the arcs at any of each group's places."""
        if OTHER in groups:
            raise OptionError(f"'{OTHER}' is the name of what no group takes. Use another.")
        masks = {}
        for name, places in groups.items():
            masks[str(name)] = np.zeros(len(self.tails), dtype=bool)
            for place in items_of(places):
                masks[str(name)] |= self.arcs_at(place)
                # A comma would make an arc of what is probably meant as a list.
                if isinstance(place, str) and "," in place and not set(place) & set(">→"):
                    self._refuse_list(str(name), place)
        return masks

    def _refuse_list(self, name: str, place: str) -> None:
        if not self.names.matches(place) and ".." not in place:
            raise OptionError(
                f"In the group '{name}', {place!r} could be two stages or an arc. Give each stage "
                "on its own, or write the arc with >."
            )


def places_in(flow: Flow) -> Places:
    return Places(flow.names, flow.tails, flow.heads)


def _is_stage(names: Names, place: Any) -> bool:
    if isinstance(place, list):
        return False
    return (
        bool(names.matches(place))
        or not isinstance(place, str | tuple)
        or len(names.split(place)) == 1
    )
