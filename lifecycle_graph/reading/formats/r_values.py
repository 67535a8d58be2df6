"""A value that R saved, converted only where it is looked at."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from ..limits import refuse_vast

_MISSING_INTEGER = -(2**31)
_MEASURES = (
    "Date",
    "POSIXct",
    "difftime",
    "units",
    "Duration",
    "Period",
    "dates",
    "times",
    "ITime",
)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NO_ATTRIBUTES: dict[str, "RValue"] = {}


class RValue:
    """`kind` is "numbers", "flags", "text", "list", "pairs" or "object", or else describes it."""

    __slots__ = ("attributes", "kind", "value")

    def __init__(self, kind: str, value: Any = ()) -> None:
        self.kind, self.value, self.attributes = kind, value, _NO_ATTRIBUTES

    def attribute(self, name: str) -> "RValue":
        return self.attributes.get(name, NULL)

    @property
    def classes(self) -> list[str]:
        return self.attribute("class").cells()

    @property
    def is_frame(self) -> bool:
        return self.kind == "list" and "row.names" in self.attributes

    def members(self) -> list[tuple[str, "RValue"]]:
        """Of a list, a workspace or an S4 object, with "" for a missing name."""
        if self.kind == "list":
            names = self.attribute("names").cells()
            names += [""] * (len(self.value) - len(names))
            return [(str(name or ""), v) for name, v in zip(names, self.value, strict=False)]
        if self.kind == "object":
            return [pair for pair in self.attributes.items() if pair[0] != "class"]
        return list(self.value) if self.kind == "pairs" else []

    def numbers(self) -> np.ndarray | None:
        """In the shape of `dim`, with NaN for NA; None if these are not numbers."""
        if self.kind not in ("numbers", "flags") or "levels" in self.attributes or self.measure:
            return None
        values = self._vector()
        floats = values.astype(float)
        if values.dtype.kind == "i":
            floats[values == _MISSING_INTEGER] = np.nan
        if "dim" not in self.attributes:
            return floats
        return floats.reshape(self.attributes["dim"]._vector().astype(int).tolist(), order="F")

    def _vector(self) -> np.ndarray:
        if isinstance(self.value, range):
            refuse_vast(len(self.value))
            return np.arange(self.value.start, self.value.stop, self.value.step)
        values = np.asarray(self.value)
        if "class" in self.attributes and "integer64" in self.classes:
            # bit64 keeps the bits of each whole number in a double.
            whole = values.astype(float).view(np.int64)
            return np.where(whole == np.iinfo(np.int64).min, np.nan, whole)
        return values

    @property
    def measure(self) -> str:
        """The class that makes its numbers dates, times or amounts of some unit, if any."""
        classes = self.classes if "class" in self.attributes else ()
        return next((name for name in classes if name in _MEASURES), "")

    def _measured(self, value: float) -> str:
        """A date as text. Anything else is text that names its class, so no number is misread."""
        if self.measure in ("Date", "POSIXct") and abs(value) < 1e11 / (
            86400 if self.measure == "Date" else 1
        ):
            moment = _EPOCH + timedelta(seconds=value * (86400 if self.measure == "Date" else 1))
            with suppress(ValueError, LookupError, OSError):
                moment = moment.astimezone(ZoneInfo(self.attribute("tzone").cells()[0] or "UTC"))
            return f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
        return f"{value:.15g} as R's {self.measure}"

    def cells(self) -> list[Any]:
        """A vector as plain values, with None for NA and a factor's labels for its codes."""
        if self.kind == "text":
            return list(self.value)
        if self.kind not in ("numbers", "flags"):
            return []
        values = [v if v == v != _MISSING_INTEGER else None for v in self._vector().tolist()]
        if "levels" in self.attributes:
            levels = self.attributes["levels"].cells()
            return [levels[code - 1] if code else None for code in values]
        if self.measure:
            return [None if value is None else self._measured(value) for value in values]
        if self.kind == "flags":
            return [None if value is None else bool(value) for value in values]
        return [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]

    def labels(self) -> tuple[str, ...] | None:
        return tuple("NA" if cell is None else str(cell).strip() for cell in self.cells()) or None


NULL = RValue("nothing")
