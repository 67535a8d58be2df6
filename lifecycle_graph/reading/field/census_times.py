"""When each record was made, as the position of its census."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...errors import FileError
from ...text.option_names import option
from ...values.types import Array, Indices, Mask
from ..cells import is_missing
from .fates import numbered_order
from .records import Records, bare_name

_DATE_FORMS = {
    r"\d{4}[-/.]\d\d?[-/.]\d\d?": ["%Y-%m-%d"],
    r"\d\d?[-/.]\d\d?[-/.]\d{4}": ["%d-%m-%Y", "%m-%d-%Y"],
    r"\d\d?[-/.]\d\d?[-/.]\d\d": ["%d-%m-%y", "%m-%d-%y"],
    r"\d\d?[-/.][A-Za-z]{3}[-/.]\d{4}": ["%d-%b-%Y"],
    r"\d\d?[-/.][A-Za-z]{3}[-/.]\d\d": ["%d-%b-%y"],
}


class Censuses(NamedTuple):
    of_record: Indices
    followed: Mask
    """Whether the next census comes one usual step after each."""
    step: str | None
    """Unless it is 1 in the file's own unit."""


def censuses_of(records: Records, column: int, individuals: Indices) -> Censuses:
    """Times that lie close together, as the days of one field season do, are one census."""
    texts, codes = records.coded(column)
    if any(map(is_missing, texts)):
        first = np.array(list(map(is_missing, texts)))[codes].argmax()
        raise records.problem(column, int(first), ", so it belongs to no census. Fill it in.")
    times, unit = _times(records, column)
    order = np.lexsort((times[codes], individuals))
    gaps = np.diff(times[codes][order])[np.diff(individuals[order]) == 0]
    distinct, of_text = np.unique(times, return_inverse=True)
    if not (gaps > 0).any():
        return Censuses(of_text[codes], np.arange(len(distinct)) < len(distinct) - 1, None)
    # Individuals skip censuses, so the step is taken from the shorter gaps.
    step = float(np.quantile(gaps[gaps > 0], 0.25, method="lower"))
    census = np.append(0, np.diff(distinct) >= step / 3).cumsum()
    middles = np.bincount(census, distinct) / np.bincount(census)
    followed = np.append(abs(np.diff(middles) / step - 1) < 0.5, False)
    usual = float(np.median(np.diff(middles)[followed[:-1]])) if followed.any() else step
    return Censuses(census[of_text][codes], followed, _worded(usual, unit))


def _worded(step: float, unit: str) -> str | None:
    if unit == "days":
        years = round(step / 365.25)
        yearly = years and abs(step / 365.25 - years) < 0.1
        return (f"{years} years" if years > 1 else "1 year") if yearly else f"{step:.3g} days"
    return f"{step:.3g} years" if unit and round(step, 1) != 1 else None


def _times(records: Records, column: int) -> tuple[Array, str]:
    """Of each different text, and their unit if it is known."""
    texts, name = records.coded(column).texts, records.header[column]
    if all(re.fullmatch(r"-?\d+(\.\d+)?", text) for text in texts):
        times = np.array(texts, dtype=float)
        if all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", text) for text in texts):
            return _days([f"{t[:4]}-{t[4:6]}-{t[6:]}" for t in texts], ["%Y-%m-%d"], name), "days"
        yearly = bare_name(name) in ("year", "yr")
        if yearly and times.max() < 100 and np.diff(np.unique(times)).max(initial=0) > 50:
            times = np.where(times < 50, times + 100, times)
        return times, "years" if yearly else ""
    days = [text.split()[0].partition("T")[0] for text in texts]
    for form, readings in _DATE_FORMS.items():
        if all(re.fullmatch(form, day) for day in days):
            return _days([re.sub("[/.]", "-", day) for day in days], readings, name), "days"
    levels = list(records.levels.get(name, ()))
    if set(texts) <= set(levels) and levels != sorted(levels):
        return np.array(list(map(levels.index, texts)), dtype=float), ""
    if numbered_order(texts):
        return np.array([re.findall(r"\d+", text)[0] for text in texts], dtype=float), ""
    raise FileError(
        f"The censuses in '{name}', such as {texts[0]!r}, have no clear order. Give "
        f"{option('time')} a column of years, numbers or dates."
    )


def _days(texts: list[str], readings: list[str], name: str) -> Array:
    import pandas as pd

    found = []
    for reading in readings:
        with suppress(ValueError):
            days = pd.to_datetime(texts, format=reading).to_numpy("datetime64[D]")
            found.append(days.astype(float))
    if not found:
        raise FileError(f"Some dates in '{name}' do not exist. Write them all as 2021-06-30.")
    # If both readings put the same dates within a month of one another, either will do.
    apart = [abs(np.diff(days[found[0].argsort()])) for days in found]
    if abs(apart[0] - apart[-1]).max(initial=0) > 31:
        raise FileError(
            f"The dates in '{name}' could have the day first or the month first. Write them as "
            f"2021-06-30, or give {option('time')} a column of years."
        )
    return np.asarray(found[0])
