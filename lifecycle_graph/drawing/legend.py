"""The title above a diagram and the legend below it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..text.lists import count
from ..text.numbers import percent
from .arranging import Arranger, Attempt
from .content import has_numbered_steps, loop_letter
from .layout.curves import straight
from .layout.scene import Arc, Caption, Scene, Strand
from .life_cycle import DrawnLoop, LifeCycle
from .markup import SUBSCRIPT, marked, styled
from .options import palette_of, shows_elasticity
from .style import HEADING_SIZE, LINE_STYLES, LOWERS, RAISES, TEXT_SIZE, TITLE_SIZE
from .text import evenly_wrapped, extent, wrapped

_SAMPLE, _SAMPLE_GAP, _ITEM_GAP = 22.0, 5.0, 16.0
_LABELS = {"both": "rate (elasticity)", "formula": "formula or rate"}
_SYMBOLS = {
    "P": "survival in a stage, or to the next age",
    "G": "growth",
    "R": "shrinkage",
    "D": "into, in or out of dormancy",
    "M": "movement between patches",
    "F": "fecundity",
    "C": "clonal reproduction",
    "a": "any other entry",
}


class _Item(NamedTuple):
    sample: Strand | str
    text: str


def share_text(loop: DrawnLoop, cycle: LifeCycle) -> str:
    if math.isnan(loop.elasticity):
        return "unlisted"
    return ("\N{MINUS SIGN}" if loop.elasticity < 0 else "") + cycle.label(abs(loop.elasticity))


def left_out(attempt: Attempt) -> str:
    idle = (
        f" Nor are {count(attempt.idle, 'stage')} that have only such arcs." if attempt.idle else ""
    )
    return attempt.detail.note + idle


def frame(
    arranger: Arranger, attempt: Attempt, width: float, notes: Sequence[str] = ()
) -> tuple[list[Scene], list[Scene]]:
    """The blocks above the diagram, from the nearest up, and those below."""
    cycle, options, theme = arranger.cycle, arranger.options, palette_of(arranger.options)

    def text(words: str, size: float, colour: str) -> Scene:
        lines = evenly_wrapped(words, width, size)
        lines = lines if extent(lines, size)[0] <= width else wrapped(words, width, size, True)
        return Scene(captions=[Caption(lines, 0j, size, colour)])

    above, below = [], []
    if options["title"] and cycle.caption and shows_elasticity(options):
        caption = styled(cycle.caption).replace("λs", "λ" + marked("s", SUBSCRIPT))
        above.append(text(caption, HEADING_SIZE, theme.ink))
    if options["title"] is True and cycle.title:
        above.append(
            text(styled(cycle.title, options["markup"], cycle.species), TITLE_SIZE, theme.ink)
        )
    elif isinstance(options["title"], str) and options["title"].strip():
        above.append(
            text(styled(options["title"], options["markup"], cycle.species), TITLE_SIZE, theme.ink)
        )
    if attempt.plan.dress.short:
        below.append(_columns([_Item(*pair) for pair in arranger.dresser.key()], width, theme.ink))
    if options["legend"] and (items := _samples(arranger, attempt.scene)):
        below.append(_columns(items, width, theme.ink))
    key = _key(arranger, attempt.scene) if options["legend"] else []
    if words := " ".join(filter(None, [*key, *notes, left_out(attempt)])):
        below.append(text(words, TEXT_SIZE, theme.quiet))
    return above, below


def _samples(arranger: Arranger, scene: Scene) -> list[_Item]:
    cycle, options, theme = arranger.cycle, arranger.options, palette_of(arranger.options)
    if options["sheet"]:
        return []
    if loops := arranger.loops:
        lettered = len(loops) > 1 and any(has_numbered_steps(x, cycle, options) for x in loops)
        return [
            _Item(
                Strand(3, *theme.loops[index]),
                (f"{loop_letter(index)}: " if lettered else "")
                + f"{share_text(loop, cycle)}, {styled(loop.name, options['markup'])}",
            )
            for index, loop in enumerate(loops)
        ]
    names = dict(zip(cycle.kinds, cycle.kinds, strict=True))
    if "contribution" in cycle.values:
        names = {RAISES: "raises λ", LOWERS: "lowers λ"}
    drawn = {(strand.style, strand.colour) for arc in scene.arcs for strand in arc.strands}
    strands = {
        name: Strand(1.8, theme.kinds[kind], LINE_STYLES[kind]) for kind, name in names.items()
    }
    items = [
        _Item(strand, name)
        for name, strand in strands.items()
        if (strand.style, strand.colour) in drawn
    ]
    if any(colour == theme.muted for _, colour in drawn):
        items.append(
            _Item(
                Strand(1, theme.muted),
                "no effect" if "contribution" in cycle.values else "no elasticity",
            )
        )
    return items


def _key(arranger: Arranger, scene: Scene) -> list[str]:
    cycle, options = arranger.cycle, arranger.options
    elasticity = "stochastic elasticity" if cycle.averaged else "elasticity"
    elasticity = "contribution" if "contribution" in cycle.values else elasticity
    asked = options["label"] or "none"
    label = _LABELS.get(asked, asked).replace("elasticity", elasticity)
    label = label.replace("rate", "mean rate") if cycle.averaged else label
    if options["label"] == "elasticity" and shows_elasticity(options):
        notes = [f"Labels and widths show {elasticity}."]
    else:
        notes = []
        if label != "none":
            notes.append(_symbols(scene) if label == "symbol" else f"Labels: {label}.")
        if shows_elasticity(options):
            notes.append(f"Widths: {elasticity}.")
    if options["node_size"]:
        notes.append(f"The stages' areas rise with the {options['node_size'].replace('-', ' ')}.")
    error = max((float(errors.max()) for errors in cycle.errors), default=0)
    if error > 1e-13 and shows_elasticity(options):
        notes.append(f"Simulation errors: up to ± {percent(error)}.")
    if loops := cycle.loops:
        notes.append(f"Loop shares: {cycle.method}.")
        if any(has_numbered_steps(loop, cycle, options) for loop in loops):
            notes.append("Square brackets number a loop's steps.")
    if any(stage.repeat for stage in scene.stages):
        notes.append("Dashed stages are repeats: the cycle goes on from the solid ones.")
    return notes


def _symbols(scene: Scene) -> str:
    used = {word[0] for arc in scene.arcs for line in arc.label for word in line.split()}
    meanings = "; ".join(
        f"{letter}: {meaning}" for letter, meaning in _SYMBOLS.items() if letter in used
    )
    return f"{meanings}. The last subscript is the stage that is left." if meanings else ""


def _columns(items: Sequence[_Item], width: float, ink: str) -> Scene:
    """Samples or codes with their texts, in as many columns as fit."""
    codes = [item.sample for item in items if isinstance(item.sample, str)]
    indent = (extent(codes, TEXT_SIZE)[0] if codes else _SAMPLE) + _SAMPLE_GAP
    texts = [wrapped(item.text, width - indent - 2, TEXT_SIZE, True) for item in items]
    widths = [indent + extent(lines, TEXT_SIZE)[0] + _ITEM_GAP for lines in texts]
    for down in range(1, len(items) + 1):
        pitches = [max(widths[first : first + down]) for first in range(0, len(items), down)]
        if sum(pitches) - _ITEM_GAP <= width:
            break
    block, rise = Scene(), extent([""], TEXT_SIZE)[1]
    for index, ((sample, _), lines) in enumerate(zip(items, texts, strict=True)):
        above = texts[index - index % down : index]
        at = complex(
            sum(pitches[: index // down]), -(rise * sum(map(len, above)) + 1.5 * len(above))
        )
        if isinstance(sample, str):
            centre = at + indent - _SAMPLE_GAP - extent([sample], TEXT_SIZE)[0] / 2
            block.captions.append(Caption([sample], centre, TEXT_SIZE, ink))
        else:
            block.arcs.append(
                Arc(
                    (0, 0),
                    (0, 0),
                    [sample],
                    [],
                    sample.colour,
                    ink,
                    spline=straight(at, at + _SAMPLE),
                )
            )
        for row, line in enumerate(lines):
            centre = at + complex(indent + extent([line], TEXT_SIZE)[0] / 2, -row * rise)
            block.captions.append(Caption([line], centre, TEXT_SIZE, ink, flush_left=True))
    return block
