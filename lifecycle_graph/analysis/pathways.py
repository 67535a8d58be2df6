"""The groups and lives that a user asks for, in the same words for every analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypedDict

from ..errors import OptionError
from ..flow.places import Places
from ..stages.runs import items_of
from ..text.lists import quoted
from ..text.option_names import either, option
from ..values.options import taken_by
from .flow_result import FlowResult
from .groups import Groups
from .lives import Lives

Grouping = str | Mapping[str, Any]


@dataclass(frozen=True)
class PathwayOptions:
    """Which pathways to weigh, beside single loops.

    Parameters
    ----------
    groups : {"type", "kind", "duration"} or dict, optional
        Sum the loops, as `Decomposition.groups` does.
    group : dict, optional
        Named groups, such as `{"bank": ["seed 1", "seed 2"]}`, beside any `groups`.
    lives : {"age", "route", "groups"} or dict, optional
        Weigh whole lives, as `Analysis.lives` does. "groups" takes the named groups.
    """

    groups: Grouping | None = None
    group: Mapping[str, Any] | None = None
    lives: Grouping | None = None

    def __bool__(self) -> bool:
        return bool(self.groupings or self.lives)

    @property
    def groupings(self) -> list[Grouping]:
        return [by for by in (self.groups, self.group) if by]


class GroupKeywords(TypedDict, total=False):
    groups: Grouping | None
    group: Mapping[str, Any] | None


class PathwayKeywords(GroupKeywords, total=False):
    lives: Grouping | None


def split_off_pathways(keywords: Mapping[str, Any]) -> tuple[PathwayOptions, dict[str, Any]]:
    """The pathways, with the groups of lives filled in; and the other options."""
    taken = taken_by(PathwayOptions, keywords)
    wanted = PathwayOptions(**taken)
    for key, names in (
        ("groups", ("type", "kind", "duration")),
        ("lives", ("age", "route", "groups")),
    ):
        if isinstance(by := getattr(wanted, key), str) and by not in names:
            raise OptionError(f"Give {option(key)} {quoted(names, last='or')}, not {by!r}.")
    if wanted.lives == "groups":
        if not (named := [by for by in wanted.groupings if isinstance(by, Mapping)]):
            example = either(python="group={'bank': 'seed'}", command="--group 'bank=seed'")
            raise OptionError(f"Lives by group need named groups, such as {example}.")
        wanted = replace(wanted, lives=named[-1])
    return wanted, {key: value for key, value in keywords.items() if key not in taken}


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
    lives = result.lives(wanted.lives) if wanted.lives else None
    bounds = result._options.bounds
    return Pathways(
        [result.loops.groups(by, bounds=bounds, **run) for by in wanted.groupings], lives
    )


def as_each_knows(
    wanted: PathwayOptions, places: Mapping[str, Places]
) -> tuple[dict[str, PathwayOptions], list[str]]:
    """For models with different stages: each one's options without the places that it lacks.

    Also gives a note on each group that a model lacks altogether.
    """
    notes: list[str] = []

    def known(groups: Mapping[str, Any], model: str) -> dict[str, Sequence[Any]]:
        kept: dict[str, Sequence[Any]] = {}
        for name, items in groups.items():
            for item in items_of(items):
                if not any(other.knows(item) for other in places.values()):
                    places[model].arcs_at(item)
            kept[name] = list(filter(places[model].knows, items_of(items)))
            if not kept[name]:
                notes.append(f"'{model}' has none of the stages or arcs of '{name}'.")
        return kept

    named = {key: by for key, by in vars(wanted).items() if isinstance(by, Mapping)}
    narrowed = {
        model: replace(wanted, **{key: known(by, model) for key, by in named.items()})
        for model in places
    }
    return narrowed, list(dict.fromkeys(notes))
