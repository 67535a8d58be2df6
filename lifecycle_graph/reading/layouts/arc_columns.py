"""What the columns of a table of arcs stand for, by their names."""

import re
from collections.abc import Sequence

from ...errors import FileError, OptionError
from ...stages.labels import simplified
from ...text.lists import listing, quoted
from ...text.option_names import option
from ..parts import part_named

_ENDS = (
    ("from", "to"),
    ("fromstage", "tostage"),
    ("stagefrom", "stageto"),
    ("source", "target"),
    ("stage", "fate"),
    ("stage", "nextstage"),
    ("column", "row"),
    ("col", "row"),
    ("var2", "var1"),
    ("j", "i"),
)
_VALUES = ("value", "rate", "rates", "aij", "entry", "transition", "weight", "elasticity", "x")
_SURVIVING = {"stasis", "growth", "shrinkage", "retrogression", "progression", "transition"}
_YEAR = re.compile(r"(x|y|year)?(1[89]|2[01])[0-9]{2}([0-9]{2}){0,2}")


def kind_named(word: str) -> str | None:
    return part_named(word) or ("survival" if simplified(word) in _SURVIVING else None)


def arc_columns(
    header: Sequence[str], worded: Sequence[bool], wanted: str | None
) -> list[dict[str, int]]:
    """The columns of "from", "to" and the rates: once, or for each year that has its own column.

    Empty if this is no such header. `worded` marks the columns that hold only text.
    """
    names = list(map(simplified, header))
    ends = next((pair for pair in _ENDS if set(pair) <= set(names)), None)
    others = [c for c, name in enumerate(names) if name and ends and name not in ends]
    if not ends or not others:
        return []
    arc = {"from": names.index(ends[0]), "to": names.index(ends[1])}
    if names.count(ends[0]) > 1:
        raise FileError(
            f"There are tables of arcs side by side. Give the {option('range')} of one."
        )
    numeric = {names[c]: c for c in reversed(others) if not worded[c]}
    value = next((numeric[name] for name in _VALUES if name in numeric), None)
    kinds = [c for c in others if kind_named(header[c]) and not worded[c]]
    if value is None and not kinds and ends[0] in ("j", "var2") and "freq" not in names:
        return []
    if wanted is not None:
        if wanted not in (known := [header[c] for c in others]):
            raise OptionError(f"No column of rates is called {wanted!r}. Use {quoted(known)}.")
        return [{**arc, "rates": header.index(wanted)}]
    years = [c for c in others if _YEAR.fullmatch(names[c])]
    if years and value is None and not kinds:
        return [{**arc, "rates": column} for column in years]
    return [{**arc, **_rate_columns(header, others, value, kinds)}]


def _rate_columns(
    header: Sequence[str], others: list[int], value: int | None, kinds: list[int]
) -> dict[str, int]:
    parts = {key: c for c in kinds if (key := part_named(header[c]))}
    if {"survival", "fecundity"} <= parts.keys():
        # "Elasticity" or "weight" beside the parts is not their sum.
        if value is not None and simplified(header[value]) in _VALUES[:5]:
            parts.setdefault("rates", value)
    else:
        value = parts.get("rates") if value is None else value
        if value is None and len(others) > 1 and len(kinds) < 2:
            raise FileError(
                f"This is a table of arcs, but any of {listing(header[c] for c in others)} "
                "could hold the rates. Call that column 'value', or name it with "
                f"{option('column')}."
            )
        parts = {"rates": (kinds or others)[0] if value is None else value}
    if unused := [c for c in kinds if c not in parts.values()]:
        raise FileError(
            f"The columns {quoted(header[c] for c in sorted({*parts.values(), *unused}))} all "
            "look like rates, and it is unclear how they combine. Parts that add up are called "
            "survival, fecundity and clonal; or name the one column to use with "
            f"{option('column')}."
        )
    return parts


def names_rates(header: Sequence[str], strictly: bool) -> bool:
    """Whether a column is named like rates. A census may well have an x or a weight."""
    names = list(map(simplified, header))
    return (
        not set(names).isdisjoint(_VALUES[:5] if strictly else _VALUES)
        or any(map(_YEAR.fullmatch, names))
        or sum(bool(kind_named(name)) for name in header) > strictly
    )
