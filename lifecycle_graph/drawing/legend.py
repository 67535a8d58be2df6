"""The title above a diagram and the legend below it."""

import math
from collections.abc import Sequence

from ..wording import percent
from .layout.curves import straight
from .layout.scene import Arc, Caption, Scene, Strand
from .life_cycle import DrawnLoop, LifeCycle
from .old_text import extent, wrapped
from .options import DiagramOptions
from .style import LINE_STYLES, NOTE_SIZE, THEMES, TITLE_SIZE

_SAMPLE, _SAMPLE_GAP, _ITEM_GAP = 26.0, 6.0, 20.0
_NARROWEST = 330.0
_LABELS = {"both": "rate (elasticity)", "formula": "formula or rate"}


def share_text(loop: DrawnLoop) -> str:
    return "unlisted" if math.isnan(loop.elasticity) else percent(loop.elasticity)


def add_title_and_legend(
    scene: Scene, cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop], hidden: str
) -> None:
    theme = THEMES[options.theme]
    low, high = scene.bounds()
    width = max(_NARROWEST, (high - low).real)
    columns = int(width / NOTE_SIZE / 0.53)
    styles = {(strand.style, strand.colour) for arc in scene.arcs for strand in arc.strands}
    repeats = any(stage.repeat for stage in scene.stages)
    if options.title:
        if growth := cycle.caption and options.shows_elasticity:
            scene.caption([cycle.caption], NOTE_SIZE + 1.5, theme.ink, 1, 12)
        if title := cycle.title if options.title is True else str(options.title):
            lines = wrapped(title, int(columns * NOTE_SIZE / TITLE_SIZE))
            scene.caption(lines, TITLE_SIZE, theme.ink, 1, 4 if growth else 14)
    notes = [hidden] if hidden else []
    if options.legend:
        items = [
            (
                Strand(3.5, *theme.loops[index]),
                wrapped(f"{share_text(loop)}  {loop.name}", columns - 6),
            )
            for index, loop in enumerate(loops)
        ]
        if not loops and not options.sheet:
            kinds = {k: Strand(2, theme.kinds[k], s) for k, s in LINE_STYLES.items() if cycle.kinds}
            items += [(s, [kind]) for kind, s in kinds.items() if (s.style, s.colour) in styles]
            if any(colour == theme.muted for _, colour in styles):
                items.append((Strand(1, theme.muted), ["no elasticity"]))
        _add_samples(scene, items, theme.ink, stacked=bool(loops))
        notes = [*_key(cycle, options, loops, repeats), *notes]
    if notes:
        scene.caption(wrapped(" ".join(notes), columns), NOTE_SIZE - 1, theme.quiet, -1, 9)


def _key(
    cycle: LifeCycle, options: DiagramOptions, loops: Sequence[DrawnLoop], repeats: bool
) -> list[str]:
    stochastic = cycle.averaged
    elasticity = "stochastic elasticity" if stochastic else "elasticity"
    label = _LABELS.get(options.label, options.label).replace("elasticity", elasticity)
    label = label.replace("rate", "mean rate") if stochastic else label
    notes = []
    if options.label == "elasticity" and options.shows_elasticity:
        notes.append(f"Labels and widths show {elasticity}.")
    else:
        notes += [f"Labels: {label}."] if options.label != "none" else []
        notes += [f"Widths: {elasticity}."] if options.shows_elasticity else []
    if (
        error := max((float(errors.max()) for errors in cycle.errors), default=0)
    ) > 1e-13 and options.shows_elasticity:
        notes.append(f"Simulation errors: up to ± {percent(error)}.")
    if loops or options.sheet:
        notes.append(f"Loop shares: {cycle.method}.")
    if repeats:
        notes.append("Dashed stages are repeats: the cycle goes on from the solid ones.")
    return notes


def _add_samples(
    scene: Scene, items: list[tuple[Strand, list[str]]], ink: str, stacked: bool
) -> None:
    if not items:
        return
    block, at = Scene(), 0j
    for strand, lines in items:
        text, height = extent(lines, NOTE_SIZE)
        middle = at - 0.5j * height
        sample = Arc((0, 0), (0, 0), [strand], [], strand.colour, ink)
        sample.spline = straight(middle, middle + _SAMPLE)
        block.arcs.append(sample)
        for row, line in enumerate(lines):
            own, rise = extent([line], NOTE_SIZE)
            centre = at + complex(_SAMPLE + _SAMPLE_GAP + own / 2, -(row + 0.5) * rise)
            block.captions.append(Caption([line], centre, NOTE_SIZE, ink))
        at += -1j * (height + 4) if stacked else _SAMPLE + _SAMPLE_GAP + text + _ITEM_GAP
    (low, high), (own_low, own_high) = scene.bounds(), block.bounds()
    scene.add(
        block, complex((low + high - own_low - own_high).real / 2, low.imag - 16 - own_high.imag)
    )
