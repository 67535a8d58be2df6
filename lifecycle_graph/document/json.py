"""Strict JSON, which has no infinity: what floating point cannot hold becomes null."""

import json
import math
from typing import Any

import numpy as np

from ..values.types import Array

VERSION = 1


def to_json(content: Any) -> str:
    return json.dumps(content, allow_nan=False, default=str)


def finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def finite_list(array: Array) -> Any:
    usable = np.isfinite(array)
    return (array if usable.all() else np.ma.array(array, mask=~usable)).tolist()
