"""What explains differences in λ, as users hold it."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np

from ...drawing.options import ArcOptions, ChartOptions
from ...models import BaseModel
from ...text.lists import quoted
from ...text.numbers import signed
from ...values.options import spelled_out
from ...values.types import Array, FilePath, Node
from ..draw.draw import draw_contributions
from ..result import Result, plotted

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Contribution(NamedTuple):
    """A part of a difference in λ.

    Attributes
    ----------
    name : str
        Of the arc, phase, loop, group or parameter.
    contribution : float
        How much of the difference it makes, in units of λ.
    interval : (float, float) or None
        Its sampling interval, if both models know their data.
    path : tuple of (int, int)
        For an arc or a loop: its (phase, stage) positions, from 0.
    classical : float or None
        For an arc: the difference in its rate times the sensitivity at the midpoint.
    """

    name: str
    contribution: float
    interval: tuple[float, float] | None = None
    path: tuple[Node, ...] = ()
    classical: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Contrast(Result):
    """One model against the reference. Its arcs, phases and loops each add up to `difference`.

    Attributes
    ----------
    name, reference_name : str
        Of the two models.
    model, reference : BaseModel
        The two models.
    growth_rate, reference_growth_rate : float
        Their λ.
    total : Contribution
        The difference, with any interval.
    arcs, loops : tuple of Contribution
        The largest in size first.
    phases : tuple of Contribution
        In order.
    groupings : mapping
        Each set of groups that was asked for, by what it sorts by.
    parameters : mapping of str to Contribution
        Those that both models have, and then any other differences between the two.
    unlisted : float
        The contribution of the loops that are too many to list.
    residual : float or None
        The part of the difference that the classical values miss.
    notes : tuple of str
        A sentence on each reason to read these with care.
    """

    name: str
    reference_name: str
    model: BaseModel
    reference: BaseModel
    growth_rate: float
    reference_growth_rate: float
    total: Contribution
    arcs: tuple[Contribution, ...]
    loops: tuple[Contribution, ...]
    phases: tuple[Contribution, ...]
    groupings: Mapping[str, tuple[Contribution, ...]]
    parameters: Mapping[str, Contribution]
    unlisted: float
    residual: float | None
    notes: tuple[str, ...] = ()

    @property
    def inputs(self) -> tuple[str, ...]:
        return (*self.model.provenance.inputs, *self.reference.provenance.inputs)

    @property
    def difference(self) -> float:
        """λ, less that of the reference."""
        return self.total.contribution

    @property
    def groups(self) -> Mapping[Hashable, Contribution]:
        """The groups of loops that were asked for, by name."""
        return {row.name: row for rows in self.groupings.values() for row in rows}

    @property
    def matrices(self) -> list[Array]:
        """The arcs' contributions, as a matrix for each phase."""
        return per_phase(self, [arc.contribution for arc in self.arcs])

    @spelled_out
    def draw(self, path: FilePath, **options: Unpack[ArcOptions]) -> None:
        """Draw the life cycle, with each arc as wide as its contribution.

        Parameters
        ----------
        path : str or path
            As for `Analysis.draw`.
        **options
        """
        title = f"{self.name} against {self.reference_name}"
        caption = f"Difference in λ: {signed(self.difference)}"
        draw_contributions(
            [self.model, self.reference], self.matrices, title, caption, path, dict(options)
        )

    def __repr__(self) -> str:
        return (
            f"<Contrast of {self.name!r} with {self.reference_name!r}: {signed(self.difference)}>"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Contributions(Result):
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
    models : mapping of str to BaseModel
        All that were given, by name.
    """

    contrasts: tuple[Contrast, ...]
    draws: int
    level: float
    notes: tuple[str, ...]
    models: Mapping[str, BaseModel] = field(default_factory=dict)

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for model in self.models.values() for name in model.provenance.inputs)

    def __len__(self) -> int:
        return len(self.contrasts)

    def __iter__(self) -> Iterator[Contrast]:
        return iter(self.contrasts)

    def __getitem__(self, index: int | str) -> Contrast:
        return {c.name: c for c in self}[index] if isinstance(index, str) else self.contrasts[index]

    @spelled_out
    def plot(  # type: ignore[override]  # Its arguments keep the order of their release.
        self,
        path: FilePath | None = None,
        show: str | None = None,
        top: int | None = 10,
        **options: Unpack[ChartOptions],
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
        return plotted(self, path, top, options, show=show)

    def __repr__(self) -> str:
        return (
            f"<Contributions of {quoted(c.name for c in self)} against {self[0].reference_name!r}>"
        )


def per_phase(contrast: Contrast, values: Iterable[Any]) -> list[Array]:
    """A value for each of its arcs, as a matrix for each phase."""
    matrices = [np.zeros(matrix.rates.shape) for matrix in contrast.model.matrices]
    for arc, value in zip(contrast.arcs, values, strict=True):
        (phase, tail), (_, head) = arc.path
        matrices[phase][head, tail] = value
    return matrices
