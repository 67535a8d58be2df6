"""The models of a census, from its one table of individuals and their fates."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING
from uuid import uuid4

import numpy as np

from ...errors import FileError, OptionError
from ...models.mean_age import order_by_age
from ...models.sample import DIED, UNMEASURED, Links, Outcomes, Sample
from ...text.lists import count, listing, quoted
from ...text.option_names import option
from ...values.types import Array, Indices
from ..cells import number_parts
from ..entry import Entry
from ..options import ReadOptions
from ..selection import folded
from .census_advice import advice, header_of, no_offspring
from .census_columns import Columns, arranged, has_stages
from .count_tables import count_table
from .offspring import described, evaluated, offspring_formulas, stage_formulas
from .other_columns import counts_elsewhere, deaths_elsewhere
from .records import Levels, NotThisTableError, Rows, headers, records_below, text_of
from .recruits import shared_recruits
from .states import BY_AGE, DORMANT, IN_THE_FILE, MISSING, STRANGE, States
from .transitions import LAST, Transitions, conflict_text, transitions_of

if TYPE_CHECKING:
    import pandas as pd

_ABSENT = {
    "dead": "those who drop out are dead, unless seen again",
    DORMANT: "those who drop out are dormant if seen again, and else dead",
}


def census_entries(rows: Rows, options: ReadOptions, levels: Levels, first_row: int) -> list[Entry]:
    rows = _without_notes(rows)
    first = header_of(rows)
    tops = [top for top, header in headers(rows) if has_stages(header, options, top == first)]
    for top in tops:
        records, columns = arranged(records_below(rows, top, options, first_row, levels))
        if columns and (
            columns.fate is not None or (columns.individual and columns.time is not None)
        ):
            if options["transpose"]:
                raise OptionError(
                    f"A census has no direction. Leave out {option('transpose', True)}."
                )
            transitions, states = transitions_of(records, columns)
            hint = partial(advice, rows, top, options, first_row)
            if states.look_like_sizes:
                name = records.header[columns.stage]
                raise FileError(
                    f"'{name}' holds sizes, not stages. Cut them into classes with "
                    f"{option('breaks')} or {option('classes')}.{hint()}"
                )
            return _Census(transitions, columns, states, hint).entries()
        if len(tops) > 2:
            break
    if entry := count_table(rows, options):
        return [entry]
    top = tops[0] if tops else first
    names = quoted(filter(None, next((h for at, h in headers(rows) if at == top), [])), 20)
    lacking = (
        f"it has no next stage. Name its column with {option('fate')}, or pair each individual's "
        f"records with {option('id')} and {option('time')}"
        if tops
        else f"it has no columns of stages and fates: name them with {option('stage')} and "
        f"{option('fate')}"
    )
    raise NotThisTableError(
        f"{lacking}. The columns are {names}", advice(rows, top, options, first_row)
    )


def _without_notes(rows: Rows) -> Rows:
    """Words below a table, alone in their row and unlike anything above them, are no record."""
    end = len(rows)
    while end > 2 and sum(cell != "" for cell in rows[end - 1]) < 2 < len(rows[header_of(rows)]):
        first = text_of(rows[end - 1][0]) if rows[end - 1] else ""
        if number_parts(first) or (
            first and any(row[:1] == rows[end - 1][:1] for row in rows[: end - 1])
        ):
            break
        end -= 1
    return rows if end == len(rows) else rows[:end]


class _Census:
    def __init__(
        self, transitions: Transitions, columns: Columns, states: States, hint: Callable[[], str]
    ) -> None:
        self._hint = hint
        self.records, self.table, self.conflicts, self.step = transitions
        self.columns, self.states, self.options = columns, states, self.records.options
        self._number = uuid4().int
        self.stages, header = states.stages, self.records.header
        self.starts, self.fates = (self.table[key].to_numpy() for key in ("stage", "fate"))
        unusable = columns.used - ({columns.stage} if states.breaks else set())
        self.others = [name for c, name in enumerate(header) if name and c not in unusable]
        ordered = states.order != BY_AGE
        self.formulas = offspring_formulas(self.stages, self.others, self.options, ordered)
        self.recruits = stage_formulas(self.stages, self.options["recruits"], "recruits", ordered)
        for stage in self.recruits.keys() & self.formulas.keys():
            if self.options["offspring"]:
                raise OptionError(
                    f"'{self.stages[stage]}' has both {option('offspring')} and "
                    f"{option('recruits')}, which would count them twice. Keep one."
                )
            del self.formulas[stage]
        self.groups = [g for g in self.records.groups() if (self.fates[g[1]] != LAST).any()]
        if not self.groups:
            raise FileError(
                "No record is followed by another census a step later. Put all censuses in one "
                "table, and select one that is not the last."
            )
        self.wanted = np.concatenate([members for _, members in self.groups])
        self._refuse_strangers()
        self.counts = self._counts()
        efforts = {s: partial(self._summed, texts) for s, texts in self.recruits.items()}
        self.shared = shared_recruits(self.table, self.counts, self.stages, efforts, self.wanted)

    def _refuse_strangers(self) -> None:
        fates = self.columns.stage if self.columns.fate is None else self.columns.fate
        everyone = np.arange(len(self.starts)) if self.columns.fate is None else self.wanted
        for column, states, rows in (
            (self.columns.stage, self.starts, everyone),
            (fates, self.fates, self.wanted),
        ):
            if (strange := states[rows] == STRANGE).any():
                what = (
                    "no size"
                    if self.states.breaks
                    else f"none of the stages {quoted(self.stages, 20)}"
                )
                raise self.records.problem(
                    column,
                    rows[strange.argmax()],
                    f", which is {what}, and no known word for death. Correct it, give it with "
                    f"{option('dead')} or, if it is a stage that nobody starts in, list it in "
                    f"{option('stages')}. Sizes need {option('breaks')}.{self._hint()}",
                )

    def _counts(self) -> Array:
        counts = np.ones(len(self.starts))
        if (column := self.columns.counts) is None:
            return counts
        rows = np.arange(len(counts)) if self.recruits else self.wanted
        rows = rows[(self.starts[rows] >= 0) | (self.fates[rows] >= 0)]
        counts[rows] = self.records.numbers(column, rows, blank=0.0)
        if (odd := (counts != counts.round()) | (counts > 1e12)).any():
            remedy = ". A count is a whole number of individuals."
            raise self.records.problem(column, int(odd.argmax()), remedy)
        return counts

    def _summed(self, formulas: Sequence[str], rows: Indices) -> Array:
        """A dormancy that was filled in has no offspring."""
        awake = ~self.table["asleep"].to_numpy()[rows]

        def values(name: str) -> Array:
            return self.records.births(self.records.position(name), rows[awake])

        sums = np.zeros(len(rows))
        sums[awake] = sum(
            evaluated(text, self.others, values, int(awake.sum())) for text in formulas
        )
        return sums

    def _sample(self, members: Indices) -> Sample:
        fates = self.fates[members]
        rows = members[(self.starts[members] >= 0) & (fates != MISSING) & (fates != LAST)]
        born = {stage: self._summed(texts, rows) for stage, texts in self.formulas.items()}
        born |= {stage: shares[rows] for stage, shares in self.shared.offspring.items()}
        names = [f"born {stage}" for stage in born]
        table = self.table.iloc[rows][["individual", "stage", "fate"]]
        table = table.assign(
            count=self.counts[rows], **dict(zip(names, born.values(), strict=True))
        )
        table = table[table["count"] > 0]
        recruits = [float(born[s] @ self.counts[rows]) if s in self.recruits else 0.0 for s in born]
        by_stage = dict(list(table.groupby("stage")))
        outcomes = [
            self._outcomes(by_stage.get(stage, table[:0]), names, list(born), recruits)
            for stage in range(len(self.stages))
        ]
        return Sample(np.array([stage.counts.sum() for stage in outcomes]), outcomes)

    def _outcomes(
        self, table: "pd.DataFrame", names: list[str], targets: list[int], recruits: list[float]
    ) -> Outcomes:
        """Of one stage. Like records are summed, and those of one individual stay linked."""
        alike = table.groupby(["fate", *names])
        totals = alike["count"].sum().reset_index()
        links: tuple[Links, ...] = ()
        everyone = self.table["individual"].to_numpy()
        if self.columns.counts is None and (people := int(everyone.max()) + 1) < len(everyone):
            whose = table["individual"].to_numpy()
            links = (Links(self._number, people, whose, np.array(alike.ngroup(), np.intp)),)
        return Outcomes(
            totals["count"].to_numpy(float),
            totals["fate"].to_numpy(np.intp),
            np.array(targets, dtype=np.intp),
            totals[names].to_numpy(float),
            np.array(recruits),
            links,
        )

    def entries(self) -> list[Entry]:
        samples = [self._sample(members) for _, members in self.groups]
        order = list(range(len(self.stages)))
        if self.states.order == BY_AGE:
            whole = samples[0] if len(samples) == 1 else self._sample(self.wanted)
            order = order_by_age(self.stages, *whole.rates())
        elsewhere = deaths_elsewhere(
            self.records, self.columns, self.others, self.starts, self.fates
        )
        if not (self.fates[self.starts >= 0] == DIED).any():
            for conflict in elsewhere:
                if text := conflict_text(conflict, self.records, self.wanted):
                    raise FileError(text + self._hint())
        self.conflicts += elsewhere
        no_births = (
            ""
            if self.formulas or self.recruits
            else no_offspring(self.others, self.stages[order[0]])
        )
        return [
            self._entry(values, members, sample.reordered(order, order), order, no_births)
            for (values, members), sample in zip(self.groups, samples, strict=True)
        ]

    def _account(self, members: Indices) -> str:
        """Every record, under one reason."""
        starts, fates = self.starts[members], self.fates[members]
        staged, new = starts >= 0, self.table["new"].to_numpy()[members]
        reasons = {
            "paired": staged & (fates >= 0),
            "alive but not measured": staged & (fates == UNMEASURED),
            "dead": staged & (fates == DIED),
            "unknown": staged & (fates == MISSING),
            "from the last census": staged & (fates == LAST),
            "new": ~staged & new,
            "of the dead": (starts == DIED) & ~new,
            "with no stage": ~staged & (starts != DIED) & ~new,
        }
        sizes = {why: int(self.counts[members][rows].sum()) for why, rows in reasons.items()}
        parts = listing((f"{size:,} {why}" for why, size in sizes.items() if size), len(sizes))
        first_seen = int(self.counts[members][staged & new].sum())
        news = f" ({first_seen:,} are first sights after the first census)" if first_seen else ""
        return f"{count(sum(sizes.values()), 'record')}: {parts}{news}"

    def _doubts(self, members: Indices, sample: Sample, stages: Sequence[str]) -> Iterator[str]:
        records, staged = self.records, members[self.starts[members] >= 0]
        texts = [conflict_text(conflict, records, members) for conflict in self.conflicts]
        # A recruit's own record may belong to the next year's model.
        everyone = np.arange(len(self.starts))
        texts += [conflict_text(conflict, records, everyone) for conflict in self.shared.conflicts]
        yield from filter(None, texts)
        if self.recruits and self.columns.time is None:
            yield (
                "No column of years was found, so all recruits are shared among all rows, even "
                f"those with no fate. Name it with {option('time')}."
            )
        if self.columns.counts is None and self.columns.fate is not None:
            formulas = " ".join(t for own in (self.formulas | self.recruits).values() for t in own)
            unused = [name for name in self.others if name.casefold() not in formulas.casefold()]
            yield from counts_elsewhere(records, unused, self.starts[staged], self.fates[staged])
        if len(unknown := staged[self.fates[staged] == MISSING]):
            many = int(self.counts[unknown].sum())
            nobody = "" if (self.fates[staged] == DIED).any() else "Nobody is known to have died. "
            yield (
                f"{nobody}There {'is' if many == 1 else 'are'} {count(many, 'individual')} with no "
                f"fate left out, the first in row {records.lines[unknown[0]]}. That overstates "
                f"survival if the missing ones died: then give {option('absent', 'dead')}."
            )
        for stage, seen in zip(stages, sample.outcomes, strict=True):
            if (seen.fates == UNMEASURED).any() and not (seen.fates >= 0).any():
                yield f"No survivor of '{stage}' was measured, so they are taken to stay in it."

    def _entry(
        self,
        values: dict[str, str],
        members: Indices,
        sample: Sample,
        order: list[int],
        no_births: str,
    ) -> Entry:
        columns, header = self.columns, self.records.header
        stages = tuple(self.stages[at] for at in order)
        if columns.fate is None:
            who = quoted([",".join(header[column] for column in columns.individual)])
            when = header[columns.time or 0]
            what = f"a census of '{header[columns.stage]}', paired by {who} and '{when}'"
        else:
            what = f"a census from '{header[columns.stage]}' to '{header[columns.fate]}'"
        roles = {"counts": columns.counts, "survival": columns.alive_next}
        absent = self.options["absent"] or ""
        return Entry(
            dict(zip(("survival", "fecundity"), sample.rates(), strict=True)),
            " ".join(values.values()),
            stages,
            metadata=values,
            details=(
                what,
                *self.records.selection(),
                *(f"{role} in '{header[c]}'" for role, c in roles.items() if c is not None),
                *(f"deaths in '{header[column]}'" for column in columns.dead),
                *([_ABSENT[absent]] if absent in _ABSENT else []),
                *described(self.stages, self.formulas),
                *(
                    f"new '{self.stages[s]}' shared by {' + '.join(t)}"
                    for s, t in self.recruits.items()
                ),
                *(
                    ["offspring are per individual"]
                    if columns.counts is not None and self.formulas
                    else []
                ),
                f"stages {self.states.order}",
                self._account(members),
            ),
            warnings=tuple(self._doubts(members, sample, stages)),
            advice=no_births,
            unordered=self.states.order in (IN_THE_FILE, BY_AGE),
            dormant=tuple(s for s in stages if absent == DORMANT == folded(s)),
            step=self.step,
            tabled=True,
            from_field=True,
            sample=sample,
        )
