"""The batches of a stochastic run, whose spread gives every simulation error."""

from collections.abc import Mapping
from typing import NamedTuple

from ..values.types import Array


class Batches(NamedTuple):
    """The elasticities in each batch: of the arcs of a flow, or as a stack of matrices."""

    values: Array
    kinds: Mapping[str, Array]
    """Each kind's part of those; empty if the model is not split."""
