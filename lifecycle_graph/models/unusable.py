"""The place that a faulty matrix keeps in a file of many."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import LifeCycleError


@dataclass(frozen=True)
class UnusableModel:
    """Stands in `read_all`'s list for a matrix that makes no model.

    Attributes
    ----------
    title : str
        The matrix's name in its file.
    metadata : mapping
        What else the file says of it.
    error : LifeCycleError
        What is wrong. Analysing it raises this.
    """

    title: str
    metadata: Mapping[str, Any]
    error: LifeCycleError
