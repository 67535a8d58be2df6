"""The censuses of several sheets or files as one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import OptionError
from ...models.sample import Outcomes, Sample, pooled
from ...text.lists import listing
from ...text.option_names import option
from ..entry import Entry
from ..selection import folded
from .fates import sample_warnings


def pooled_censuses(entries: Sequence[Entry], join: bool, as_phases: bool = False) -> list[Entry]:
    """If asked to `join`, those with the same values in the columns that divide them become one."""
    groups: dict[object, list[Entry]] = {}
    for index, entry in enumerate(entries):
        key = tuple(map(folded, entry.metadata.values())) if join and entry.sample else index
        groups.setdefault(key, []).append(entry)
    found = [members[0] if len(members) == 1 else _pooled(members) for members in groups.values()]
    breeding = [entry for entry in found if entry.sample and entry.arrays["fecundity"].any()]
    for entry in found:
        if entry.sample:
            # Most seasons have no births.
            breeds = bool(breeding) if as_phases else bool(entry.arrays["fecundity"].any())
            entry.warnings += tuple(
                sample_warnings(entry.stages or (), entry.sample.sizes, breeds, entry.advice)
            )
    return found


def _pooled(entries: list[Entry]) -> Entry:
    stages: dict[str, str] = {}
    for entry in sorted(entries, key=lambda entry: -len(entry.stages or ())):
        for stage in entry.stages or ():
            stages.setdefault(folded(stage), stage)
    parts: list[list[Outcomes]] = [[] for _ in stages]
    for entry in entries:
        if not entry.sample or not entry.sample.outcomes:
            raise OptionError(
                f"Tables of counts are not pooled. Add them up, or give {option('mean', True)}."
            )
        moved = np.array([list(stages).index(folded(stage)) for stage in entry.stages or ()])
        for stage, seen in zip(moved, entry.sample.outcomes, strict=True):
            parts[stage].append(seen.moved(moved))
    if len({d for entry in entries for d in entry.details if d.startswith("stages cut at")}) > 1:
        raise OptionError(
            f"{option('classes')} would cut each table at other sizes. Give {option('breaks')}."
        )
    outcomes = [pooled(some, len(stages)) for some in parts]
    sample = Sample(np.array([stage.counts.sum() for stage in outcomes]), outcomes)
    return replace(
        entries[0],
        arrays=dict(zip(("survival", "fecundity"), sample.rates(), strict=True)),
        name=entries[0].name
        if entries[0].metadata
        else listing(dict.fromkeys(e.file_name for e in entries), 3),
        stages=tuple(stages.values()),
        place="the pooled rows of " + listing(entry.place for entry in entries),
        details=tuple(dict.fromkeys(text for entry in entries for text in entry.details)),
        warnings=tuple(text for entry in entries for text in entry.warnings),
        sample=sample,
        unordered=any(entry.unordered or entry.stages != entries[0].stages for entry in entries),
    )
