"""How each stage looks: its name or code, its shape and its size."""

import math
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import FileError, OptionError
from ..files import on_disk, opened
from ..text.lists import quoted
from ..text.option_names import option
from ..values.types import FilePath, Node
from .content import stated_colours
from .layout.scene import Picture, Stage
from .life_cycle import LifeCycle
from .markup import styled
from .options import DiagramOptions, fades_idle_parts, palette_of
from .style import TEXT_SIZE
from .text import evenly_wrapped, extent, wrapped

_SMALLEST, _LARGEST_CIRCLE = 11.5, 30.0
_PADDING, _TIGHT_PADDING = 5 + 4.5j, 4 + 2.5j
_PICTURE = 44.0
_LARGEST_AREA = 4.0


class Dress(NamedTuple):
    short: bool
    wrap: float
    """The width of a box's text, or 0 for circles."""
    tight: bool = False
    """Whether the stages are small and close, so that a long life cycle fits in one line."""


class Dresser:
    """Makes fresh stages for each layout that is tried."""

    def __init__(self, cycle: LifeCycle, options: DiagramOptions, lit: Collection[Node]) -> None:
        self._cycle, self._options, self._lit = cycle, options, lit
        self._fills, names = stated_colours(cycle, options), cycle.names
        self._pictures = {
            node: _picture(path)
            for stage, path in (options["image"] or {}).items()
            for node in names.find(stage)
        }
        self.nodes = _ordered(cycle, options)
        every = list(dict.fromkeys(names.stage(node) for phase in self.nodes for node in phase))
        self._full = {name: styled(name, options["markup"], cycle.species) for name in every}
        prefixes = [re.match(r"\s*(\w{1,4}): \S", name) for name in every]
        self._codes = {name: str(number) for number, name in enumerate(every, 1)}
        if len({match[1] for match in prefixes if match}) == len(every):
            self._codes = {
                name: match[1] for name, match in zip(every, prefixes, strict=True) if match
            }
        self._areas = self._relative_sizes()

    @property
    def has_short_names(self) -> bool:
        return extent(list(self._full.values()), TEXT_SIZE)[0] < 20

    @property
    def fits_circles(self) -> bool:
        return not self._pictures and all(
            _radius(_rounded(n)) <= _LARGEST_CIRCLE for n in self._full.values()
        )

    def key(self) -> list[tuple[str, str]]:
        """Each code with its name."""
        return [
            (code, self._full[name].strip().removeprefix(f"{code}: "))
            for name, code in self._codes.items()
        ]

    def _relative_sizes(self) -> dict[Node, float]:
        if not (wanted := self._options["node_size"]):
            return {}
        if self._cycle.vectors is None or "rate" not in self._cycle.values:
            raise OptionError(f"{option('node_size')} needs the analysis of a model's own stages.")
        vectors = self._cycle.vectors(wanted.replace("-", "_"))
        return {(p, s): float(vectors[p][s] / vectors[p].max()) for p, s in self._cycle.names.nodes}

    def stages(self, dress: Dress, qualified: bool = False) -> list[list[Stage]]:
        """Per phase. `qualified` names each stage with its phase."""
        stages = [[self._stage(node, dress, qualified) for node in phase] for phase in self.nodes]
        every = [stage for phase in stages for stage in phase]
        radius = max(0 if dress.tight else _SMALLEST, *(_radius(stage.lines) for stage in every))
        for stage in every:
            picture = stage.picture.size + 2j if stage.picture else 0j
            width, height = extent(stage.lines, TEXT_SIZE)
            box = complex(max(width, picture.real, 14), height + picture.imag) / 2 + (
                _TIGHT_PADDING if dress.tight else _PADDING
            )
            stage.is_circle = not dress.wrap
            stage.half = (
                (max(radius, abs(box) if picture else 0) * (1 + 1j)) if stage.is_circle else box
            )
        if self._areas:
            base = complex(max(s.half.real for s in every), max(s.half.imag for s in every))
            for stage in every:
                stage.half = base * math.sqrt(1 + (_LARGEST_AREA - 1) * self._areas[stage.node])
                stage.is_even = False
        return stages

    def _stage(self, node: Node, dress: Dress, qualified: bool) -> Stage:
        cycle, theme, balance = self._cycle, palette_of(self._options), self._cycle.totals[node]
        name = (self._codes if dress.short else self._full)[cycle.names.stage(node)]
        name = (
            f"{styled(cycle.names.phases[node[0]], self._options['markup'])}: {name}"
            if qualified
            else name
        )
        lines = _boxed(name, dress.wrap) if dress.wrap else _rounded(name)
        if self._options["label"] == "symbol" and name != str(node[1] + 1):
            lines = [*lines, f"({node[1] + 1})"]  # The symbols' subscripts count the stages.
        stage = Stage(
            node,
            lines,
            theme.ink,
            theme.ink,
            self._fills.get(node, theme.fill),
            picture=self._pictures.get(node),
        )
        if self._options["totals"] or not balance.holds:
            stage.lines = [
                *lines,
                f"in {cycle.label(balance.incoming)}",
                f"out {cycle.label(balance.outgoing)}",
            ]
        if not balance.holds:
            stage.lines.append("in ≠ out")
            stage.colour, stage.outline, stage.pen = theme.alarm, theme.alarm, 2.6
        elif (node not in cycle.active and fades_idle_parts(self._options)) or (
            self._lit and node not in self._lit
        ):
            stage.colour, stage.outline = theme.quiet, theme.muted
        return stage


def _boxed(name: str, width: float) -> list[str]:
    """A word is broken only if it is far too long for any box."""
    lines = evenly_wrapped(name, width, TEXT_SIZE)
    return (
        lines
        if extent(lines, TEXT_SIZE)[0] < 180
        else wrapped(name, max(width, 120), TEXT_SIZE, True)
    )


def _radius(lines: Sequence[str]) -> float:
    """Of the circle round some lines, of which the outer ones have least room."""
    half = extent(lines, TEXT_SIZE)[1] / len(lines) / 2
    return 3 + max(
        math.hypot(
            extent([line], TEXT_SIZE)[0] / 2, half * abs(2 * row + 1 - len(lines)) + 0.8 * half
        )
        for row, line in enumerate(lines)
    )


def _rounded(name: str) -> list[str]:
    width = extent([name], TEXT_SIZE)[0]
    ways = [
        evenly_wrapped(name, max(width / parts + 8, 36), TEXT_SIZE)
        for parts in (1, 1.6, 2.4, 3.5, 5)
    ]
    return min(ways, key=_radius)


def _picture(path: FilePath) -> Picture:
    from PIL import Image

    if not on_disk():
        # Graphviz would look for it on the machine.
        raise FileError("Pictures in stages need the command. Save the style file, and add them.")
    try:
        with (
            opened(file := Path(path).expanduser()) as content,
            Image.open(content, formats=["PNG", "JPEG"]) as image,
        ):
            image.load()
            return Picture(str(file.resolve()), complex(*image.size) * _PICTURE / max(image.size))
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        problem = getattr(error, "strerror", None) or "it is no PNG or JPEG"
        raise FileError(
            f"Cannot use the picture '{path}': {problem}. Give a local PNG or JPEG."
        ) from None


def _ordered(cycle: LifeCycle, options: DiagramOptions) -> list[list[Node]]:
    names = cycle.names
    if options["order"] is None:
        # Stages with no order in their file are drawn from the youngest.
        ranks = [names.ranks(phase) for phase in range(cycle.period)]
        by_age = names.marks.by_age and not names.marks.patches
        rank = {(p, s): ranks[p][s] if by_age else s for p, s in names.nodes}
    else:
        wanted = [node for stage in names.split(options["order"]) for node in names.find(stage)]
        rank = {node: index for index, node in enumerate(wanted)}
        if missing := [names.node(node) for node in names.nodes if node not in rank]:
            raise OptionError(f"The order leaves out {quoted(missing)}. List every stage.")
    return [
        sorted(((phase, stage) for stage in range(len(stages))), key=rank.__getitem__)
        for phase, stages in enumerate(names.stages)
    ]
