"""What a user can choose about a decomposition."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TypedDict

from ..errors import OptionError
from ..stages.names import Route
from ..text.option_names import option


@dataclass(frozen=True)
class LoopOptions:
    """How the flow is split into loops.

    Parameters
    ----------
    method : {"canonical", "shortest-first", "widest-first", "spanning-tree"}
        The canonical split depends on no ordering. The others are the classical methods.
    bounds : bool
        Give each loop its least and greatest value over all splits with no negative loop.
    loops : sequence, optional
        Solve for these loops, such as `["seed > plant", "plant"]`, in place of a method.
    tree : sequence, optional
        The arcs of the spanning tree, such as `["seed > plant"]`.
    max_cycles : int
        Up to this many simple cycles, all are listed.
    threshold : float
        Beyond `max_cycles`, loops are listed down to this characteristic elasticity.
    max_loops : int
        The most loops that the search keeps, beside self-loops. The threshold rises if there are
        more.
    max_work : float
        The search's budget, in millions of steps. The threshold rises as it runs out.
    """

    method: str = "canonical"
    bounds: bool = False
    loops: Sequence[Route] | None = None
    tree: Sequence[Route] | None = None
    max_cycles: int = 10_000
    threshold: float = 1e-6
    max_loops: int = 100_000
    max_work: float = 1000

    def __post_init__(self) -> None:
        for routes, method in ((self.loops, "chosen"), (self.tree, "spanning-tree")):
            if routes is not None:
                if self.method not in ("canonical", method):
                    raise OptionError("Give only one of a method, a list of loops and a tree.")
                object.__setattr__(self, "method", method)
        if self.method == "chosen" and self.loops is None:
            loops = option("loops", flag="loop")
            raise OptionError(f"The method 'chosen' needs the loops: give them with {loops}.")
        for name in ("max_cycles", "threshold", "max_loops", "max_work"):
            if not isinstance(value := getattr(self, name), Real) or not 0 <= float(value) < 1e18:
                raise OptionError(
                    f"The value for {option(name)} is {value!r}. Give a finite number, 0 or more."
                )


class _SharedKeywords(TypedDict, total=False):
    bounds: bool
    tree: Sequence[Route] | None
    max_cycles: int
    threshold: float
    max_loops: int
    max_work: float


class LoopDetailKeywords(_SharedKeywords, total=False):
    """For functions that take the method by position."""

    loops: Sequence[Route] | None


class MethodKeywords(_SharedKeywords, total=False):
    """For functions whose `loops` means something else."""

    method: str


class LoopKeywords(LoopDetailKeywords, MethodKeywords, total=False):
    pass


DEFAULTS = LoopOptions()
