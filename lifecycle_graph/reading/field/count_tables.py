"""A square table of counts: a column for each stage, a row for each fate, and a row of deaths."""

import numpy as np

from ...errors import FileError, OptionError
from ...models.sample import Sample
from ...stages.labels import automatic, keys
from ...text.lists import quoted
from ...text.option_names import option
from ...values.options import options_in
from ...values.types import Array
from ..cells import Grid, Kind
from ..entry import Entry
from ..layouts.summaries import is_total
from ..options import CensusOptions, ReadOptions
from .fates import is_death, refuse_unused_death
from .offspring import described, evaluated, offspring_formulas
from .records import Rows

_LONGEST = 6000


def count_table(rows: Rows, options: ReadOptions) -> Entry | None:
    """Other rows hold totals for each stage, such as its fruits. None if there is no such table."""
    if len(rows) > _LONGEST:
        return None
    grid = Grid(rows, options["decimal"])
    filled = grid.kinds > Kind.BLANK
    if not (lines := np.flatnonzero(filled.sum(axis=1) > 1).tolist()):
        return None
    side, *columns = np.flatnonzero(filled[lines].any(axis=0)).tolist()
    across, down = (
        [grid.text(lines[0], c) for c in columns],
        [grid.text(r, side) for r in lines[1:]],
    )
    dead_row, dead_column = (any(is_death(n, options) for n in names) for names in (down, across))
    if not dead_row and not dead_column:
        return None
    for keyword in ("by", "select", *options_in(CensusOptions).keys() - {"dead", "offspring"}):
        if options.get(keyword):
            raise OptionError(f"{option(keyword)} is for records, and this is a table of counts.")
    cells = np.ix_(lines[1:], columns)
    values = grid.values[cells]
    if (faulty := (grid.kinds[cells] == Kind.TEXT) | ~np.isfinite(values) | (values < 0)).any():
        row, column = np.argwhere(faulty)[0]
        place = lines[1 + row], columns[column]
        raise FileError(grid.problem(*place) or f"Cell {grid.name(*place)} needs a count.")
    if options["transpose"] and not dead_column:
        raise OptionError(f"Its deaths are a row, so leave out {option('transpose', True)}.")
    if options["transpose"] or not dead_row:
        return _entry(values.T, down, across, options, "rows are 'from'")
    return _entry(values, across, down, options, "columns are 'from'")


def _entry(
    values: Array, starts: list[str], fates: list[str], options: ReadOptions, way: str
) -> Entry:
    refuse_unused_death(fates, options)
    dead = [row for row, name in enumerate(fates) if is_death(name, options)]
    kept = [
        c for c, name in enumerate(starts) if not is_total(name) and not is_death(name, options)
    ]
    stages, labels = [starts[c] for c in kept], keys([*(starts[c] for c in kept), *fates])
    rows = labels[len(stages) :]
    if automatic(stages) and automatic(fates[: len(stages)]):
        rows[: len(stages)] = labels[: len(stages)]
    for stage, label in zip(stages, labels, strict=False):
        if rows.count(label) != 1:
            raise FileError(
                f"The stage '{stage}' needs one fate of its name: there are {quoted(fates)}."
            )
    alive = [rows.index(label) for label in labels[: len(stages)]]
    if values[np.ix_(alive, [c for c, name in enumerate(starts) if is_death(name, options)])].any():
        raise FileError(f"The dead come back to life here. Check {option('transpose', True)}.")
    counts = values[np.ix_(alive + dead, kept)]
    if (counts != counts.round()).any():
        raise FileError(
            "These are not whole numbers of individuals. If they are rates, leave out "
            f"{option('census', True)}."
        )
    sizes = counts.sum(axis=0)
    for row, name in enumerate(fates):
        if is_total(name) and (wrong := values[row, kept] != sizes).any():
            column = wrong.argmax()
            raise FileError(
                f"The fates of '{stages[column]}' add up to {sizes[column]:g}, but its {name} is "
                f"{values[row, kept][column]:g}. Give offspring a row of their own, for "
                f"{option('offspring')}."
            )
    each = values[:, kept] / sizes.clip(min=1)
    extra = {name: each[row] for row, name in enumerate(fates) if row not in alive + dead}
    formulas, fecundity = offspring_formulas(stages, extra, options), np.zeros((len(stages),) * 2)
    used: set[str] = set()

    def totals(name: str) -> Array:
        used.add(name)
        return np.asarray(extra[name])

    for target, texts in formulas.items():
        fecundity[target] = sum(evaluated(text, extra, totals, len(stages)) for text in texts)
    if strange := [name for name in extra if name not in used and not is_total(name)]:
        raise FileError(
            f"{quoted(strange)} is no stage and no known word for death. Give it with "
            f"{option('dead')}, use it in {option('offspring')}, or take it out."
        )
    return Entry(
        {"survival": each[alive], "fecundity": fecundity},
        stages=tuple(stages),
        details=(f"a table of counts, whose {way}", *described(stages, formulas)),
        tabled=True,
        from_field=True,
        sample=Sample(sizes),
    )
