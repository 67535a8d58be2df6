"""The groups and lives of one result."""

from typing import Any, NamedTuple

from ..growth.flow_result import FlowResult
from .groups import Groups
from .lives import Lives
from .options import PathwayOptions, groupings


class Pathways(NamedTuple):
    groups: list[Groups]
    lives: Lives | None

    @property
    def parts(self) -> list[Groups | Lives]:
        return [*self.groups, *([] if self.lives is None else [self.lives])]

    def to_dict(self, top: int | None) -> dict[str, Any]:
        content: dict[str, Any] = (
            {"groups": [g.to_dict() for g in self.groups]} if self.groups else {}
        )
        return content if self.lives is None else {**content, "lives": self.lives.to_dict(top)}


def pathways_of(result: FlowResult, wanted: PathwayOptions, **run: Any) -> Pathways:
    """`run` is for the simulated lineages that divide any unlisted loops."""
    lives = result.lives(wanted["lives"]) if wanted["lives"] else None
    bounds = result.options["bounds"]
    groups = [result.loops.groups(by, bounds=bounds, **run) for by in groupings(wanted)]
    return Pathways(groups, lives)
