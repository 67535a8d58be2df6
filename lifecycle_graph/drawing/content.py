"""Which arcs a diagram shows, and how each looks, before any has a position."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..text.lists import count, quoted
from ..text.numbers import percent
from ..values.types import Mask, Node
from .arc_labels import Labeller
from .layout.scene import Arc, Strand
from .life_cycle import DrawnLoop, LifeCycle
from .options import DiagramOptions, fades_idle_parts, palette_of, shows_elasticity
from .style import LINE_STYLES, LOWERS, PARTS, RAISES, THICKEST, THINNEST, hex_colour

_EVEN_WIDTH = 1.3
_MOST_ARCS = 2500


class Detail(NamedTuple):
    """How much of a life cycle is drawn."""

    shown: list[Mask]
    labels_small_arcs: bool
    note: str
    """What is left out, if anything."""

    @property
    def arcs(self) -> int:
        return sum(int(mask.sum()) for mask in self.shown)


def detail_within(
    cycle: LifeCycle,
    options: DiagramOptions,
    loops: Sequence[DrawnLoop],
    budget: float,
    most: int = _MOST_ARCS,
) -> Detail:
    """Hide the smallest arcs, which together hold up to `budget`; or those below the cutoff."""
    values = np.sort(
        np.concatenate([e[arcs] for e, arcs in zip(cycle.elasticity, cycle.arcs, strict=True)])
    )
    cutoff = options["cutoff"] or 0.0
    if options["cutoff"] is None and (budget or len(values) > most):
        hidden = max(
            int(values.cumsum().searchsorted(budget * cycle.period, "right")),
            len(values) - most,
        )
        cutoff = _rounded_down(float(values[min(hidden, len(values) - 1)]))
    shown = [arcs & (e >= cutoff) for e, arcs in zip(cycle.elasticity, cycle.arcs, strict=True)]
    kept = [arc for loop in loops for arc in loop.arcs]
    kept += [
        ends
        for arc in (*(options["arc_label"] or ()), *(options["arcs"] or ()))
        for ends in cycle.arcs_named(arc)
    ]
    for (phase, tail), (_, head) in kept:
        shown[phase][head, tail] = True
    for phase in range(cycle.period) if options["cutoff"] is None and cutoff else ():
        _keep_links(cycle, phase, shown[phase])
    lost = [
        e[arcs & ~mask] for e, arcs, mask in zip(cycle.elasticity, cycle.arcs, shown, strict=True)
    ]
    many, share = sum(map(len, lost)), sum(float(part.sum()) for part in lost) / cycle.period
    what = "of all that changes" if "contribution" in cycle.values else "of the elasticity"
    note = f"Not drawn: {count(many, 'arc')} with none {what}."
    if share:
        held = percent(share) if share >= 0.001 else "under 0.1%"
        limit = options["cutoff"] or _rounded_up(max(part.max(initial=0) for part in lost))
        note = (
            f"Not drawn: {count(many, 'arc')}, each under {percent(limit)}, that together "
            f"hold {held} {what}."
        )
    if stranded := _stranded(cycle, shown):
        note += f" That leaves {quoted(stranded)} with no way in or no way out."
    return Detail(shown, True, note if many else "")


def _rounded_down(value: float) -> float:
    power = 10.0 ** np.floor(np.log10(max(value, 1e-300)) - 1)
    return max(float(f"{np.floor(value / power) * power:.2g}"), 1e-300)


def _rounded_up(value: float) -> float:
    """To the next number that `percent` writes in full."""
    power = min(10.0 ** np.floor(np.log10(max(value, 1e-300)) - 1), 0.001)
    return float((np.floor(value / power) + 1) * power)


def _stranded(cycle: LifeCycle, shown: Sequence[Mask]) -> list[str]:
    nodes: set[Node] = set()
    for phase, drawn in enumerate(shown):
        links = cycle.arcs[phase] & (~np.eye(len(drawn), dtype=bool) if cycle.period == 1 else True)
        for side, of_phase in ((0, phase), (1, cycle.names.after(phase))):
            cut_off = links.any(axis=side) & ~(links & drawn).any(axis=side)
            nodes |= {(of_phase, stage) for stage in np.flatnonzero(cut_off).tolist()}
    return list(map(cycle.names.node, sorted(nodes)))


def _keep_links(cycle: LifeCycle, phase: int, shown: Mask) -> None:
    """Every stage keeps its largest way in and its largest way out, so that none is cut off."""
    links = cycle.arcs[phase].copy()
    if cycle.period == 1:
        np.fill_diagonal(links, False)
    rates = cycle.values.get("rate", cycle.elasticity)[phase]
    weights = np.where(links, cycle.elasticity[phase] + 1e-200 * rates, -1.0)
    for mask, possible, sizes in ((shown, links, weights), (shown.T, links.T, weights.T)):
        for row in np.flatnonzero(possible.any(axis=1) & ~(mask & possible).any(axis=1)):
            mask[row, sizes[row].argmax()] = True


def stated_colours(cycle: LifeCycle, options: DiagramOptions) -> dict[object, str]:
    """By node, or by an arc's two nodes."""
    found: dict[object, str] = {}
    for name, colour in (options["colour"] or {}).items():
        if cycle.names.matches(name) or (name not in PARTS and len(cycle.names.split(name)) == 1):
            found |= dict.fromkeys(cycle.names.find(name), hex_colour(colour))
        elif name not in PARTS:
            found |= dict.fromkeys(cycle.arcs_named(name), hex_colour(colour))
    return found


class Painter:
    """Makes fresh arcs for each layout that is tried."""

    def __init__(
        self, cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop]
    ) -> None:
        self._cycle, self._options, self._theme = cycle, options, palette_of(options)
        self._labeller, self._colours = Labeller(cycle, options), stated_colours(cycle, options)
        self._largest = max(float(m.max()) for m in cycle.elasticity) or 1.0
        self._on_loops: dict[tuple[Node, Node], list[tuple[int, DrawnLoop]]] = {}
        for index, loop in enumerate(loops):
            for arc in loop.arcs:
                self._on_loops.setdefault(arc, []).append((index, loop))
        self._several = len(loops) > 1

    def arcs(self, detail: Detail, narrow: bool) -> list[list[Arc]]:
        """Per phase."""
        after = self._cycle.names.after
        return [
            [
                self._arc((phase, j), (after(phase), i), detail, narrow)
                for j, i in np.argwhere(shown.T).tolist()
            ]
            for phase, shown in enumerate(detail.shown)
        ]

    def _width(self, elasticity: float, thinnest: float = THINNEST) -> float:
        if not shows_elasticity(self._options):
            return max(_EVEN_WIDTH, thinnest)
        return thinnest + (THICKEST - thinnest) * min(
            1.0, abs(np.nan_to_num(elasticity)) / self._largest
        )

    def _arc(self, tail: Node, head: Node, detail: Detail, narrow: bool) -> Arc:
        cycle, theme, phase, cell = self._cycle, self._theme, tail[0], (head[1], tail[1])
        elasticity, loops = (
            float(cycle.elasticity[phase][cell]),
            self._on_loops.get((tail, head), []),
        )
        kinds = [kind for kind in cycle.kinds if cycle.amounts[kind][phase][cell]] or [""]
        shares = [float(cycle.kinds[k][phase][cell]) if k else elasticity for k in kinds]
        looks = kinds
        if "contribution" in cycle.values:
            looks = [LOWERS if cycle.values["contribution"][phase][cell] < 0 else RAISES]
        idle = not cycle.support[phase][cell] and fades_idle_parts(self._options)
        muted = (idle or bool(self._on_loops)) and not loops and (tail, head) not in self._colours
        strands = [
            Strand(
                self._width(share, _EVEN_WIDTH if look == "clonal" else THINNEST),
                theme.muted if muted else self._colours.get((tail, head), theme.kinds[look]),
                LINE_STYLES.get(look, "solid"),
            )
            for look, share in zip(looks, shares, strict=True)
        ]
        if loops:
            strands = [
                Strand(self._width(loop.characteristic_elasticity, 2.0), *theme.loops[i])
                for i, loop in loops
            ]
        colour = strands[0].colour if len({strand.colour for strand in strands}) == 1 else theme.ink
        label = self._labeller.lines(tail, head, kinds, shares, narrow)
        small = 100 * elasticity < 10.0**-cycle.decimals
        if small and not detail.labels_small_arcs and not self._labeller.is_stated(tail, head):
            label = []
        steps = [
            f"{loop_letter(index) * self._several}{loop.arcs.index((tail, head)) + 1}"
            for index, loop in loops
            if has_numbered_steps(loop, cycle, self._options)
        ]
        if steps:
            label = [f"[{' '.join(steps)}]", *label]
        ink = theme.quiet if muted else theme.ink if loops else colour
        return Arc(
            tail, head, strands, label, colour, ink, behind=bool(self._on_loops) and not loops
        )


def loop_letter(index: int) -> str:
    return chr(ord("a") + index)


def has_numbered_steps(loop: DrawnLoop, cycle: LifeCycle, options: DiagramOptions) -> bool:
    """A loop of several years crosses the same phases again and again."""
    return len(loop.arcs) > cycle.period and (cycle.period > 1 or bool(options["sheet"]))
