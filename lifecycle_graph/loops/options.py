"""What a user can choose about a decomposition."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..errors import OptionError, refuse_unknown
from ..models.names import Route
from ..wording import quoted

METHODS = ("canonical", "shortest-first", "widest-first", "spanning-tree")


@dataclass(frozen=True)
class LoopOptions:
    method: str = "canonical"
    bounds: bool = False
    loops: Sequence[Route] | None = None
    """Loops by their stages, to be solved for in place of a method."""
    tree: Sequence[Route] | None = None
    """The arcs of the spanning tree."""
    max_cycles: int = 10_000
    """Up to this many simple cycles, all are listed."""
    threshold: float = 1e-6
    """Beyond `max_cycles`, loops are listed down to this characteristic elasticity."""
    max_loops: int = 100_000
    max_work: float = 1000
    """The search's budget, in millions of arithmetic steps."""

    @classmethod
    def of(cls, **given: Any) -> "LoopOptions":
        refuse_unknown(given, cls.__dataclass_fields__, "loops")
        return cls(**given)

    def __post_init__(self) -> None:
        if self.method not in (*METHODS, "chosen"):
            raise OptionError(
                f"There is no method {self.method!r}. Use {quoted(METHODS, 9, 'or')}."
            )
        for given, method in ((self.loops, "chosen"), (self.tree, "spanning-tree")):
            if given is not None:
                if self.method not in ("canonical", method):
                    raise OptionError("Give only one of a method, a list of loops and a tree.")
                object.__setattr__(self, "method", method)
        if self.method == "chosen" and self.loops is None:
            raise OptionError("The method 'chosen' needs the loops: give them with loops=.")
        for name in ("max_cycles", "threshold", "max_loops", "max_work"):
            if not isinstance(value := getattr(self, name), Real) or not 0 <= float(value) < 1e18:
                raise OptionError(f"{name} is {value!r}. Give a finite number, 0 or more.")


DEFAULTS = LoopOptions()
