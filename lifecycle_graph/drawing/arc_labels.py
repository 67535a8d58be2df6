"""What is written on each arc, with one precision for the whole figure."""

import math
from collections.abc import Sequence

import numpy as np

from ..errors import OptionError
from ..text.numbers import number
from ..values.types import Node
from .life_cycle import LifeCycle
from .markup import ITALIC, SUBSCRIPT, as_symbol, marked, styled
from .options import DiagramOptions
from .style import TEXT_SIZE
from .text import evenly_wrapped

MINUS = "\N{MINUS SIGN}"
_WIDEST_FORMULA = 120.0
_LETTERS = {"fecundity": "F", "clonal": "C"}


class Labeller:
    def __init__(self, cycle: LifeCycle, options: DiagramOptions) -> None:
        self._cycle, self._options = cycle, options
        if options["label"] not in ("none", "elasticity") and "rate" not in cycle.values:
            raise OptionError("These elasticities come with no rates, sensitivities or symbols.")
        written = as_symbol if options["markup"] or options["label"] == "symbol" else styled
        self._stated = {
            ends: evenly_wrapped(written(str(text)), _WIDEST_FORMULA, TEXT_SIZE)
            for arc, text in (options["arc_label"] or {}).items()
            for ends in cycle.arcs_named(arc)
        }

    def is_stated(self, tail: Node, head: Node) -> bool:
        return (tail, head) in self._stated

    def lines(
        self, tail: Node, head: Node, kinds: Sequence[str], shares: Sequence[float], narrow: bool
    ) -> list[str]:
        """`narrow` puts the parts of a sum on lines of their own."""
        wanted, values = self._options["label"], self._cycle.values
        phase, cell = tail[0], (head[1], tail[1])

        def summed(parts: Sequence[str]) -> list[str]:
            return (
                [parts[0], *(f"+ {part}" for part in parts[1:])] if narrow else [" + ".join(parts)]
            )

        if self.is_stated(tail, head):
            return list(filter(None, self._stated[tail, head]))
        if wanted == "none":
            return []
        if "contribution" in values:
            return [self._contribution(float(values["contribution"][phase][cell]))]
        parts = list(map(self._cycle.label, shares))
        # A part that is too small to print would only crowd the label.
        negligible = any(part == "0" or part.startswith("<") for part in parts)
        elasticity = summed([self._cycle.label(sum(shares))] if negligible else parts)
        idle = not self._cycle.support[phase][cell]
        if wanted == "elasticity":
            return [] if idle else elasticity
        if wanted == "symbol":
            return summed([self._symbol(tail, head, kind) for kind in kinds])
        if wanted == "sensitivity":
            return [number(values["sensitivity"][phase][cell], 3)]
        rates = summed([number(values[kind or "rate"][phase][cell]) for kind in kinds])
        if wanted == "formula":
            texts = filter(None, dict.fromkeys(self._cycle.formulas(phase, *cell)))
            shown = (
                styled(
                    text.replace("*", "·") if self._options["markup"] else text,
                    self._options["markup"],
                )
                for text in texts
            )
            return [
                line for text in shown for line in evenly_wrapped(text, _WIDEST_FORMULA, TEXT_SIZE)
            ] or rates
        elasticity[0] = f"({elasticity[0]}"
        elasticity[-1] += ")"
        return rates + elasticity if wanted == "both" and not idle else rates

    def _contribution(self, value: float) -> str:
        largest = max(float(abs(matrix).max()) for matrix in self._cycle.values["contribution"])
        places = max(0, 2 - math.floor(math.log10(largest or 1)))
        if not round(value, places):
            return "≈0" if abs(value) > 1e-12 * largest else "0"
        return f"{value:+.{places}f}".replace("-", MINUS)

    def _symbol(self, tail: Node, head: Node, kind: str) -> str:
        """With the stage that the arc leaves and, first if need be, the one that it enters."""
        cycle, names = self._cycle, self._cycle.names
        step = names.ranks(head[0])[head[1]] - names.ranks(tail[0])[tail[1]]
        dormant = any(names.dormant(phase)[stage] for phase, stage in (tail, head))
        alive = cycle.values.get("survival", cycle.values["rate"])
        by_age = not any(np.tril(m, -2).any() or m.diagonal()[:-1].any() for m in alive)
        if kind in _LETTERS:
            letter, usual = _LETTERS[kind], head[1] == 0
        elif dormant:
            letter, usual = "D", not step
        elif names.patches(head[0])[head[1]] != names.patches(tail[0])[tail[1]]:
            letter, usual = "M", False
        elif step < 0:
            letter, usual = "R" if kind else "a", bool(kind) and step == -1
        else:
            letter, usual = "G" if step and not by_age else "P", step <= 1
        ends = [str(node[1] + 1) for node in ([tail] if usual else [head, tail])]
        return marked(letter, ITALIC) + marked(
            ("," if max(map(len, cycle.names.stages)) > 9 else "").join(ends), SUBSCRIPT
        )
