"""Loops summed into groups, as users hold them."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from ..document.blocks import Column, estimate
from ..document.displayed import Displayed
from ..document.document import Document, Table, table_of
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..loops.groups import Group
from ..text.lists import count
from ..text.numbers import share
from ..values.immutable import Immutable
from ..values.options import spelled_out
from ..values.types import FilePath
from .loop_tables import DEFAULT_TOP, or_default

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HEADINGS = {"rule": "Group", "route": "Loops", "named": "Loops through"}


class Groups(Immutable, Displayed, Mapping[Hashable, Group]):
    """Summed loop elasticity: a mapping from each group's name to its `Group`.

    A `Group` has `name`, `elasticity`, `standard_error` and `bounds`.

    Attributes
    ----------
    by : str
        What the loops are grouped by.
    exact : bool
        False if the shares are simulated: in random years, or where some loops are too small to
        list.
    """

    by: str
    exact: bool
    _groups: Mapping[Hashable, Group]
    _inputs: tuple[str, ...]

    def __init__(
        self, by: str, exact: bool, groups: Sequence[Group], inputs: tuple[str, ...] = ()
    ) -> None:
        self._set(
            _inputs=inputs, by=by, exact=exact, _groups={group.name: group for group in groups}
        )

    def __getitem__(self, name: Hashable) -> Group:
        return self._groups[name]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._groups)

    def __len__(self) -> int:
        return len(self._groups)

    def table(self, top: int | None = None) -> Table:
        columns: list[tuple[Column, Callable[[Group], Any]]] = [
            (Column("group", self._heading), lambda g: g.name),
            (
                Column("elasticity", "Loop elasticity", share),
                lambda g: estimate(g.elasticity, g.standard_error),
            ),
        ]
        if not self.exact:
            columns.append((Column("standard_error", "", share), lambda g: g.standard_error))
        if any(group.bounds for group in self.values()):
            columns += [
                (Column("least", "Least", share), lambda g: g.bounds and g.bounds[0]),
                (Column("greatest", "Greatest", share), lambda g: g.bounds and g.bounds[1]),
            ]
        return table_of(self._largest(top), columns, f"{self._title}:")

    @property
    def _heading(self) -> str:
        return _HEADINGS.get(self.by, self.by.title())

    @property
    def _title(self) -> str:
        how = "exact" if self.exact else "estimated, ± the simulation error"
        return f"All loops, summed by {'group' if self.by == 'named' else self.by} ({how})"

    def _largest(self, top: int | None) -> list[Group]:
        """In their own order, and then a row for the rest."""
        groups = list(self.values())
        if top is None or len(groups) <= top:
            return groups
        kept = {id(group) for group in sorted(groups, key=lambda g: -abs(g.elasticity))[:top]}
        rest = [group for group in groups if id(group) not in kept]
        # Errors that are summed can only overstate the error of the sum.
        total, error = sum(g.elasticity for g in rest), sum(g.standard_error for g in rest)
        others = Group(count(len(rest), "smaller group"), total, error, None)
        return [*(group for group in groups if id(group) in kept), others]

    def document(self, top: int | None = None) -> Document:
        return Document([self.table(or_default(top))])

    def to_dict(self) -> dict[str, Any]:
        """An item of the JSON result's "groups".

        Returns
        -------
        dict
        """
        rows = [group._asdict() for group in self.values()]
        return {"by": self.by, "exact": self.exact, "groups": rows}

    @spelled_out(ChartOptions)
    def plot(
        self, path: FilePath | None = None, top: int = DEFAULT_TOP, **options: Unpack[ChartKeywords]
    ) -> "Figure":
        """A bar for each group, with its bounds or simulation error if it has them.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        top : int
            The most groups to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look, groups = chart_options(options), self._largest(top)
        bars = [charts.Bar(str(g.name), g.elasticity, g.bounds, g.standard_error) for g in groups]
        return charts.saved(charts.bar_chart(bars, self._title, look), look, path, self._inputs)

    def __repr__(self) -> str:
        return f"<Groups by {self.by}: {len(self)}, {'exact' if self.exact else 'estimated'}>"
