"""A census: a row for each individual, or for a count of like ones, with its stage and fate."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...errors import FileError, OptionError
from ...models.entries import MAX_STAGES, too_many_stages
from ...models.mean_age import order_by_age
from ...models.sample import DIED, Outcomes, Sample
from ...stages.labels import DEAD
from ...text.lists import count, quoted
from ...text.option_names import option
from ...values.types import Array, Indices
from ..cells import is_missing
from ..entry import Entry
from ..layouts.arc_columns import names_rates
from ..layouts.summaries import is_total
from ..options import ReadOptions
from ..selection import folded
from .count_tables import count_table
from .fates import is_death, numbered_order, refuse_unused_death, stated_stages
from .offspring import described, evaluated, offspring_formulas
from .other_columns import counts_elsewhere, deaths_elsewhere
from .records import Levels, NotThisTableError, Records, Rows, column_in, headers, text_of

_NOUN = "(?:stage|class|state|sizeclass|ageclass)"
_STAGE = re.compile(rf"{_NOUN}(?:t0?|now|from)?|(?:from|current|start|initial){_NOUN}?")
_FATE = re.compile(rf"fate|{_NOUN}(?:t(?:plus)?1|next|to)|(?:to|next|end|final){_NOUN}|to")
_COUNT = re.compile("counts?|n|number|freq|frequency|individuals|nindividuals")
_UNKNOWN, _STRANGE = -2, -3
_ROWS_SAMPLED, _FEWEST_TAGS = 2000, 12


def _ends(header: Sequence[str], options: ReadOptions) -> tuple[int, int] | None:
    stage = column_in(header, options["stage"], _STAGE, "stage")
    fate = column_in(header, options["fate"], _FATE, "fate")
    return None if stage is None or fate is None else (stage, fate)


def looks_like_census(rows: Rows) -> bool:
    """Stages and fates, in a table that cannot be one of arcs and their rates."""
    for top, header in headers(rows):
        simple = [re.sub(r"[\W_]", "", name.casefold()) for name in header]
        ends = [[c for c, n in enumerate(simple) if p.fullmatch(n)] for p in (_STAGE, _FATE)]
        if all(ends):
            (stage, *_), (fate, *_) = ends
            body = [row for row in rows[top + 1 : _ROWS_SAMPLED] if len(row) > max(stage, fate)]
            pairs = [(text_of(row[stage]), text_of(row[fate])) for row in body]
            deaths = any(DEAD.fullmatch(pair[1]) for pair in pairs)
            repeats = len(set(pairs)) < len(pairs)
            if names_rates(header, strictly=deaths and repeats):
                return False
            return (deaths and (repeats or any(map(_COUNT.fullmatch, simple)))) or (
                repeats and simple[fate] == "fate"
            )
    return False


def census_entries(rows: Rows, options: ReadOptions, levels: Levels, first_row: int) -> list[Entry]:
    for top, header in headers(rows):
        if ends := _ends(header, options):
            if options["transpose"]:
                raise OptionError(
                    f"A census has no direction. Leave out {option('transpose', True)}."
                )
            return _Census(Records(rows, top, options, first_row, levels), *ends).entries()
    if entry := count_table(rows, options):
        return [entry]
    names = max(
        (header for _, header in headers(rows[:3])), key=lambda h: sum(map(bool, h)), default=[]
    )
    raise NotThisTableError(
        f"it has no columns of stages and fates: name them with {option('stage')} and "
        f"{option('fate')}, from {quoted(filter(None, names), 20)}"
    )


def _are_tags(records: Records, column: int) -> bool:
    """A column called "number" may number the individuals."""
    texts = records.coded(column).texts
    if len(texts) < max(len(records), _FEWEST_TAGS) or not all(map(str.isdecimal, texts)):
        return False
    if max(map(int, texts)) - min(map(int, texts)) == len(texts) - 1:
        return True
    if len(texts) < 3 * _FEWEST_TAGS:
        return False
    name = records.header[column]
    raise FileError(
        f"No two rows have the same '{name}', so it may hold tags and not counts. Rename it or, "
        f"if they are counts, give {option('count', name)}."
    )


class _Census:
    def __init__(self, records: Records, stage: int, fate: int) -> None:
        self.records, self.options = records, records.options
        header = records.header
        self.count = column_in(header, self.options["count"], _COUNT, "count")
        if self.options["count"] and self.count is None:
            records.position(self.options["count"])
        if self.count is not None and not self.options["count"] and _are_tags(records, self.count):
            self.count = None
        self.ends = stage, fate
        self.others = [n for c, n in enumerate(header) if n and c not in (stage, fate, self.count)]
        self.groups = list(records.groups())
        refuse_unused_death(records.coded(fate).texts, self.options)
        self.order = ""
        self._use(self._stages(records.levels.get(header[stage], ())))
        if not self.order:
            survival, fecundity = self._sample(np.concatenate([m for _, m in self.groups])).rates()
            self._use(
                [self.stages[index] for index in order_by_age(self.stages, survival, fecundity)]
            )
            self.order = "in order of mean age"

    def _stages(self, levels: Sequence[str]) -> list[str]:
        """All those of the file, so that its sites and years have the same."""
        texts, codes = self.records.coded(self.ends[0])
        alive = (
            t
            for t in [*levels, *texts]
            if not (is_missing(t) or is_total(t) or is_death(t, self.options))
        )
        spellings: dict[str, str] = {}
        uses = dict(zip(texts, np.bincount(codes).tolist(), strict=True))
        for text in alive:
            usual = spellings.setdefault(folded(text), text)
            spellings[folded(text)] = max(usual, text, key=lambda name: uses.get(name, 0))
        if len(seen := list(spellings.values())) > MAX_STAGES:
            raise too_many_stages(len(seen), "the census")
        if not seen:
            raise self.records.problem(self.ends[0], 0, ", and no row has a stage. Fill them in.")
        alphabetical = seen in (sorted(seen), sorted(seen, key=str.casefold))
        if stated := stated_stages([s for s in seen if s in texts], self.options):
            self.order, seen = "as listed", stated
        elif order := numbered_order(seen):
            self.order, seen = "in order of number", [seen[index] for index in order]
        elif levels and not alphabetical:
            self.order = "in the order of the factor"
        elif np.count_nonzero(np.diff(codes)) < len(texts) and not alphabetical:
            self.order = "in the file's order"
        return seen

    def _use(self, stages: list[str]) -> None:
        self.stages, index = stages, {folded(stage): at for at, stage in enumerate(stages)}
        self.formulas = offspring_formulas(stages, self.others, self.options)

        def code(text: str) -> int:
            if is_death(text, self.options):
                return DIED
            return (
                _UNKNOWN
                if is_missing(text) or is_total(text)
                else index.get(folded(text), _STRANGE)
            )

        coded = map(self.records.coded, self.ends)
        self.starts, self.fates = (np.array(list(map(code, t)))[codes] for t, codes in coded)

    def _counts(self, members: Indices) -> Array:
        if self.count is None:
            return np.ones(len(members))
        counts = self.records.numbers(self.count, members, blank=0.0)
        if (odd := (counts != counts.round()) | (counts > 1e12)).any():
            remedy = ". A count is a whole number of individuals."
            raise self.records.problem(self.count, members[odd.argmax()], remedy)
        return counts

    def _births(self, members: Indices, name: str) -> Array:
        return self.records.births(self.records.position(name), members)

    def _sample(self, members: Indices) -> Sample:
        if (strange := self.fates[members] == _STRANGE).any():
            raise self.records.problem(
                self.ends[1],
                members[strange.argmax()],
                f", which is none of the stages {quoted(self.stages, 20)}, and no known word for "
                f"death. Correct it, give it with {option('dead')} or, if it is a stage that "
                f"nobody starts in, list it in {option('stages')}.",
            )
        members = members[(self.starts[members] >= 0) & (self.fates[members] != _UNKNOWN)]
        counts, values = self._counts(members), partial(self._births, members)
        born = [
            sum(evaluated(text, self.others, values, len(members)) for text in texts)
            for texts in self.formulas.values()
        ]
        table = np.column_stack([self.starts[members], self.fates[members], *born])
        order = np.lexsort(table.T[::-1])
        firsts = np.flatnonzero(np.diff(table[order], axis=0, prepend=np.nan).any(axis=1))
        distinct = table[order[firsts]]
        totals = np.add.reduceat(counts[order], firsts) if len(firsts) else counts
        outcomes, targets = [], np.array(list(self.formulas), dtype=np.intp)
        for stage in range(len(self.stages)):
            here = (distinct[:, 0] == stage) & (totals > 0)
            fates = distinct[here, 1].astype(np.intp)
            outcomes.append(Outcomes(totals[here], fates, targets, distinct[here, 2:]))
        return Sample(np.array([stage.counts.sum() for stage in outcomes]), outcomes)

    def entries(self) -> list[Entry]:
        return [self._entry(values, members) for values, members in self.groups]

    def _doubts(self, members: Indices) -> list[str]:
        starts, fates = self.starts[members], self.fates[members]
        doubts = list(deaths_elsewhere(self.records, self.others, members, fates))
        if self.count is None:
            formulas = " ".join(text for texts in self.formulas.values() for text in texts)
            unused = [name for name in self.others if name.casefold() not in formulas.casefold()]
            doubts += counts_elsewhere(self.records, unused, starts, fates)
        return doubts

    def _entry(self, values: dict[str, str], members: Indices) -> Entry:
        sample, header = self._sample(members), self.records.header
        survival, fecundity = sample.rates()
        counted = () if self.count is None else (f"counts in '{header[self.count]}'",)
        each = ("offspring are per individual",) if counted and self.formulas else ()
        staged = self.starts[members] >= 0
        gaps = {
            "no fate": members[staged & (self.fates[members] == _UNKNOWN)],
            "no living stage": members[~staged],
        }
        left_out = [
            f"{count(int(self._counts(rows).sum()), 'individual')} with {what} left out, the first "
            f"in row {self.records.lines[rows[0]]}"
            for what, rows in gaps.items()
            if len(rows)
        ]
        doubts = self._doubts(members[staged])
        if len(gaps["no fate"]):
            doubts.append(
                f"There {'is' if left_out[0].startswith('1 ') else 'are'} {left_out[0]}. That "
                "overstates survival if the missing ones died."
            )
        return Entry(
            {"survival": survival, "fecundity": fecundity},
            " ".join(values.values()),
            tuple(self.stages),
            metadata=values,
            details=(
                f"a census from '{header[self.ends[0]]}' to '{header[self.ends[1]]}'",
                *self.records.selection(),
                *counted,
                *described(self.stages, self.formulas),
                *each,
                f"stages {self.order}",
                *left_out,
            ),
            warnings=tuple(doubts),
            unordered=self.order in ("in the file's order", "in order of mean age"),
            tabled=True,
            from_field=True,
            sample=sample,
        )
