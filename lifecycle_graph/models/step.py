"""The length of a time step, which puts durations in years."""

import math
import re
from collections.abc import Mapping
from typing import Any

from ..errors import ModelError

_IN_YEARS = {"year": 1, "month": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25, "hour": 1 / 8766}
_STEP = re.compile(rf"(\d*\.?\d+(?:e-?\d+)?)? *(?:({'|'.join(_IN_YEARS)})s?)?")
DATABASE_COLUMN = "ProjectionInterval"
"""Where COMPADRE and COMADRE give the step, in years."""


def in_years(step: object) -> float:
    """NaN if it is no length of time."""
    text = str(step).strip().casefold()
    if not text or not (match := _STEP.fullmatch(text)):
        return math.nan
    years = float(match[1] or 1) * _IN_YEARS[match[2] or "year"]
    return years if 0 < years < math.inf else math.nan


def checked_step(step: object) -> str | None:
    if step is None:
        return None
    if math.isnan(years := in_years(step)):
        raise ModelError(
            f"The step {step!r} is no length of time. Give a number of years, months, weeks, days "
            "or hours, such as '5 years'."
        )
    return str(step).strip() if re.search("[a-df-z]", str(step).casefold()) else _worded(years)


def step_in(metadata: Mapping[str, Any]) -> str | None:
    """None unless the metadata hold a single number."""
    years = in_years(metadata.get(DATABASE_COLUMN)) if metadata else math.nan
    return None if math.isnan(years) else _worded(years)


def _worded(years: float) -> str:
    return "1 year" if years == 1 else f"{years:.6g} years"


def spoken(step: str) -> str:
    """As people say it: "1 day" for "0.00273973 years"."""
    years = in_years(step)
    for unit in ("month", "week", "day") if years < 1 and "year" in step else ():
        many = years / _IN_YEARS[unit]
        if round(many) and abs(many / round(many) - 1) < 0.02:
            return f"{round(many)} {unit}{'s' if round(many) > 1 else ''}"
    return step
