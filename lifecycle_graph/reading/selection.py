"""Choosing among the matrices of a file, and listing them for the user."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from numbers import Integral
from typing import Any

from ..errors import OptionError
from ..stages.runs import items_of
from ..text.lists import listing, quoted
from ..text.printable import printable
from .entry import Entry

_MOST_LISTED = 20
_TELLING = ("MatrixPopulation", "MatrixStartYear", "MatrixTreatment", "MatrixComposite")
_LEFKO = {"year": "year2", "population": "pop"}

Numbered = list[tuple[int, Entry]]


def split_wishes(select: Any, names: Sequence[str] = ()) -> tuple[list[Any], dict[str, list[str]]]:
    """The positions and names, and the values wanted in each column."""
    if isinstance(select, Mapping):
        select = [
            f"{column}={value}" for column, values in select.items() for value in items_of(values)
        ]
    picks: list[Any] = []
    filters: dict[str, list[str]] = {}
    for wish in [select] if isinstance(select, str | Integral) else list(select or ()):
        if isinstance(wish, str) and "=" in wish and not any(same(name, wish) for name in names):
            column, value = wish.split("=", 1)
            filters.setdefault(column.strip(), []).append(value)
        else:
            picks.append(wish)
    return picks, filters


def selected(entries: list[Entry], select: Any) -> Numbered:
    """Positions and names add up, in the order given. Different columns must all match."""
    numbered = list(enumerate(entries, 1))
    picks, filters = split_wishes(select, [entry.name for entry in entries])
    picked: dict[int, Entry] = {}
    for wish in picks:
        named = [pair for pair in numbered if same(pair[1].name, str(wish))]
        picked.update(_by_position_or_name(numbered, wish, named))
    chosen = list(picked.items()) or numbered
    for column, values in filters.items():
        chosen = _filtered(chosen, column, values)
    return chosen


def selected_from_field(entries: list[Entry], select: Any) -> Numbered:
    """Values of columns have already picked the rows."""
    return selected(entries, split_wishes(select)[0])


def _by_position_or_name(numbered: Numbered, wish: Any, named: Numbered) -> Numbered:
    text = str(wish).strip()
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(numbered):
        if isinstance(wish, str) and any(position != int(text) for position, _ in named):
            raise OptionError(
                f"{text} is the position of one matrix and the name of another. Select "
                f"position={text} or name={text}."
            )
        return [numbered[int(text) - 1]]
    if not named:
        raise OptionError(
            f"No matrix has the position or name {wish!r}. Positions count from 1:\n"
            + catalogue(numbered)
        )
    return named


def _filtered(numbered: Numbered, column: str, values: Sequence[str]) -> Numbered:
    fields = [{"position": i, "name": entry.name, **entry.metadata} for i, entry in numbered]
    key = column_named(fields, column)
    ranks = [
        next((at for at, v in enumerate(values) if same(row.get(key), v)), None) for row in fields
    ]
    kept = [(rank, pair) for rank, pair in zip(ranks, numbered, strict=True) if rank is not None]
    for value in values:
        if not any(same(row.get(key), value) for row in fields):
            from difflib import get_close_matches

            have = list(dict.fromkeys(value_text(row.get(key)) for row in fields))
            near = get_close_matches(value, have, 5) if len(have) > 12 else have
            raise OptionError(
                f"No matrix has {key} = {value!r}. It takes values such as {quoted(near or have)}."
            )
    return _in_the_order_asked(kept)


def _in_the_order_asked(ranked: list[tuple[int, tuple[int, Entry]]]) -> Numbered:
    """Values that recur, as seasons do within years, are put in order within each round."""
    ranks = [rank for rank, _ in ranked]
    recur = len(list(groupby(ranks))) > len(set(ranks))
    seen: Counter[int] = Counter()
    keys = []
    for rank in ranks:
        seen[rank] += recur
        keys.append((seen[rank], rank))
    if len(set(seen.values())) > 1:
        keys = [(0, rank) for rank in ranks]
    return [ranked[at][1] for at in sorted(range(len(keys)), key=keys.__getitem__)]


def column_named(fields: Iterable[Iterable[str]], column: str) -> str:
    """A column's own spelling, given the columns of each matrix."""
    known = dict.fromkeys(key for row in fields for key in row)
    key = column if column in known else next((k for k in known if same(k, column)), None)
    key = key or next((k for k in known if k == _LEFKO.get(column.casefold())), None)
    if key is None:
        others = (
            f"There are {quoted(known, 80)}." if known else "The matrices are not from a table."
        )
        raise OptionError(f"There is no column {column!r}. {others}")
    return key


def divided(entries: Sequence[Entry], columns: Sequence[str]) -> dict[tuple[str, ...], list[Entry]]:
    """By their values in some columns, in the order in which those first come."""
    keys = [column_named((entry.metadata for entry in entries), column) for column in columns]
    groups: dict[tuple[str, ...], list[Entry]] = {}
    for entry in entries:
        groups.setdefault(tuple(value_text(entry.metadata.get(key)) for key in keys), []).append(
            entry
        )
    return groups


def value_text(value: Any) -> str:
    return "NA" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def folded(text: str) -> str:
    return " ".join(text.replace("_", " ").casefold().split()).removesuffix(".") or text


def same(value: Any, wanted: str) -> bool:
    return folded(value_text(value)) == folded(wanted)


def catalogue(numbered: Numbered) -> str:
    lines = []
    for position, entry in numbered[:_MOST_LISTED]:
        facts = [f"{key}={entry.metadata[key]}" for key in _TELLING if entry.metadata.get(key)]
        size = entry.model.size if entry.model else "×".join(map(str, entry.shape))
        about = listing([f"unreadable: {entry.error}" if entry.error else size, *facts], last="and")
        lines.append(printable(f"  {position}: {entry.name} ({about})"))
    if len(numbered) > _MOST_LISTED:
        lines.append(f"  … and {len(numbered) - _MOST_LISTED:,} more")
    return "\n".join(lines)


def picks_by_name(select: Any) -> bool:
    """Whether the user has named each matrix, and not only a column's value."""
    wishes = [select] if isinstance(select, str | Integral | Mapping) else select or ()
    return any(not isinstance(wish, Mapping) and "=" not in str(wish) for wish in wishes)
