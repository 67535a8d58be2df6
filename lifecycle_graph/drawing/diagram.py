"""From a result to its diagram: choose a layout, place the labels, add the legend."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._types import FilePath
from ..analysis.result import Result
from ..errors import OptionError
from ..files import suffix_of, write
from ..loops.loop import Loop
from ..wording import printable
from .columns import columns_scene
from .content import Content, content, highlighted
from .dot import Diagram, to_diagram
from .free import automatic_scene, ring_scene
from .labels import place_labels
from .legend import add_title_and_legend, share_text
from .options import FORMATS, DiagramOptions
from .row import row_pitch, row_scene
from .scene import Scene, tiled
from .style import NOTE_SIZE, THEMES, TITLE_SIZE
from .text import wrapped

_LONGEST_ROW = 12
_PHASES_IN_A_BAND = 6
_WIDE_LABEL = 80.0
_LARGEST_IN_A_NOTEBOOK = 150


def diagram(result: Result, **given: Any) -> Diagram:
    options = DiagramOptions.of(given)
    theme = THEMES[options.theme]
    loops = highlighted(result, options.highlight)
    if options.sheet:
        options = replace(options, label="none", widths=options.widths is not False)
        scene, hidden = _sheet(result, options, loops or list(result.loops[: options.sheet]))
        loops = []
    elif len(loops) > len(theme.loops):
        raise OptionError(
            f"Only {len(theme.loops)} loops can be told apart by colour. For more, draw a sheet "
            f"(--loop-sheet {len(loops)}, or sheet= in Python)."
        )
    else:
        scene, hidden = _scene(result, options, loops)
    add_title_and_legend(scene, result, options, loops, hidden)
    return to_diagram(scene, theme, options.font)


def draw(result: Result, path: FilePath, **options: Any) -> None:
    suffix = suffix_of(path, FORMATS, "a diagram")
    if suffix == "graphml":
        picture = _graphml(result)
    else:
        graph = diagram(result, **options)
        picture = graph.source if suffix in ("dot", "gv") else graph.pipe(suffix)
    write(path, picture, result._inputs)


def inline_svg(result: Result, **options: Any) -> str:
    svg: str = diagram(result, **options).pipe("svg", encoding="utf-8")
    return svg[svg.index("<svg") :]


def notebook_picture(result: Result) -> str:
    if result._flow.size > _LARGEST_IN_A_NOTEBOOK:
        return "<p>The diagram is too large to show here: use .draw().</p>"
    svg = inline_svg(result).replace("<svg", '<svg style="max-width:100%;height:auto"', 1)
    return f'<div class="tex2jax_ignore mathjax_ignore">{svg}</div>'


def _graphml(result: Result) -> bytes:
    import networkx as nx

    graph = nx.relabel_nodes(result.graph, lambda node: "{}:{}".format(*node))
    graph.graph["title"] = printable(result.title)
    for (phase, stage), data in zip(result.graph, graph.nodes.values(), strict=True):
        data.update({key: printable(text) for key, text in data.items()}, phase=phase, stage=stage)
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()


def _layout(result: Result, wanted: str | None) -> str:
    if result.names.periodic:
        return {None: "columns", "row": "panels"}.get(wanted, wanted or "")
    if wanted not in (None, "panels"):
        return wanted or ""
    return "row" if result._flow.size <= _LONGEST_ROW else "auto"


def _scene(result: Result, options: DiagramOptions, loops: Sequence[Loop]) -> tuple[Scene, str]:
    layout = _layout(result, options.layout)
    qualified = result.names.periodic and layout in ("ring", "auto")
    shown = content(result, options, loops, qualified)
    if layout in ("columns", "panels"):
        scenes = (_bands if layout == "columns" else _panels)(result, options, shown)
        return tiled(scenes, 1, 24), shown.hidden
    arrange = {"row": row_scene, "ring": ring_scene, "auto": automatic_scene}[layout]
    scene = arrange(
        [s for own in shown.stages for s in own], [a for own in shown.arcs for a in own]
    )
    place_labels(scene)
    return scene, shown.hidden


def _band(result: Result, options: DiagramOptions, shown: Content, phases: slice) -> Scene:
    columns = [*shown.stages, shown.stages[0]][phases.start : phases.stop + 1]
    theme = THEMES[options.theme]
    scene = columns_scene(columns, shown.arcs[phases], result.names.phases[phases], theme)
    place_labels(scene)
    return scene


def _bands(result: Result, options: DiagramOptions, shown: Content) -> list[Scene]:
    """Many phases continue on the next line, in lines of equal length where that can be."""
    period = len(shown.arcs)
    wordy = any(arc.label_extent[0] > _WIDE_LABEL for own in shown.arcs for arc in own)
    longest = max(_PHASES_IN_A_BAND * (2 if wordy else 3) // 3, math.isqrt(2 * period))
    length = math.ceil(period / math.ceil(period / longest))
    return [_band(result, options, shown, slice(h, h + length)) for h in range(0, period, length)]


def _panels(result: Result, options: DiagramOptions, shown: Content) -> list[Scene]:
    """A phase that keeps its stages is a row, with the stages under those of the rows above."""
    names = [[(stage.name, stage.node[1]) for stage in own] for own in shown.stages]
    rows = [phase for phase, own in enumerate(names) if own == names[result.names.after(phase)]]
    pitch = max((row_pitch(shown.stages[h], shown.arcs[h]) for h in rows), default=0.0)
    scenes = []
    for phase, (stages, arcs) in enumerate(zip(shown.stages, shown.arcs, strict=True)):
        if phase not in rows:
            scenes.append(_band(result, options, shown, slice(phase, phase + 1)))
            continue
        # A circle is both a tail in this phase and a head in the next, and is muted only as both.
        muted, heads = THEMES[options.theme].muted, shown.stages[result.names.after(phase)]
        circles = [
            replace(tail, colour=head.colour, outline=head.outline)
            if tail.outline == muted and head.pen == tail.pen
            else replace(tail)
            for tail, head in zip(stages, heads, strict=True)
        ]
        scenes.append(scene := row_scene(circles, arcs, pitch))
        place_labels(scene)
        heading = wrapped(result.names.phases[phase], 50)
        scene.caption(heading, NOTE_SIZE + 2, THEMES[options.theme].ink, 1, 8)
    return scenes


def _sheet(result: Result, options: DiagramOptions, loops: list[Loop]) -> tuple[Scene, str]:
    if not loops:
        raise OptionError("No loop is large enough to be listed. Lower --threshold.")
    theme, scenes, hidden = THEMES[options.theme], [], ""
    for rank, loop in enumerate(loops, 1):
        scene, note = _scene(result, options, [loop])
        hidden = hidden or (note and "Small arcs that are not on the loop are hidden.")
        scene.caption([f"Loop {rank}: {share_text(loop)}"], TITLE_SIZE, theme.ink, 1, 6)
        scenes.append(scene)
    low, high = scenes[0].bounds()
    across = round(math.sqrt(1.3 * len(scenes) * (high - low).imag / (high - low).real))
    return tiled(scenes, min(max(across, 1), len(scenes)), 28), hidden
