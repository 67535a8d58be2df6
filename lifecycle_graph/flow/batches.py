"""The batches of a stochastic run, whose spread gives every simulation error."""

from collections.abc import Mapping
from typing import NamedTuple

from ..values.types import Array


class Batches(NamedTuple):
    """A row for each batch, and a column for each arc of the flow."""

    values: Array
    kinds: Mapping[str, Array]
    """Each kind's part of those; empty if the model is not split."""
