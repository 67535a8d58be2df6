"""What explains the difference in λ between two models, as users hold it."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

import numpy as np

from ..document.blocks import Block, Column, Heading, Lines, sampled
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..drawing.options import ArcKeywords, DiagramOptions
from ..models import BaseModel
from ..text.lists import count
from ..text.numbers import signed
from ..values.options import spelled_out
from ..values.types import Array, FilePath, Node
from .deterministic import rate_text
from .draw import draw_contributions
from .interval import interval_columns
from .loop_tables import or_default

_TOP = 10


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

    def _fields_for_json(self) -> dict[str, Any]:
        content: dict[str, Any] = {"name": self.name, "contribution": self.contribution}
        content |= {"path": list(map(list, self.path))} if self.path else {}
        return content | ({"interval": list(self.interval)} if self.interval else {})


@dataclass(frozen=True, eq=False, repr=False)
class Contrast(Displayed):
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
    def difference(self) -> float:
        """λ, less that of the reference."""
        return self.total.contribution

    @property
    def groups(self) -> Mapping[Hashable, Contribution]:
        """The groups of loops that were asked for, by name."""
        return {row.name: row for rows in self.groupings.values() for row in rows}

    def _per_phase(self, values: Sequence[float | None]) -> list[Array]:
        matrices = [np.zeros(matrix.rates.shape) for matrix in self.model.matrices]
        for arc, value in zip(self.arcs, values, strict=True):
            (phase, tail), (_, head) = arc.path
            matrices[phase][head, tail] = value
        return matrices

    @property
    def matrices(self) -> list[Array]:
        """The arcs' contributions, as a matrix for each phase."""
        return self._per_phase([arc.contribution for arc in self.arcs])

    def _sections(self) -> dict[str, Sequence[Contribution]]:
        found = {
            "groups": list(self.groups.values()),
            "loops": self.loops,
            "arcs": self.arcs,
            "phases": self.phases if len(self.phases) > 1 else (),
            "parameters": list(self.parameters.values()),
        }
        return {key: rows for key, rows in found.items() if rows or key == "loops"}

    def _table(self, key: str, rows: Sequence[Contribution], caption: str) -> Table:
        noun = key.removesuffix("s")
        columns = [
            Column(noun, noun.capitalize()),
            *interval_columns("contribution", "Contribution", signed),
        ]
        body: list[list[Any]] = [
            [row.name, sampled(row.contribution, row.interval), *(row.interval or (None, None))]
            for row in rows
        ]
        if not self.total.interval:
            columns, body = columns[:2], [cells[:2] for cells in body]
        if key == "arcs":
            columns.append(Column("classical", "Classical", signed))
            body = [[*cells, row.classical] for cells, row in zip(body, rows, strict=True)]
        return Table(columns, body, caption)

    def table(self, top: int | None = None) -> Table:
        """The groups, if any were asked for, or else the loops.

        Parameters
        ----------
        top : int, optional
            Keep only this many loops.

        Returns
        -------
        Table
        """
        key, rows = next(iter(self._sections().items()))
        return self._table(key, rows[:top] if key == "loops" else rows, f"Contributions of {key}:")

    def _blocks(self, top: int) -> Iterator[Block]:
        versus, ends = f"{self.name} against {self.reference_name}", self.total.interval
        rates = f"λ = {rate_text(self.growth_rate)} against {rate_text(self.reference_growth_rate)}"
        within = f" ({signed(ends[0])} to {signed(ends[1])})" if ends else ""
        yield Heading(versus, 1)
        rates += f" per {step.removeprefix('1 ')}" if (step := self.model.step) else ""
        yield Lines([f"{rates}: a difference of {signed(self.difference)}{within}."])
        for by, rows in self.groupings.items():
            yield self._table(
                "groups", rows, f"{versus}, by {'group' if by == 'named' else by} of loops:"
            )
        for key, every in self._sections().items():
            if key == "groups":
                continue
            shown = every[:top] if key in ("loops", "arcs") else every
            yield self._table(key, shown, f"{versus}, by {key.removesuffix('s')}:")
            if rest := every[len(shown) :]:
                others = count(
                    len(rest), f"smaller {key[:-1]} contributes", f"smaller {key} contribute"
                )
                yield f"{others} {signed(sum(row.contribution for row in rest))}."
            if key == "loops" and self.unlisted:
                yield f"The loops that are too many to list contribute {signed(self.unlisted)}."
            if key == "arcs" and self.residual is not None:
                yield (
                    "The classical values, from the sensitivities at the midpoint, leave a "
                    f"residual of {signed(self.residual)}. The contributions leave none."
                )

    def document(self, top: int | None = None) -> Document:
        return Document([*self._blocks(or_default(top, _TOP)), *self.notes])

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """An item of the JSON result's "contrasts". Positions count from 0.

        Parameters
        ----------
        top : int, optional
            List only this many loops. The others then count as unlisted.

        Returns
        -------
        dict
        """
        by_arc = {"contribution": self.matrices}
        if self.residual is not None:
            by_arc["classical"] = self._per_phase([arc.classical for arc in self.arcs])
        for end, key in enumerate(("lower", "upper") if self.total.interval else ()):
            by_arc[key] = self._per_phase([arc.interval and arc.interval[end] for arc in self.arcs])
        phases = [
            {
                "name": phase.name,
                "stages": list(self.model.names.stages[index]),
                "total": phase.contribution,
                "total_interval": phase.interval and list(phase.interval),
                "classical": None,
                **{key: matrices[index].tolist() for key, matrices in by_arc.items()},
            }
            for index, phase in enumerate(self.phases)
        ]
        listed = self.loops[:top]
        return {
            "name": self.name,
            "growth_rate": self.growth_rate,
            "difference": self.difference,
            "difference_interval": self.total.interval and list(self.total.interval),
            "phases": phases,
            "residual": self.residual,
            "loops": [loop._fields_for_json() for loop in listed],
            "unlisted": self.unlisted
            + sum(loop.contribution for loop in self.loops[len(listed) :]),
            "groups": [
                {"by": by, "groups": [row._fields_for_json() for row in rows]}
                for by, rows in self.groupings.items()
            ],
            "parameters": {name: row._fields_for_json() for name, row in self.parameters.items()},
            "notes": list(self.notes),
        }

    @spelled_out(DiagramOptions, without=["highlight", "sheet", "totals", "node_size"])
    def draw(self, path: FilePath, **options: Unpack[ArcKeywords]) -> None:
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
