"""The stages of a census, and which of them each cell means."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...errors import OptionError
from ...models.entries import MAX_STAGES, too_many_stages
from ...models.sample import DIED
from ...stages.labels import DEAD
from ...stages.runs import items_of
from ...text.lists import quoted
from ...text.option_names import option
from ...values.options import whole_number
from ...values.types import Array, Indices
from ..cells import is_missing, number_parts
from ..layouts.summaries import is_total
from ..selection import folded
from .census_columns import Columns, death_marks, has_sizes
from .fates import numbered_order, stated_stages
from .records import Records

MISSING, STRANGE = -3, -4
DORMANT = "dormant"
IN_THE_FILE, BY_AGE = "in the file's order", "in order of mean age"
_MOST_SIZES_AS_STAGES = 12


class States:
    """All the stages of a file, so that its sites and years have the same."""

    def __init__(self, records: Records, columns: Columns) -> None:
        self._records, self._columns, options = records, columns, records.options
        self._deaths = set(map(folded, death_marks(records.header, options)[0]))
        self._ends = [c for c in (columns.stage, columns.fate) if c is not None]
        self._refuse_unused_deaths()
        self.breaks = self._breaks() if has_sizes(options) else None
        self.stages, self.order = self._named() if self.breaks is None else self._sized(self.breaks)
        if options["absent"] == DORMANT and DORMANT not in map(folded, self.stages):
            self.stages.append(DORMANT)

    def is_death(self, text: str) -> bool:
        named = folded(text) in self._deaths or ("na" in self._deaths and is_missing(text))
        return named or bool(DEAD.fullmatch(text))

    def _is_alive(self, text: str) -> bool:
        return not (is_missing(text) or is_total(text) or self.is_death(text))

    def _refuse_unused_deaths(self) -> None:
        fates = self._records.coded(self._ends[-1]).texts
        known = {"na" if is_missing(text) else folded(text) for text in fates}
        for label in self._deaths - known - set(map(folded, fates)):
            raise OptionError(
                f"No fate is {option('dead', label)}. The fates are {quoted(fates, 20)}."
            )

    def _measured(self, column: int) -> tuple[Indices, Array]:
        """The records that have a size in a column, and those sizes."""
        texts, codes = self._records.coded(column)
        numeric = np.array([self._is_alive(t) and bool(number_parts(t)) for t in texts])
        rows = np.flatnonzero(numeric[codes])
        return rows, self._records.numbers(column, rows, least=-np.inf)

    @property
    def look_like_sizes(self) -> bool:
        """Whether they are numbers that nobody would call stages."""
        if self.breaks is not None or not all(map(number_parts, self.stages)):
            return False
        whole = all(stage.isdecimal() for stage in self.stages)
        strange = (self.of(self._ends[-1]) == STRANGE).any()
        many = len(self.stages) > _MOST_SIZES_AS_STAGES
        return bool(many and (strange or not whole)) and not self._records.options["stages"]

    def _breaks(self) -> list[float]:
        options = self._records.options
        sizes = self._measured(self._columns.stage)[1]
        if not len(sizes):
            raise self._records.problem(
                self._columns.stage,
                0,
                f", and no row has a number there. Give {option('stage')} "
                "a column of sizes, or do without classes.",
            )
        if options["classes"] is not None:
            return round_limits(sizes, whole_number(options["classes"], "classes"))
        return _checked_breaks(options["breaks"])

    def _sized(self, breaks: Sequence[float]) -> tuple[list[str], str]:
        """A word among the sizes, such as "dormant", is a stage of its own if it recurs."""
        limits = [f"{limit:.10g}" for limit in breaks]
        between = (f"{low} to under {high}" for low, high in pairwise(limits))
        classes = [f"under {limits[0]}", *between, f"{limits[-1]} or more"]
        texts, codes = self._records.coded(self._columns.stage)
        uses = zip(texts, np.bincount(codes, minlength=len(texts)).tolist(), strict=True)
        words = [t for t, n in uses if n > 1 and self._is_alive(t) and not re.search(r"\d", t)]
        how = f"cut at {option('breaks', ','.join(limits))}"
        return [*classes, *{folded(word): word for word in words}.values()], how

    def _named(self) -> tuple[list[str], str]:
        records, column = self._records, self._columns.stage
        (texts, codes), levels = (
            records.coded(column),
            records.levels.get(records.header[column], ()),
        )
        spellings: dict[str, str] = {}
        uses = dict(zip(texts, np.bincount(codes, minlength=len(texts)).tolist(), strict=True))
        for text in filter(self._is_alive, [*levels, *texts]):
            usual = spellings.setdefault(folded(text), text)
            spellings[folded(text)] = max(usual, text, key=lambda name: uses.get(name, 0))
        seen = list(spellings.values())
        if len(seen) > MAX_STAGES and not all(map(number_parts, seen)):
            raise too_many_stages(len(seen), "the census")
        if not seen:
            raise records.problem(column, 0, ", and no row has a stage. Fill them in.")
        alphabetical = seen in (sorted(seen), sorted(seen, key=str.casefold))
        if stated := stated_stages([s for s in seen if s in uses], records.options):
            return stated, "as listed"
        if order := numbered_order(seen):
            return [seen[index] for index in order], "in order of number"
        if levels and not alphabetical:
            return seen, "in the order of the factor"
        is_sorted = np.count_nonzero(np.diff(codes)) < len(texts) and not alphabetical
        return seen, IN_THE_FILE if is_sorted else BY_AGE

    def of(self, column: int) -> Indices:
        """For each record: the position of its stage, `DIED`, `MISSING` or `STRANGE`."""
        index = {folded(stage): at for at, stage in enumerate(self.stages)}

        def code(text: str) -> int:
            if self.is_death(text):
                return DIED
            return index.get(folded(text), STRANGE) if self._is_alive(text) else MISSING

        texts, codes = self._records.coded(column)
        states = np.array(list(map(code, texts)), dtype=np.intp)[codes]
        if self.breaks is not None:
            rows, sizes = self._measured(column)
            states[rows] = np.searchsorted(self.breaks, sizes, side="right")
        return states


def _checked_breaks(stated: Any) -> list[float]:
    try:
        breaks = list(
            map(float, stated.split(",") if isinstance(stated, str) else items_of(stated))
        )
    except (TypeError, ValueError):
        breaks = []
    if not breaks or not np.isfinite(breaks).all() or (np.diff(breaks) <= 0).any():
        raise OptionError(f"Give {option('breaks')} rising numbers, such as 7,14, not {stated!r}.")
    return breaks


def round_limits(sizes: Array, classes: int) -> list[float]:
    """With as few digits as leave each class about its even share."""
    values, below = np.unique(ordered := np.sort(sizes), return_index=True)
    if not isinstance(classes, int) or not 2 <= classes <= len(values):
        raise OptionError(
            f"There are {len(values):,} different sizes: give {option('classes')} a number from 2 "
            f"up to that, or {option('breaks')}."
        )
    limits, passed = [], 0
    for left in range(classes, 1, -1):
        share = (len(ordered) - passed) / left
        # Each later class keeps at least one size.
        free = np.flatnonzero(below > passed)[: 2 - left or None]
        at = free[abs(np.log((below[free] - passed) / share)).argmin()]
        for digits in range(1, 18):
            limit = float(f"{values[at]:.{digits}g}")
            reached = int(ordered.searchsorted(limit))
            if abs(reached - below[at]) <= 0.15 * share and passed < reached <= below[free[-1]]:
                break
        limits.append(limit)
        passed = reached
    return limits
