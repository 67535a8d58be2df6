"""From a life cycle to its diagram: choose a layout, place the labels, add the legend."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..errors import OptionError
from ..spelling import option
from .content import Content, content
from .layout.columns import columns_scene
from .layout.free import automatic_scene, ring_scene
from .layout.labels import place_labels
from .layout.row import row_pitch, row_scene
from .layout.scene import Scene, tiled
from .legend import add_title_and_legend, share_text
from .life_cycle import DrawnLoop, LifeCycle
from .old_text import wrapped
from .options import DiagramOptions
from .style import NOTE_SIZE, THEMES, TITLE_SIZE
from .writers.dot import Diagram, to_diagram

_LONGEST_ROW = 12
_PHASES_IN_A_BAND = 6
_WIDE_LABEL = 80.0


def diagram(cycle: LifeCycle, options: DiagramOptions) -> Diagram:
    theme = THEMES[options.theme]
    loops = cycle.loops
    if options.sheet:
        options = replace(
            options, label=_unless_usual(options.label), widths=options.widths is not False
        )
        scene, hidden = _sheet(cycle, options, loops)
        loops = []
    elif len(loops) > len(theme.loops):
        raise OptionError(
            f"Only {len(theme.loops)} loops can be told apart by colour. For more, draw a sheet "
            f"({option('sheet', len(loops), flag='loop-sheet')})."
        )
    else:
        scene, hidden = _scene(cycle, options, loops)
    add_title_and_legend(scene, cycle, options, loops, hidden)
    return to_diagram(scene, theme, options.font)


def _unless_usual(label: str) -> str:
    return "none" if label == DiagramOptions.label else label


def picture(cycle: LifeCycle, options: DiagramOptions, format: str) -> str | bytes:
    graph = diagram(cycle, options)
    content: str | bytes = graph.source if format in ("dot", "gv") else graph.pipe(format)
    return content


def inline_svg(cycle: LifeCycle, options: DiagramOptions) -> str:
    svg: str = diagram(cycle, options).pipe("svg", encoding="utf-8")
    return svg[svg.index("<svg") :]


def notebook_picture(cycle: LifeCycle, options: DiagramOptions) -> str:
    svg = inline_svg(cycle, options).replace("<svg", '<svg style="max-width:100%;height:auto"', 1)
    return f'<div class="tex2jax_ignore mathjax_ignore">{svg}</div>'


def _layout(cycle: LifeCycle, wanted: str | None) -> str:
    if cycle.names.periodic:
        return {None: "columns", "row": "panels"}.get(wanted, wanted or "")
    if wanted not in (None, "panels"):
        return wanted or ""
    return "row" if cycle.size <= _LONGEST_ROW else "auto"


def _scene(
    cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop]
) -> tuple[Scene, str]:
    layout = _layout(cycle, options.layout)
    qualified = cycle.names.periodic and layout in ("ring", "auto")
    shown = content(cycle, options, loops, qualified)
    if layout in ("columns", "panels"):
        scenes = (_bands if layout == "columns" else _panels)(cycle, options, shown)
        return tiled(scenes, 1, 24), shown.hidden
    arrange = {"row": row_scene, "ring": ring_scene, "auto": automatic_scene}[layout]
    scene = arrange(
        [s for own in shown.stages for s in own], [a for own in shown.arcs for a in own]
    )
    place_labels(scene)
    return scene, shown.hidden


def _band(cycle: LifeCycle, options: DiagramOptions, shown: Content, phases: slice) -> Scene:
    columns = [*shown.stages, shown.stages[0]][phases.start : phases.stop + 1]
    theme = THEMES[options.theme]
    scene = columns_scene(columns, shown.arcs[phases], cycle.names.phases[phases], theme)
    place_labels(scene)
    return scene


def _bands(cycle: LifeCycle, options: DiagramOptions, shown: Content) -> list[Scene]:
    """Many phases continue on the next line, in lines of equal length where that can be."""
    period = len(shown.arcs)
    wordy = any(arc.label_extent[0] > _WIDE_LABEL for own in shown.arcs for arc in own)
    longest = max(_PHASES_IN_A_BAND * (2 if wordy else 3) // 3, math.isqrt(2 * period))
    length = math.ceil(period / math.ceil(period / longest))
    return [_band(cycle, options, shown, slice(h, h + length)) for h in range(0, period, length)]


def _panels(cycle: LifeCycle, options: DiagramOptions, shown: Content) -> list[Scene]:
    """A phase that keeps its stages is a row, with the stages under those of the rows above."""
    names = [[(stage.name, stage.node[1]) for stage in own] for own in shown.stages]
    rows = [phase for phase, own in enumerate(names) if own == names[cycle.names.after(phase)]]
    pitch = max((row_pitch(shown.stages[h], shown.arcs[h]) for h in rows), default=0.0)
    scenes = []
    for phase, (stages, arcs) in enumerate(zip(shown.stages, shown.arcs, strict=True)):
        if phase not in rows:
            scenes.append(_band(cycle, options, shown, slice(phase, phase + 1)))
            continue
        # A circle is both a tail in this phase and a head in the next, and is muted only as both.
        muted, heads = THEMES[options.theme].muted, shown.stages[cycle.names.after(phase)]
        circles = [
            replace(tail, colour=head.colour, outline=head.outline)
            if tail.outline == muted and head.pen == tail.pen
            else replace(tail)
            for tail, head in zip(stages, heads, strict=True)
        ]
        scenes.append(scene := row_scene(circles, arcs, pitch))
        place_labels(scene)
        heading = wrapped(cycle.names.phases[phase], 50)
        scene.caption(heading, NOTE_SIZE + 2, THEMES[options.theme].ink, 1, 8)
    return scenes


def _sheet(
    cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop]
) -> tuple[Scene, str]:
    theme, scenes, hidden = THEMES[options.theme], [], ""
    for rank, loop in enumerate(loops, 1):
        scene, note = _scene(cycle, options, [loop])
        hidden = hidden or (note and "Small arcs that are not on the loop are hidden.")
        scene.caption([f"Loop {rank}: {share_text(loop)}"], TITLE_SIZE, theme.ink, 1, 6)
        scenes.append(scene)
    low, high = scenes[0].bounds()
    across = round(math.sqrt(1.3 * len(scenes) * (high - low).imag / (high - low).real))
    return tiled(scenes, min(max(across, 1), len(scenes)), 28), hidden
