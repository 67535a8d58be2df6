"""What every reader hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._types import Array
from ..errors import LifeCycleError
from ..models import BaseModel


@dataclass
class Entry:
    """One matrix, or one set of parts, as found. It has not been checked as a model yet."""

    arrays: dict[str, Array]
    """Under "rates" or a kind."""
    name: str = ""
    stages: tuple[str, ...] | None = None
    """The labels of the columns."""
    rows: tuple[str, ...] | None = None
    """The labels of the rows, where the file gives them apart."""
    metadata: Mapping[str, Any] = field(default_factory=dict)
    place: str = ""
    """Where it is: file, sheet and range."""
    details: tuple[str, ...] = ()
    """How it was read."""
    warnings: tuple[str, ...] = ()
    sparse: bool = False
    """From a list of arcs, which says nothing of stages that have none."""
    tabled: bool = False
    """From a table of many matrices, so it is meant as one whatever its shape."""
    blanks: int = 0
    """How many blanks or dashes were read as 0."""
    captioned: bool = False
    """Whether the name is just the text above it, which only helps to tell matrices apart."""
    from_in_rows: Literal["stated", "hinted"] | None = None
    """How clearly the file itself says that its rows are "from"."""
    error: LifeCycleError | None = None
    model: BaseModel | None = None
    """From a model file, which needs no more assembly."""

    @property
    def shape(self) -> tuple[int, ...]:
        first = next(iter(self.arrays.values()), None)
        return first.shape if isinstance(first, np.ndarray) else (len(self.stages or ()),) * 2
