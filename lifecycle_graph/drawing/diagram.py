"""From a life cycle to its diagram, on a page of the chosen width."""

from typing import NamedTuple

from ..errors import OptionError, quietly, warn
from ..text.option_names import option
from .arranging import Arranger, Attempt
from .fitting import DRASTIC, UNNOTICEABLE, clean_fit, least_bad
from .layout.scene import Scene, tiled
from .legend import frame, left_out, share_text
from .life_cycle import LifeCycle
from .options import (
    POINTS_IN,
    DiagramOptions,
    merging_remedy,
    palette_of,
    resolution,
    width_in_points,
)
from .style import HEADING_SIZE, TEXT_SIZE
from .writers.dot import Diagram
from .writers.page import MARGIN, Page
from .writers.tikz import to_tikz

TALLEST = 230 * POINTS_IN["mm"]
_LARGEST_TEXT = 9.0
_CLASSES, _MOST_MERGED_ARCS = (8, 6, 4, 3), 24
_MOST_STAGES_UNMERGED = 12
_GAP, _SHEET_GAP = 7.0, 18.0


class _Fitted(NamedTuple):
    arranger: Arranger
    attempt: Attempt
    notes: list[str]


def page_of(cycle: LifeCycle, options: DiagramOptions) -> Page:
    """Warns of whatever had to be left out, or does not fit."""
    least = options["font_size"] / TEXT_SIZE
    tallest = TALLEST * max(1.0, width_in_points(options) / (170 * POINTS_IN["mm"]))
    room = (complex(width_in_points(options), tallest) - 2 * MARGIN * (1 + 1j)) / least
    if options["sheet"]:
        label = "none" if options["label"] == "elasticity" else options["label"]
        arranger, attempt, notes = _sheet(
            cycle, options | {"label": label, "widths": options["widths"] is not False}, room
        )
    elif len(cycle.loops) > len(palette_of(options).loops):
        raise OptionError(
            f"Only {len(palette_of(options).loops)} loops can be told apart by colour. For more, "
            f"draw a sheet ({option('sheet', len(cycle.loops), flag='loop-sheet')})."
        )
    else:
        arranger, attempt, notes = _fitted(Arranger(cycle, options, cycle.loops), room)
        if arranger.adjustments:
            # The layout is chosen without them, so that bending one arc never moves the rest.
            attempt = (
                arranger.attempt(attempt.plan, attempt.detail, room - 70j, False, True) or attempt
            )
    size = attempt.scene.size()
    growth = max(1.0, min(_LARGEST_TEXT / options["font_size"], room.real / size.real))
    growth = 1.0 if arranger.on_the_page else growth
    while True:
        above, below = frame(arranger, attempt, max(room.real / growth, size.real), notes)
        if growth == 1 or (size.imag + _height([*above, *below])) * growth <= room.imag:
            break
        growth = max(1.0, 0.95 * growth)
    scene = attempt.scene
    for side, blocks in ((1, above), (-1, below)):
        for index, block in enumerate(blocks):
            scene.put(block, side, _GAP if side < 0 or not index else 2)
    page = Page(scene, least * growth, width_in_points(options), options["font"])
    unasked = options["cutoff"] is None and not options["sheet"]
    omitted = [*notes, left_out(attempt)] if unasked else notes
    _own_up(
        page, " ".join(filter(None, omitted)), attempt.clashes, options, tallest, cycle.period > 1
    )
    return page


def _height(blocks: list[Scene]) -> float:
    return sum(block.size().imag + _GAP for block in blocks)


def _fit(arranger: Arranger, budgets: tuple[float, ...], room: complex) -> Attempt | None:
    def overhead(attempt: Attempt) -> float:
        above, below = frame(arranger, attempt, room.real)
        return _height([*above, *below]) + 14

    return clean_fit(arranger, budgets, room, overhead)


def _fitted(arranger: Arranger, room: complex) -> _Fitted:
    """Hide a little; or else merge the stages; or else hide more."""
    cycle = arranger.cycle
    if attempt := _fit(arranger, UNNOTICEABLE, room):
        return _Fitted(arranger, attempt, [])
    stages = max(map(len, cycle.names.stages))
    if cycle.coarser and cycle.names.marks.patches:
        summed = cycle.coarser("stage")
        merged = Arranger(summed, arranger.options, summed.loops)
        note = f"Each stage is summed over the {len(cycle.names.marks.patches)} patches."
        fitted = _fitted(merged, room)
        return fitted._replace(notes=[note, *fitted.notes])
    if cycle.coarser and stages > _MOST_STAGES_UNMERGED:
        for classes in _CLASSES:
            coarse = cycle.coarser(classes)
            if sum(arcs.sum() for arcs in coarse.arcs) > _MOST_MERGED_ARCS * cycle.period:
                continue
            merged = Arranger(coarse, arranger.options, coarse.loops)
            attempt = _fit(merged, UNNOTICEABLE, room)
            if attempt or classes == _CLASSES[-1]:
                note = (
                    f"The {stages:,} stages are merged into {classes} classes of about "
                    "equal elasticity."
                )
                return _Fitted(merged, attempt or least_bad(merged, room), [note])
    hidden = _fit(arranger, DRASTIC, room) if cycle.period == 1 else None
    return _Fitted(arranger, hidden or least_bad(arranger, room), [])


def _sheet(cycle: LifeCycle, options: DiagramOptions, room: complex) -> _Fitted:
    """A small diagram for each loop, all to one plan."""
    arrangers = [Arranger(cycle, options, [loop]) for loop in cycle.loops]
    first = None
    for across in range(min(len(arrangers), max(1, int(room.real / 300))), 0, -1):
        down = -(-len(arrangers) // across)
        cell = complex(
            (room.real + _SHEET_GAP) / across - _SHEET_GAP, max((room.imag - 110) / down - 36, 260)
        )
        if first := clean_fit(arrangers[0], UNNOTICEABLE, cell + 70j, lambda _: 70):
            break
    first = first or least_bad(arrangers[0], cell)
    scenes, clashes = [], 0
    for rank, (arranger, loop) in enumerate(zip(arrangers, cycle.loops, strict=True), 1):
        shown = [mask.copy() for mask in first.detail.shown]
        for (phase, tail), (_, head) in loop.arcs:
            shown[phase][head, tail] = True
        attempt = arranger.attempt(
            first.plan, first.detail._replace(shown=shown), cell, hasty=False, adjusted=True
        )
        assert attempt
        attempt.scene.caption(
            [f"Loop {rank}: {share_text(loop, cycle)}"], HEADING_SIZE, palette_of(options).ink, 1, 4
        )
        scenes.append(attempt.scene)
        clashes += attempt.clashes
    note = "Small arcs that are not on the loop are not drawn." if first.detail.note else ""
    whole = first._replace(
        scene=tiled(scenes, across, _SHEET_GAP),
        clashes=clashes,
        detail=first.detail._replace(note=note),
    )
    return _Fitted(arrangers[0], whole, [])


def _own_up(
    page: Page, omitted: str, clashes: int, options: DiagramOptions, tallest: float, periodic: bool
) -> None:
    fewer = merging_remedy(periodic)
    remedy = f"Give a larger {option('width')}, or use {fewer} or {option('cutoff')}."
    if omitted:
        warn(f"The whole diagram does not fit. {omitted} {remedy}")
    if page.width > width_in_points(options) + 0.5 or page.height > tallest + 0.5:
        size = " by ".join(f"{side / POINTS_IN['mm']:.0f}" for side in (page.width, page.height))
        warn(f"The diagram needs {size} mm for text of {options['font_size']:g} pt. {remedy}")
    if clashes:
        warn(f"Some labels or arcs of the diagram overlap. {remedy}")


def diagram(cycle: LifeCycle, options: DiagramOptions) -> Diagram:
    return Diagram.of(page_of(cycle, options), int(options["dpi"] or 300))


def picture(cycle: LifeCycle, options: DiagramOptions, format: str) -> str | bytes:
    resolution(options, format)
    if format == "tex":
        return to_tikz(page_of(cycle, options))
    graph = diagram(cycle, options)
    content: str | bytes = graph.source if format in ("dot", "gv") else graph.pipe(format)
    return content


def inline_svg(cycle: LifeCycle, options: DiagramOptions) -> str:
    """For a screen, where the figure's own note on what it leaves out is enough."""
    resolution(options, "svg")
    with quietly():
        svg: str = diagram(cycle, options).pipe("svg", encoding="utf-8")
    return svg[svg.index("<svg") :]


def notebook_picture(cycle: LifeCycle, options: DiagramOptions) -> str:
    svg = inline_svg(cycle, options).replace("<svg", '<svg style="max-width:100%;height:auto"', 1)
    return f'<div class="tex2jax_ignore mathjax_ignore">{svg}</div>'
