"""What stages are, beyond their names: dormant, in a patch, or larger than another."""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from ..errors import ModelError, OptionError
from ..text.lists import listing, quoted
from ..values.immutable import ReadOnlyDict
from .runs import items_of, labels_in

_NONE: ReadOnlyDict[Any] = ReadOnlyDict()
_LabelSets = Sequence[Sequence[str]]


class Marks(NamedTuple):
    """Stages are known by their labels, so marks hold in every phase and in any order."""

    dormant: tuple[str, ...] = ()
    patches: Mapping[str, tuple[str, ...]] = _NONE
    """The stages of each patch, from the smallest."""
    sizes: Mapping[str, str] = _NONE
    """What each stage is over all patches, from the smallest. Empty if the matrix's order is so."""
    by_age: bool = False
    """Whether that order is one of mean age, since the file gave none."""

    def renamed(self, spelled: Mapping[str, str]) -> "Marks":
        def new(label: str) -> str:
            return spelled.get(label, label)

        patches = ReadOnlyDict({name: tuple(map(new, own)) for name, own in self.patches.items()})
        sizes = ReadOnlyDict({new(label): new(size) for label, size in self.sizes.items()})
        return Marks(tuple(map(new, self.dormant)), patches, sizes, self.by_age)

    def in_order(self, labels: Sequence[str], by_age: bool) -> "Marks":
        return self._replace(sizes=ReadOnlyDict(zip(labels, labels, strict=True)), by_age=by_age)


NO_MARKS = Marks()


def with_marks(marks: Marks, labels: _LabelSets, dormant: Any, patches: Any) -> Marks:
    """`labels` are those of each phase. The others are as users give them, or None."""
    if patches:
        marks = _with_patches(marks, labels, patches)
    if dormant is None:
        return marks
    found = list(marks.dormant)
    for item in items_of(dormant):
        in_every_patch = [label for label, size in marks.sizes.items() if size == item]
        try:
            found += in_every_patch or labels_in(labels, item)
        except OptionError as error:
            raise OptionError(f"Name a dormant stage that the model has. {error}") from None
    return marks._replace(dormant=tuple(dict.fromkeys(found)))


def _with_patches(marks: Marks, labels: _LabelSets, wanted: Any) -> Marks:
    if not isinstance(wanted, Mapping):
        raise OptionError("Give each patch its stages, as in {'north': '1..4', 'south': '5..8'}.")
    patches = {
        str(name): [label for item in items_of(items) for label in labels_in(labels, item)]
        for name, items in wanted.items()
    }
    _require_a_partition(patches, labels)
    stems = {name: [_stem(label, name) for label in own] for name, own in patches.items()}
    first = next(iter(stems.values()))
    if len(set(first)) == len(first) and all(set(own) == set(first) for own in stems.values()):
        # The stages' own names say which are alike, whatever their positions.
        patches = {n: [own[stems[n].index(stem)] for stem in first] for n, own in patches.items()}
    else:
        first = _shared_names(list(zip(*patches.values(), strict=True)))
    sizes = {own[at]: size for at, size in enumerate(first) for own in patches.values()}
    frozen = ReadOnlyDict({name: tuple(own) for name, own in patches.items()})
    return Marks(marks.dormant, frozen, ReadOnlyDict(sizes))


def _require_a_partition(patches: Mapping[str, Sequence[str]], labels: _LabelSets) -> None:
    owners: dict[str, str] = {}
    for name, own in patches.items():
        for label in own:
            if label in owners:
                raise ModelError(
                    f"The stage '{label}' is given for '{owners[label]}' and again for '{name}'. "
                    "Put each stage in one patch, once."
                )
            owners[label] = name
    if outside := dict.fromkeys(s for phase in labels for s in phase if s not in owners):
        raise ModelError(f"No patch has {quoted(outside)}. Put every stage in a patch.")
    if len(set(map(len, patches.values()))) > 1:
        sizes = listing(f"{len(own)} in '{name}'" for name, own in patches.items())
        raise ModelError(
            f"The patches have different numbers of stages: {sizes}. Give each the same stages, "
            "with rates of 0 for any that it lacks."
        )


def _stem(label: str, patch: str) -> str:
    """Without the patch's name, or the position that tells repeated names apart."""
    label = re.sub(r" \[\d+\]$", "", label)
    named = rf"(?i)[ _.:-]*\(?(?<![^\W_]){re.escape(patch)}(?![^\W_])\)?[ _.:-]*"
    return re.sub(named, " ", label).strip()


def _shared_names(alike: Sequence[Sequence[str]]) -> list[str]:
    """Such as "juv" for juv_N and juv_S. Failing that, the stages are numbered."""
    for way in (1, -1):
        common = (_common_start([label[::way] for label in own])[::way] for own in alike)
        names = [name.strip(" _.:-()") for name in common]
        if all(names) and len(set(names)) == len(names):
            return names
    return [f"stage {number}" for number in range(1, len(alike) + 1)]


def _common_start(texts: Sequence[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)
