"""Groups and lives side by side, for models that need not share their stages."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

from ..document.blocks import Block, Column, Lines, estimate
from ..document.document import Document, Table
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError
from ..text.lists import listing, quoted
from ..text.numbers import ERROR_KEY, share
from ..text.option_names import option
from ..values.options import spelled_out
from ..values.types import FilePath
from .comparison import difference, difference_columns, species_of, triangle_of
from .groups import Groups
from .lives import HEADINGS, WHAT_A_LIFE_IS, Lives, age_ranges, in_age_ranges
from .loop_tables import or_default
from .pathways import Pathways
from .result import Result
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Section(NamedTuple):
    by: str
    heading: str
    shares: dict[Any, list[float | None]]
    """By row, a cell for each model."""
    bounds: dict[Any, list[float | None]]

    @property
    def sorted_by(self) -> str:
        named = {
            "named": "group of loops",
            "lives by groups": "group of lives",
            "lives by route": "route of life",
        }
        return named.get(self.by, self.heading.lower() + " of loop" * ("lives" not in self.by))


@dataclass(frozen=True, eq=False, repr=False)
class PathwayComparison(Tabulated):
    """The shares of groups of loops, or of lives, in several models, as `compare` returns them.

    Attributes
    ----------
    results : mapping of str to Analysis
        Each model's analysis, by its name.
    pathways : mapping of str to Pathways
        Each model's `groups` (a list of `Groups`) and `lives`.
    notes : tuple of str
        A sentence on each reason to read the table with care.
    """

    results: Mapping[str, Result]
    pathways: Mapping[str, Pathways]
    notes: tuple[str, ...] = ()

    def _sections(self, top: int | None, for_people: bool = False) -> Iterator[_Section]:
        for parts in zip(*(pathways.parts for pathways in self.pathways.values()), strict=True):
            if isinstance(parts[0], Groups):
                yield _of_groups(parts, top)
            else:
                yield _of_lives(parts, top, for_people)

    def _table(self, sections: Sequence[_Section]) -> Table:
        names = list(self.results)
        several = len(sections) > 1
        columns = [
            Column("by", "By" * several),
            Column("name", "Pathway" if several else sections[0].heading),
        ]
        columns += [*(Column(name, name, share) for name in names), *difference_columns(names)]
        rows = [
            [section.by, name, *cells, *difference(cells)]
            for section in sections
            for name, cells in section.shares.items()
        ]
        pairs = [(s, name) for s in sections for name in s.shares]
        if any(section.bounds for section in sections):
            ends = [f"{end} in {name}" for name in names for end in ("least", "greatest")]
            columns += [Column(end, end[0].upper() + end[1:], share) for end in ends]
            rows = [
                r + s.bounds.get(n, [None] * len(ends))
                for r, (s, n) in zip(rows, pairs, strict=True)
            ]
        errors = [[getattr(cell, "error", 0.0) for cell in s.shares[name]] for s, name in pairs]
        if any(map(any, errors)):
            columns += [Column(f"standard_error of {name}", "", share) for name in names]
            rows = [row + more for row, more in zip(rows, errors, strict=True)]
        return Table(columns, rows, "Elasticity:")

    def table(self, top: int | None = None) -> Table:
        return self._table(list(self._sections(top)))

    def document(self, top: int | None = None) -> Document:
        sections = list(self._sections(or_default(top), for_people=True))
        blocks: list[Block] = [
            Lines([f"{n}: {r._growth_per_step()}" for n, r in self.results.items()])
        ]
        blocks += [self._table([section]) for section in sections]
        cells = (cell for s in sections for row in s.shares.values() for cell in row)
        if any(hasattr(cell, "error") for cell in cells):
            blocks.append(ERROR_KEY)
        ambiguous = [
            n for n, p in self.pathways.items() if p.groups and not self.results[n].loops.unique
        ]
        if ambiguous:
            blocks.append(f"The split into loops is not unique in {listing(ambiguous)}.")
        lives = [p.lives for p in self.pathways.values() if p.lives is not None]
        blocks += dict.fromkeys(
            [WHAT_A_LIFE_IS] * bool(lives) + [n for x in lives for n in x.notes]
        )
        return Document([*blocks, *self.notes])

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        top: int = 7,
        show: str = "bars",
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """A stacked bar for each model, or the triangle plot of summed elasticities.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            The most parts in a bar. With both groups and lives, the bars show the lives.
        show : {"bars", "triangle"}
            The triangle is that of Silvertown et al. (1993), Journal of Ecology 81:465.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        if show == "triangle":
            figure = charts.triangle_chart(
                triangle_of(self.results), look, species_of(self.results)
            )
        elif show == "bars":
            *_, section = self._sections(top, for_people=True)
            series = {str(name): cells for name, cells in section.shares.items()}
            figure = charts.stacked_chart(
                list(self.results), series, section.sorted_by, look, species_of(self.results)
            )
        else:
            raise OptionError(f"Give {option('show')} 'bars' or 'triangle', not {show!r}.")
        inputs = [name for result in self.results.values() for name in result._inputs]
        return charts.saved(figure, look, path, inputs)

    def __repr__(self) -> str:
        return f"<PathwayComparison of {quoted(self.results)}>"


def _of_groups(columns: Sequence[Groups], top: int | None) -> _Section:
    names = list(dict.fromkeys(name for groups in columns for name in groups))
    if columns[0].by == "duration":
        names.sort(key=lambda name: name if isinstance(name, int) else float("inf"))
    found = {name: [groups.get(name) for groups in columns] for name in names}
    shares = {
        name: [estimate(g.elasticity, g.standard_error) if g else 0.0 for g in row]
        for name, row in found.items()
    }
    bounds: dict[Any, list[float | None]] = {
        name: [end for g in row for end in (g.bounds if g and g.bounds else (0.0, 0.0))]
        for name, row in found.items()
        if any(g and g.bounds for g in row)
    }
    return _Section(columns[0].by, columns[0]._heading, _largest(shares, top), bounds)


def _of_lives(columns: Sequence[Lives], top: int | None, for_people: bool) -> _Section:
    by = columns[0].by
    rows: Sequence[Sequence[Any]] = columns
    if by == "age" and for_people:
        rows = [in_age_ranges(lives, age_ranges(columns, top or 1)) for lives in columns]
    found = [{life.age or life.name: life.elasticity for life in lives} for lives in rows]
    absent = [None if lives.unlisted > 1e-9 else 0.0 for lives in columns]
    shares = {
        name: [values.get(name, missing) for values, missing in zip(found, absent, strict=True)]
        for name in dict.fromkeys(name for values in found for name in values)
    }
    if by == "route":
        shares = dict(sorted(shares.items(), key=lambda row: -max(cell or 0 for cell in row[1])))
    if by != "groups" and not (by == "age" and for_people):
        shares = _largest(shares, top)
    return _Section(f"lives by {by}", HEADINGS[by], shares, {})


def _largest(
    shares: dict[Any, list[float | None]], top: int | None
) -> dict[Any, list[float | None]]:
    """In their own order, and then a row for all the rest."""
    ranked = sorted(shares, key=lambda name: -max(cell or 0 for cell in shares[name]))
    kept = {name: cells for name, cells in shares.items() if top is None or name in ranked[:top]}
    width = len(next(iter(shares.values()), ()))
    rest = [1 - sum(cells[at] or 0 for cells in kept.values()) for at in range(width)]
    if max(rest, default=0) > 1e-9:
        kept["all others"] = [value if value > 1e-9 else 0.0 for value in rest]
    return kept
