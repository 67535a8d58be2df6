"""The simulation error of a mean over batches."""

import math

import numpy as np

from ..values.types import Array


def standard_error(batches: Array) -> Array:
    """Of the mean over the first axis; 0 for an observed sequence, which is a single batch."""
    if len(batches) == 1:
        return np.zeros(batches.shape[1:])
    return np.asarray(batches.std(axis=0, ddof=1) / math.sqrt(len(batches)))
