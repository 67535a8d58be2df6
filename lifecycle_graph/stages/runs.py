"""Runs of stages or phases, such as "1..30", and the named classes that users make of them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from ..errors import OptionError
from ..text.lists import quoted
from ..values.options import as_int


def run_of(labels: Sequence[str], wanted: Any, wraps: bool = False) -> list[int] | None:
    """The positions that a name, a position from 1 or FIRST..LAST means. Names come first."""
    text = str(wanted).strip()
    names = [label.strip() for label in labels]
    if not isinstance(wanted, Integral) and text in names:
        return [names.index(text)]
    cuts = [match.start() for match in re.finditer(r"(?=\.\.)", text)]
    pairs = [(text[:cut].strip(), text[cut + 2 :].strip()) for cut in cuts] or [(text, text)]
    numbers = [str(position) for position in range(1, len(names) + 1)]
    for keys in (names, numbers) if cuts else (numbers,):
        for ends in pairs:
            if set(ends) <= set(keys):
                first, last = map(keys.index, ends)
                if last < first and not wraps:
                    raise OptionError(
                        f"The run {text!r} goes backward. Write {ends[1]}..{ends[0]}."
                    )
                return [
                    (first + step) % len(keys) for step in range((last - first) % len(keys) + 1)
                ]
    return None


def items_of(wanted: Any) -> list[Any]:
    return (
        list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]
    )


def classes_of(
    label_sets: Sequence[Sequence[str]], wanted: Mapping[str, Any], noun: str, wraps: bool = False
) -> list[dict[str, list[int]]]:
    """For each set of labels, the members of each class, in order. The rest stand alone."""
    if not isinstance(wanted, Mapping) or not wanted:
        raise OptionError(f"Give names with their {noun}s, such as {{'first': '1..3'}}.")
    owners: list[dict[int, str]] = [{} for _ in label_sets]
    for name, items in wanted.items():
        if not items_of(items):
            raise OptionError(f"'{name}' has no {noun}. Give it some, or leave it out.")
        for item in items_of(items):
            runs = _runs(label_sets, item, noun, wraps)
            for labels, owner, run in zip(label_sets, owners, runs, strict=True):
                for position in run:
                    if owner.setdefault(position, str(name)) != str(name):
                        raise OptionError(
                            f"The {noun} '{labels[position]}' is in both '{owner[position]}' and "
                            f"'{name}'. Keep it in one."
                        )
    return [_in_order(*pair, noun) for pair in zip(label_sets, owners, strict=True)]


def labels_in(label_sets: Sequence[Sequence[str]], item: Any) -> list[str]:
    """The stages that a name, a position or a run means, in any phase."""
    runs = zip(label_sets, _runs(label_sets, as_int(item), "stage", False), strict=True)
    return list(dict.fromkeys(labels[at] for labels, run in runs for at in run))


def _runs(
    label_sets: Sequence[Sequence[str]], item: Any, noun: str, wraps: bool
) -> list[list[int]]:
    """A phase may lack a stage, but some phase must have it."""
    runs = [run_of(labels, item, wraps) or [] for labels in label_sets]
    if any(runs):
        return runs
    if len(parts := str(item).split(",")) > 1:
        found = [_runs(label_sets, part, noun, wraps) for part in parts]
        return [[at for run in runs for at in run] for runs in zip(*found, strict=True)]
    known = dict.fromkeys(label for labels in label_sets for label in labels)
    raise OptionError(
        f"{item!r} is no {noun}, and no run such as 1..{max(map(len, label_sets))}. The {noun}s "
        f"are {quoted(known, 20)}."
    )


def _in_order(labels: Sequence[str], owners: Mapping[int, str], noun: str) -> dict[str, list[int]]:
    classes: dict[str, list[int]] = {}
    taken = set(owners.values())
    for position, label in enumerate(labels):
        if position not in owners and label in taken:
            raise OptionError(
                f"'{label}' already names a {noun} that is not in it. Add that, or use another "
                "name."
            )
        classes.setdefault(owners.get(position, label), []).append(position)
    return classes
