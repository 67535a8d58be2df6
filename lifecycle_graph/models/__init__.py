"""Checked, immutable models."""

from typing import Any

from ..errors import OptionError
from .base import BaseModel
from .constant import Model
from .from_graph import from_graph
from .periodic import PeriodicModel
from .stochastic import StochasticModel
from .unusable import UnusableModel

__all__ = [
    "BaseModel",
    "Model",
    "PeriodicModel",
    "StochasticModel",
    "UnusableModel",
    "as_model",
    "from_graph",
]


def as_model(source: Any) -> BaseModel:
    """A model as it is, or the model of a bare matrix or a graph."""
    if isinstance(source, BaseModel):
        return source
    if isinstance(source, UnusableModel):
        raise source.error
    if hasattr(source, "conservation"):
        raise OptionError("This needs a model, not a result. Give the model that was analysed.")
    return from_graph(source) if hasattr(source, "is_directed") else Model(source)
