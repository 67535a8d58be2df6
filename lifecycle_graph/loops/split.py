"""What every loop method returns."""

from collections.abc import Sequence
from typing import NamedTuple

from ..values.types import Array
from .steps import NONE_AGAINST, Against, Path, Steps


class Split(NamedTuple):
    """Loops in any order, with their characteristic elasticities."""

    paths: Sequence[Path]
    values: Array
    against: Against = NONE_AGAINST
    threshold: float | None = None
    """If the smallest loops are left out: the value that none of them exceeds."""
    steps: Steps | None = None
    """The paths' steps, if the method has them to hand."""
    limit: str = "threshold"
    """The option that set the threshold: that one, "max_loops" or "max_work"."""
