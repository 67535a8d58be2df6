"""Names for the types that every package uses."""

from collections.abc import Callable
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

MatrixLike = Any
"""A list of rows, a NumPy or SciPy array, a DataFrame, or a function of the parameters."""

FilePath = str | PathLike[str]

Node = tuple[int, int]
"""(phase, stage), both counted from 0."""

Progress = Callable[[str, int, int], None]
"""Called with the name of a task, the amount done and the total (0 if unknown)."""
