"""The place that a faulty matrix keeps in a file of many."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import LifeCycleError


@dataclass(frozen=True)
class UnusableModel:
    """Stands in `read_all`'s list for a matrix that makes no model. Analysing it raises `error`."""

    title: str
    metadata: Mapping[str, Any]
    error: LifeCycleError
