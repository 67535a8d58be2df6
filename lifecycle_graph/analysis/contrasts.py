"""Several models against one reference, as users hold them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from ..document.blocks import Block, Column, Lines
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..document.json import VERSION
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError
from ..text.lists import quoted
from ..text.option_names import option
from ..values.options import spelled_out
from ..values.types import FilePath
from .contrast import Contrast

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Contributions(Displayed):
    """What explains differences in λ, as `ltre` returns it. Index it by position or by name.

    Attributes
    ----------
    contrasts : tuple of Contrast
        One for each model that is set against the reference.
    draws : int
        How many pairs of models were drawn for the intervals; 0 if there are none.
    level : float
        The share of the draws that each interval holds.
    notes : tuple of str
        A sentence on how the intervals were made, and on each reason for care.
    """

    contrasts: tuple[Contrast, ...]
    draws: int
    level: float
    notes: tuple[str, ...]
    _read: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.contrasts)

    def __iter__(self) -> Iterator[Contrast]:
        return iter(self.contrasts)

    def __getitem__(self, index: int | str) -> Contrast:
        return {c.name: c for c in self}[index] if isinstance(index, str) else self.contrasts[index]

    def table(self, top: int | None = None) -> Table:
        tables = {contrast.name: contrast.table(top) for contrast in self}
        first = tables[self[0].name]
        rows = [[name, *row] for name, table in tables.items() for row in table.rows]
        return Table([Column("model", "Model"), *first.columns], rows, first.caption)

    def document(self, top: int | None = None) -> Document:
        blocks: list[Block] = [Lines(self._read)] if self._read else []
        blocks += [block for contrast in self for block in contrast.document(top).blocks]
        return Document([*blocks, *self.notes])

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result.

        Parameters
        ----------
        top : int, optional
            List only this many loops of each contrast.

        Returns
        -------
        dict
        """
        return {
            "version": VERSION,
            "reference": self[0].reference_name,
            "reference_growth_rate": self[0].reference_growth_rate,
            "draws": self.draws,
            "level": self.level if self.draws else None,
            "contrasts": [contrast.to_dict(top) for contrast in self],
            "notes": list(self.notes),
        }

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        show: str | None = None,
        top: int = 10,
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """A signed bar for each contribution, with any sampling interval.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        show : {"loops", "groups", "arcs", "phases", "parameters"}, optional
            By default the groups, if any were asked for, or else the loops.
        top : int
            The most loops or arcs to show. One more bar holds the rest.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look, sections = chart_options(options), self[0]._sections()
        if (show := show or next(iter(sections))) not in sections:
            raise OptionError(
                f"Give {option('show')} one of {quoted(sections, last='or')}, not {show!r}."
            )
        found = [{row.name: row for row in c._sections().get(show, ())} for c in self]
        names = list(dict.fromkeys(name for rows in found for name in rows))
        partial = show in ("loops", "arcs") and (len(names) > top or any(c.unlisted for c in self))
        if show in ("loops", "arcs"):
            names.sort(key=lambda n: -max(abs(rows[n].contribution) for rows in found if n in rows))
            names = names[:top]
        panels = {}
        for contrast, rows in zip(self, found, strict=True):
            bars = [
                charts.Bar(
                    str(getattr(n, "short", n)), *(rows[n][1:3] if n in rows else (0.0, None))
                )
                for n in names
            ]
            rest = contrast.difference - sum(bar.value for bar in bars)
            panels[contrast.name] = bars + [charts.Bar(f"all other {show}", rest)] * partial
        title = f"{self[0].name if len(self) == 1 else 'Each'} against {self[0].reference_name}"
        figure = charts.signed_chart(
            panels, title, f"{100 * self.level:g}% sampling interval", look
        )
        inputs = [n for c in self for m in (c.model, c.reference) for n in m.provenance.inputs]
        return charts.saved(figure, look, path, inputs)

    def __repr__(self) -> str:
        return (
            f"<Contributions of {quoted(c.name for c in self)} against {self[0].reference_name!r}>"
        )
