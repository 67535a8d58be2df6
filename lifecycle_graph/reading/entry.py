"""What every reader hands back, and the options that they share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from .._types import Array, Progress
from ..errors import LifeCycleError, OptionError, refuse_unknown
from ..models import BaseModel
from ..wording import quoted

MAX_FILE_BYTES = 256 << 20
MAX_UNPACKED_BYTES = 512 << 20
MAX_CELLS = 30_000_000
MAX_NESTING = 100

LABELS = ("both", "columns", "rows", "none")


@dataclass
class Entry:
    """One matrix, or one set of parts, as found. It has not been checked as a model yet."""

    given: dict[str, Array]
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
    captioned: bool = False
    """Whether the name is just the text above it, which only helps to tell matrices apart."""
    from_in_rows: Literal["stated", "hinted"] | None = None
    """How clearly the file itself says that its rows are "from"."""
    error: LifeCycleError | None = None
    model: BaseModel | None = None
    """From a model file, which needs no more assembly."""

    @property
    def shape(self) -> tuple[int, ...]:
        first = next(iter(self.given.values()), None)
        return first.shape if isinstance(first, np.ndarray) else (len(self.stages or ()),) * 2


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | int | None = None
    range: str | None = None
    column: str | None = None
    labels: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    na_as_zero: bool = False
    transpose: bool = False
    progress: Progress | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "ReadOptions":
        refuse_unknown(given, cls.__dataclass_fields__, "files")
        for name, allowed in (("labels", LABELS), ("decimal", (".", ","))):
            if given.get(name) not in (None, *allowed):
                raise OptionError(f"Give {name} as {quoted(allowed, last='or')}.")
        return cls(**given)
