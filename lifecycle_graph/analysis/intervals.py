"""Sampling intervals, as users hold them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ..document.blocks import Block, Column, Heading, Lines
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..document.json import VERSION, finite
from ..drawing.options import ChartKeywords, ChartOptions, chart_options
from ..errors import OptionError
from ..loops.loop import Loop, make_loop
from ..loops.loop_list import ranking
from ..loops.shared import SharedLoops
from ..text.lists import count, listing, quoted
from ..text.numbers import number, share
from ..text.option_names import option
from ..values.immutable import Immutable, ReadOnlyDict
from ..values.options import spelled_out
from ..values.types import Array, FilePath
from .deterministic import GENERATION_TIME, Analysis, rate_text
from .drawn_values import NEGATIVE, DrawnValues
from .interval import Interval, interval_table
from .lives import HEADINGS, WHAT_A_LIFE_IS, age_ranges, in_age_ranges
from .loop_tables import loop_name, or_default
from .pathways import Pathways
from .sampling import SamplingOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOP = 10


class Intervals(Immutable, Displayed):
    """Sampling intervals of λ and the elasticities, as `intervals` returns them.

    They say how well the data fix each number. They are neither bounds, which show the choice of
    a split into loops, nor the simulation errors of random years.

    Attributes
    ----------
    estimate : Analysis
        Of the model itself, or of the mean of the draws that were given.
    growth_rate : float
        Its λ.
    level : float
        The share of the draws that each interval holds.
    draws : int
        How many were made.
    unusable : mapping of str to int
        How many of them have no elasticities, by the reason.
    """

    estimate: Analysis
    growth_rate: float
    level: float
    draws: int
    unusable: Mapping[str, int]
    _values: DrawnValues
    _shared: SharedLoops
    _pathways: Pathways
    _options: SamplingOptions
    _how: str
    _notes: tuple[str, ...]

    def __init__(self, estimate: Analysis, **parts: Any) -> None:
        self._set(estimate=estimate, growth_rate=estimate.growth_rate, **parts)
        unusable = ReadOnlyDict(+self._values.unusable)
        self._set(level=self._options.level, unusable=unusable)

    def _rows(self, names: Sequence[Any], values: Any, draws: Array) -> list[Interval]:
        ends = self._options.interval(draws).tolist() if len(names) else []
        rows = zip(names, values, ends, draws.T, strict=True)
        return [Interval(name, float(v), (low, high), d) for name, v, (low, high), d in rows]

    @cached_property
    def _growth(self) -> Interval:
        draws = self._values.kept["growth_rate"][:, None]
        return self._rows([self.estimate._symbol], [self.growth_rate], draws)[0]

    @property
    def growth_rate_interval(self) -> tuple[float, float]:
        """The interval of λ."""
        return self._growth.interval

    @property
    def growth_rate_draws(self) -> Array:
        """λ in each draw that has no negative rate."""
        return self._growth.draws

    @property
    def generation_time_interval(self) -> tuple[float, float] | None:
        """That of the mean age of parents, in whole cycles; None if the model is not split."""
        if "births" not in self._values.kept:
            return None
        fewest, most = self._options.interval(self._values.kept["births"]).tolist()
        return 1 / most if most else np.inf, 1 / fewest if fewest else np.inf

    @property
    def draws_unusable(self) -> int:
        """How many draws have a negative rate, no loop, or parts that tie."""
        return sum(self.unusable.values())

    @cached_property
    def _loops(self) -> list[tuple[Loop, Interval]]:
        shared, draws = self._shared, self._values.kept["loops"]
        values = shared.values(shared.flow.per_arc(self.estimate._elasticity)[None])[0]
        loops = [
            make_loop(shared.flow, *pair)
            for pair in zip(shared.paths, values.tolist(), strict=True)
        ]
        # Loops that tie in a draw share its first place.
        leads = draws >= draws.max(axis=1, initial=0)[:, None] * (1 - 1e-9)
        chances = (1 / leads.sum(axis=1).clip(min=1) @ leads / len(draws)).tolist()
        rows = self._rows(list(map(loop_name, loops)), values * shared.durations, draws)
        order = ranking(values * shared.durations)
        return [(loops[at], rows[at]._replace(chance_largest=chances[at])) for at in order]

    @property
    def loops(self) -> tuple[Interval, ...]:
        """The canonical loop elasticities, the largest estimate first."""
        return tuple(row for _, row in self._loops)

    @cached_property
    def arcs(self) -> tuple[Interval, ...]:
        """The elasticity of each arc that lies on a loop, the largest first."""
        flow = self._shared.flow
        values = flow.per_arc(self.estimate._elasticity)
        names = list(map(flow.arc_name, range(len(values))))
        rows = self._rows(names, values, self._values.kept["arcs"])
        return tuple(rows[at] for at in ranking(values))

    @cached_property
    def _groups(self) -> list[list[Interval]]:
        found = []
        for index, groups in enumerate(self._pathways.groups):
            names = self._values.group_names[index]
            values = [groups[name].elasticity if name in groups else 0.0 for name in names]
            found.append(self._rows(names, values, self._values.kept[f"groups {index}"]))
        return found

    @property
    def groups(self) -> Mapping[Hashable, Interval]:
        """The groups of loops that were asked for, by name."""
        return {row.name: row for rows in self._groups for row in rows}

    @cached_property
    def lives(self) -> Mapping[str, Interval]:
        """The lives that were asked for, by age, route or group."""
        if (lives := self._pathways.lives) is None:
            return {}
        names, values = [life.name for life in lives], [life.elasticity for life in lives]
        return {row.name: row for row in self._rows(names, values, self._values.kept["lives"])}

    @cached_property
    def parameters(self) -> Mapping[str, Interval]:
        """The elasticity of λ to each parameter, if parameters were drawn."""
        return self._vital_rates("elasticities", "elasticity")

    def _vital_rates(self, key: str, field: str) -> dict[str, Interval]:
        if key not in self._values.kept:
            return {}
        estimates = self.estimate.parameters
        values = [getattr(parameter, field) for parameter in estimates.values()]
        return {r.name: r for r in self._rows(list(estimates), values, self._values.kept[key])}

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each reason to read the intervals with care."""
        notes = list(self._notes)
        if self.unusable:
            reasons = listing(f"{many:,} with {why}" for why, many in self.unusable.items())
            counted = " Those with no negative rate still count for λ." * (
                set(self.unusable) != {NEGATIVE}
            )
            notes.append(f"Draws left out: {reasons}.{counted}")
        if barren := int(np.isnan(self._values.kept.get("lives", np.zeros((0, 1)))[:, :1]).sum()):
            notes.append(
                f"Left out of the lives: {count(barren, 'draw')} whose λ is set by stages "
                "that do not breed."
            )
        if not self._shared.complete:
            held = share(sum(row.value for row in self.loops))
            notes.append(
                f"There are too many loops to follow. The chances are among the {len(self.loops)} "
                f"largest, which hold {held}."
            )
        if not self.estimate.loops.unique:
            notes.append(
                "The split into loops is not unique. These intervals are those of the canonical "
                "split, and do not include its bounds."
            )
        return tuple(notes)

    def _brief_lives(self, top: int) -> list[Interval]:
        if (lives := self._pathways.lives) is None or lives.by != "age":
            return list(self.lives.values())[: None if lives and lives.by == "groups" else top]
        ranges, draws = age_ranges([lives], top), self._values.kept["lives"]
        sums = np.column_stack([draws[:, r.start - 1 : r.stop - 1].sum(axis=1) for r in ranges])
        rows = in_age_ranges(lives, ranges)
        if ranges[-1].stop > len(lives) + 1:
            sums[:, -1] += (1 - draws.sum(axis=1)).clip(min=0)
        return self._rows([row.name for row in rows], [row.elasticity for row in rows], sums)

    def _sections(
        self, top: int | None, for_people: bool
    ) -> dict[str, list[tuple[Column, list[Interval]]]]:
        lives = self._pathways.lives
        found = {
            "groups": [
                (Column("group", groups._heading), rows)
                for groups, rows in zip(self._pathways.groups, self._groups, strict=True)
            ],
            "lives": [
                (
                    Column("lives", HEADINGS[lives.by] if lives else ""),
                    self._brief_lives(top or 1) if for_people else list(self.lives.values())[:top],
                )
            ],
            "loops": [(Column("loop", "Loop"), list(self.loops[:top]))],
            "arcs": [(Column("arc", "Arc"), list(self.arcs[:top]))],
            "parameters": [(Column("parameter", "Parameter"), list(self.parameters.values()))],
        }
        return {key: kept for key, parts in found.items() if (kept := [p for p in parts if p[1]])}

    def table(self, top: int | None = None) -> Table:
        """The lives or groups, if any were asked for, or else the loops.

        Parameters
        ----------
        top : int, optional
            Keep only this many loops, ages or routes.

        Returns
        -------
        Table
        """
        sections = self._sections(top, for_people=False)
        chosen = sections.get("lives") or sections.get("groups") or sections.get("loops")
        rows = [row for _, part in chosen or () for row in part]
        return interval_table(
            rows, chosen[0][0] if chosen else Column("loop", "Loop"), f"With {self._options.name}s:"
        )

    def _headline(self) -> Iterator[str]:
        model, (low, high) = self.estimate.model, self.growth_rate_interval
        yield from [f"Read: {model.origin}"] if model.origin else []
        yield self.estimate._about()
        yield from model.sample_lines()
        seed = f", seed {int(self._options.seed)}" * ("given" not in self._how)
        yield f"In brackets: the {self._options.name}, from {self.draws:,} draws {self._how}{seed}."
        above = share(float((self.growth_rate_draws > 1).mean()))
        yield (
            f"{self.estimate._growth_per_step()} ({rate_text(low)} to {rate_text(high)}); it is "
            f"above 1 in {above} of the draws."
        )
        if (time := self.estimate.generation_time) and time < np.inf and not model.next_generation:
            ends = " to ".join(number(end, 3) for end in self.generation_time_interval or ())
            unit = "whole cycles" if model.has_seasons else "steps"
            yield f"Generation time ({GENERATION_TIME}), in {unit}: {number(time, 3)} ({ends})."

    def document(self, top: int | None = None) -> Document:
        top = or_default(top, _TOP)
        blocks: list[Block] = [Heading(title, 1)] if (title := self.estimate.title) else []
        blocks.append(Lines(list(self._headline())))
        totals = {"loops": len(self.loops), "arcs": len(self.arcs), "lives": len(self.lives)}
        for key, parts in self._sections(top, for_people=True).items():
            for first, rows in parts:
                cut = len(rows) < totals.get(key, 0) and first.heading != HEADINGS["age"]
                what = (
                    f"The {len(rows)} largest of {totals[key]:,} {key}" if cut else key.capitalize()
                )
                show = number if key == "parameters" else share
                blocks.append(
                    interval_table(rows, first, f"{what}, with {self._options.name}s:", show)
                )
        return Document([*blocks, *[WHAT_A_LIFE_IS] * bool(self.lives), *self.notes])

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result. Positions count from 0.

        Parameters
        ----------
        top : int, optional
            List only this many loops, ages or routes.

        Returns
        -------
        dict
        """
        estimate, flow, times = self.estimate, self._shared.flow, self.generation_time_interval
        lower, upper = map(flow.per_phase, self._options.interval(self._values.kept["arcs"]).T)
        content: dict[str, Any] = {
            "version": VERSION,
            "title": estimate.title,
            "read": estimate.model.origin,
            "level": self.level,
            "draws": self.draws,
            "draws_unusable": self.draws_unusable,
            "growth_rate": self.growth_rate,
            "growth_rate_interval": list(self.growth_rate_interval),
            "generation_time": finite(estimate.generation_time),
            "generation_time_interval": times and list(map(finite, times)),
            "phases": [
                {**phase._to_dict(["elasticity"]), "lower": low.tolist(), "upper": high.tolist()}
                for phase, low, high in zip(estimate.phases, lower, upper, strict=True)
            ],
            "complete": self._shared.complete,
            "loops": [
                {**loop.to_dict(), **_fields(row), "chance_largest": row.chance_largest}
                for loop, row in self._loops[:top]
            ],
            "notes": list(self.notes),
            "warnings": list(estimate._warnings()),
        }
        for groups, rows in zip(self._pathways.groups, self._groups, strict=True):
            content.setdefault("groups", []).append(
                {"by": groups.by, "groups": list(map(_fields, rows))}
            )
        if (lives := self._pathways.lives) is not None:
            content["lives"] = lives.to_dict(top)
            for cells, row in zip(content["lives"]["rows"], self.lives.values(), strict=False):
                cells["interval"] = list(row.interval)
        for name, row in self._vital_rates("sensitivities", "sensitivity").items():
            content.setdefault("parameters", {})[name] = {
                **_fields(self.parameters[name]),
                "sensitivity": row.value,
                "sensitivity_interval": list(row.interval),
            }
        return content

    def _plotted(self, show: str | None, top: int) -> tuple[str, list[Interval]]:
        sections = self._sections(top, for_people=True)
        if show in (None, "draws"):
            show = next((key for key in ("lives", "groups") if key in sections), "loops")
        if show not in sections:
            raise OptionError(
                f"Give {option('show')} one of {quoted([*sections, 'draws'], last='or')}, not "
                f"{show!r}."
            )
        return show, [row for _, rows in sections[show] for row in rows]

    @spelled_out(ChartOptions)
    def plot(
        self,
        path: FilePath | None = None,
        show: str | None = None,
        top: int = _TOP,
        **options: Unpack[ChartKeywords],
    ) -> "Figure":
        """Each estimate as a point on its interval, or histograms of the draws.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        show : {"loops", "groups", "lives", "arcs", "parameters", "draws"}, optional
            By default, what `table` has. "draws" shows λ and the largest of those.
        top : int
            The most loops, arcs or routes to show.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        return plot_intervals({"": self}, path, show, top, chart_options(options))

    def __repr__(self) -> str:
        return f"<Intervals from {self.draws:,} draws: {self._growth!r}>"


def _fields(row: Interval) -> dict[str, Any]:
    return {"name": row.name, "elasticity": row.value, "interval": list(row.interval)}


def plot_intervals(
    models: Mapping[str, Intervals],
    path: FilePath | None,
    show: str | None,
    top: int,
    look: ChartOptions,
) -> "Figure":
    from ..drawing import charts

    series = {}
    for name, model in models.items():
        what, rows = model._plotted(show, top)
        rows = [model._growth, *rows[: min(top, 5)]] if show == "draws" else rows
        series[name] = [
            charts.Range(
                str(getattr(r.name, "short", r.name)),
                r.value,
                r.interval,
                r.draws[~np.isnan(r.draws)],
            )
            for r in rows
        ]
    key = model._options.name
    if show == "draws":
        figure = charts.draws_chart(series, key, look)
    else:
        figure = charts.interval_chart(
            series, "Loop elasticity" if what == "loops" else "Elasticity", key, look
        )
    return charts.saved(
        figure, look, path, [n for m in models.values() for n in m.estimate._inputs]
    )
