"""R's serialised objects, parsed by `rdata` and converted only where they are looked at."""

import gc
import io
import re
import struct
import warnings
from functools import cached_property
from typing import Any

import numpy as np
import rdata
from rdata.parser._xdr import ParserXDR

from ..._types import Progress
from ...errors import FileError, LifeCycleError
from ..limits import MAX_CELLS, MAX_NESTING, damaged

_INTEGER = struct.Struct(">i")
_LISTS = (16, 19, 20)
_REPORT_EVERY = 1 << 18


class _Strict(io.BytesIO):
    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if size is not None and len(data) != size and size != -1:
            raise EOFError("it ends too soon")
        return data


class _Parser(ParserXDR):
    """Adds progress, and refuses lengths that the file cannot hold before they are allocated."""

    def __init__(self, data: bytes, progress: Progress | None) -> None:
        known = rdata.parser.DEFAULT_ALTREP_MAP
        constructors = {name: _limited(name, make) for name, make in known.items()}
        super().__init__(memoryview(data), expand_altrep=True, altrep_constructor_dict=constructors)
        self.file = _Strict(data)
        self._data, self._progress, self._next_report = data, progress, 0

    def parse_int(self) -> int:
        value: int = _INTEGER.unpack(io.BytesIO.read(self.file, 4))[0]
        return value

    def parse_R_object(self, *args: Any, **options: Any) -> Any:
        at = self.file.tell()
        if self._data[at + 3] in _LISTS and options.get("info_int") is None:
            if 4 * _INTEGER.unpack_from(self._data, at + 4)[0] > len(self._data) - at:
                raise EOFError("a list is longer than the file")
            if self._progress and at > self._next_report:
                self._progress("Reading R data", at, len(self._data))
                self._next_report = at + _REPORT_EVERY
        return super().parse_R_object(*args, **options)


def _limited(name: bytes, make: Any) -> Any:
    def checked(state: Any) -> Any:
        if name.startswith(b"compact") and not state.value[0] <= MAX_CELLS:
            raise FileError(f"It holds a sequence of over {MAX_CELLS:,} numbers. Save without it.")
        return make(state)

    return checked


def parse(data: bytes, progress: Progress | None) -> "RValue":
    header = re.match(rb"(RDX[23]\n)?X\n", data)
    collecting = gc.isenabled()
    # Millions of small objects, none of them garbage: collecting would double the time.
    gc.disable()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if header:
                parsed = _Parser(data[header.end() :], progress).parse_all()
            else:
                parsed = rdata.parser.parse_data(
                    data, extension=".rda" if data[:2] == b"RD" else ".rds"
                )
    except LifeCycleError:
        raise
    except RecursionError:
        raise too_deep() from None
    except Exception as error:
        raise damaged("R file", error) from None
    finally:
        if collecting:
            gc.enable()
        if progress:
            progress("Reading R data", len(data), len(data))
    return RValue(parsed.object)


def too_deep() -> FileError:
    return FileError(
        f"It is nested more than {MAX_NESTING} deep, or is a workspace of hundreds of objects. "
        "Save the matrices alone, in one list."
    )


class RValue:
    def __init__(self, raw: Any) -> None:
        while raw.referenced_object is not None:
            raw = raw.referenced_object
        self._raw = raw
        self.type: str = raw.info.type.name

    @cached_property
    def attributes(self) -> dict[str, "RValue"]:
        """An S4 object's slots are among them."""
        return dict(RValue(self._raw.attributes).items()) if self._raw.attributes else {}

    def items(self) -> list[tuple[str, "RValue"]]:
        """The members of a list or of a saved workspace, with "" for a missing name."""
        if self.type == "VEC":
            names = self.attributes["names"].cells() if "names" in self.attributes else []
            names += [""] * (len(self._raw.value) - len(names))
            return [(str(n or ""), RValue(v)) for n, v in zip(names, self._raw.value, strict=False)]
        pairs, link = [], self._raw
        while link.info.type.name == "LIST":
            name = _text(RValue(link.tag)._raw.value) if link.tag else ""
            pairs.append((name or "", RValue(link.value[0])))
            link = link.value[1]
        return pairs

    def numbers(self) -> np.ndarray | None:
        """In the shape of `dim`, with NaN for NA; None if these are not numbers."""
        if self.type not in ("REAL", "INT", "LGL") or "levels" in self.attributes:
            return None
        values = self._raw.value
        values = np.ma.filled(values.astype(float), np.nan)
        shape = self.attributes["dim"].cells() if "dim" in self.attributes else [-1]
        return np.asarray(values, dtype=float).reshape(list(map(int, shape)), order="F")

    def cells(self) -> list[Any]:
        """A vector as plain values, with None for NA and a factor's labels for its codes."""
        if self.type == "STR":
            return list(map(_text, self._raw.value))
        if self.type not in ("REAL", "INT", "LGL"):
            return []
        values = [value if value == value else None for value in self._raw.value.tolist()]
        if "levels" in self.attributes:
            levels = self.attributes["levels"].cells()
            return [levels[code - 1] if code else None for code in values]
        return [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]


def _text(raw: Any) -> str | None:
    if raw.value is None:
        return None
    try:
        return str(raw.value.decode())
    except UnicodeError:
        return str(raw.value.decode("cp1252", errors="replace"))
