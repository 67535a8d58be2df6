"""What contributions and costs share: signed parts of a whole, for arcs and loops."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from ..loops.loop_list import ranking
from ..models import BaseModel
from ..values.types import Array

Part = TypeVar("Part")


def largest_first(parts: Sequence[Part], quantity: str) -> tuple[Part, ...]:
    """By the size of that attribute, whatever its sign."""
    sizes = np.array([abs(getattr(part, quantity)) for part in parts])
    return tuple(parts[at] for at in ranking(sizes))


def arc_matrices(model: BaseModel, arcs: Sequence[Any], values: Iterable[Any]) -> list[Array]:
    """A value for each arc, put where its `path` says in a matrix for each phase."""
    matrices = [np.zeros(matrix.rates.shape) for matrix in model.years[0]]
    for arc, value in zip(arcs, values, strict=True):
        (phase, tail), (_, head) = arc.path
        matrices[phase][head, tail] = value
    return matrices
