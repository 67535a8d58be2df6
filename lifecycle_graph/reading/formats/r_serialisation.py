"""R's serialisation, as in "R Internals", section 1.8.

Data become `RValue`s. Functions, byte code and environments are stepped over, and never run.
"""

import codecs
import re
import struct
import sys
from typing import Any

import numpy as np

from ...values.types import Progress
from ..limits import refuse_vast, without_collection
from .r_values import NULL, RValue

_SYMBOL, _PAIRS, _ENVIRONMENT, _CHARACTERS, _STRINGS, _BYTE_CODE = 1, 2, 4, 9, 16, 21
_LOGICAL, _INTEGER, _REAL, _COMPLEX, _LIST, _RAW, _S4 = 10, 13, 14, 15, 19, 24, 25
_ALTREP, _NULL, _REFERENCE, _SHARED_CELL, _REPEATED_CELL = 238, 254, 255, 244, 243
_LINKED = {_PAIRS, 3, 5, 6, 17}
_CODE_CELLS = {_PAIRS, 6, 239, 240}
_HAS_ATTRIBUTES, _HAS_TAG, _LATIN_1, _UTF_8 = 1 << 9, 1 << 10, 1 << 14, 1 << 15
_CODE, _PLACE = RValue("a function or formula"), RValue("an environment")
_PRESET = {_NULL: NULL, **dict.fromkeys((241, 242, 250, 253), _PLACE), 251: _CODE, 252: _CODE}
_DEEPEST, _OPENING, _LONGEST_REPEAT = 10_000, 24, 1 << 16


class Parser:
    """For the binary forms. `guessed` says whether some name's encoding had to be."""

    def __init__(self, data: bytes, start: int, order: str, encoding: str | None) -> None:
        self.data, self.at, self.encoding, self.guessed = data, start, encoding, False
        self.progress: Progress | None = None
        self._one = struct.Struct(f"{order}i").unpack_from
        self._two = struct.Struct(f"{order}ii").unpack_from
        self._types = {"i": np.dtype(f"{order}i4"), "f": np.dtype(f"{order}f8")}
        self._known: list[RValue] = []
        self._depth = 0
        self._recent: dict[tuple[int, bytes], tuple[bytes, RValue]] = {}
        self._texts: dict[tuple[int, bytes], str] = {}

    def integer(self) -> int:
        self.at += 4
        value: int = self._one(self.data, self.at - 4)[0]
        return value

    def numbers(self, kind: str, many: int) -> np.ndarray:
        start, self.at = self.at, self.at + many * self._types[kind].itemsize
        if self.at > len(self.data):
            raise EOFError
        return np.frombuffer(self.data, self._types[kind], many, start)

    def letters(self, many: int) -> bytes:
        start, self.at = self.at, self.at + many
        if self.at > len(self.data):
            raise EOFError
        return self.data[start : self.at]

    def raw(self, many: int) -> None:
        self.letters(many)

    def strings(self, many: int) -> list[str | None]:
        """Written out, since a database spends most of its time here."""
        data, at, two, texts = self.data, self.at, self._two, self._texts
        found: list[str | None] = []
        for _ in range(many):
            flags, length = two(data, at)
            at += 8
            if length < 0:
                found.append(None)
                continue
            key = flags, data[at : at + length]
            at += length
            found.append(texts.get(key) or texts.setdefault(key, self._decoded(*key)))
        if at > len(data):
            raise EOFError
        self.at = at
        return found

    def _string(self, flags: int) -> str | None:
        length = self.integer()
        return None if length < 0 else self._decoded(flags, self.letters(length))

    def _decoded(self, flags: int, letters: bytes) -> str:
        marked = "utf-8" if flags & _UTF_8 else "cp1252" if flags & _LATIN_1 else self.encoding
        for encoding in filter(None, (marked, "utf-8")):
            try:
                return letters.decode(encoding)
            except UnicodeError:
                continue
        self.guessed = True
        return letters.decode("cp1252", errors="replace")

    def header(self) -> None:
        version, _, _ = self.integer(), self.integer(), self.integer()
        if version not in (2, 3):
            raise ValueError(f"version {version} of R's format")
        if version == 3:
            native = self.letters(self._length()).decode("ascii", errors="replace")
            try:
                self.encoding = self.encoding or codecs.lookup(native).name
            except LookupError:
                return

    def _length(self) -> int:
        length = self.integer()
        if length == -1:
            length = self.integer() << 32 | self.integer() & 0xFFFFFFFF
        if length < 0:
            raise ValueError("a negative length")
        if length > len(self.data) - self.at:
            raise EOFError
        return length

    def item(self) -> RValue:
        return self._item(self.integer())

    def _member(self) -> RValue:
        """A database repeats its labels and tables, so the same bytes give the same value again."""
        start, known = self.at, len(self._known)
        key = self._depth, self.data[start : start + _OPENING]
        if (recent := self._recent.get(key)) and self.data.startswith(recent[0], start):
            self.at += len(recent[0])
            return recent[1]
        self._depth += 1
        value = self._item(self.integer())
        self._depth -= 1
        # What defines a symbol must be read each time, since later items count them.
        if known == len(self._known) and self.at - start < _LONGEST_REPEAT:
            self._recent[key] = self.data[start : self.at], value
        return value

    def _item(self, flags: int) -> RValue:
        code = flags & 0xFF
        if code == _REFERENCE:
            return self._known[(flags >> 8 or self.integer()) - 1]
        if code == _STRINGS:
            value = RValue("text", self.strings(self._length()))
        elif code == _REAL:
            value = RValue("numbers", self.numbers("f", self._length()))
        elif code in (_INTEGER, _LOGICAL):
            value = RValue(
                "numbers" if code == _INTEGER else "flags", self.numbers("i", self._length())
            )
        elif code in (_LIST, 20):
            length = self._length()
            if self.progress and length > 2:
                self.progress("Reading R data", self.at, len(self.data))
            value = RValue("list", [self._member() for _ in range(length)])
        elif code in _LINKED:
            pairs = self._pairs(flags)
            return RValue("pairs", pairs) if code == _PAIRS else _CODE
        elif code in _PRESET:
            return _PRESET[code]
        elif code == _ALTREP:
            return _expanded(self.item(), self.item(), self.item())
        elif code in (_SYMBOL, _ENVIRONMENT, 247, 248, 249):
            return self._remembered(code)
        else:
            value = self._rare(code, flags)
        if flags & _HAS_ATTRIBUTES:
            value.attributes = dict(self._member().members())
        return value

    def _pairs(self, flags: int) -> list[tuple[str, RValue]]:
        """In a loop, since a workspace is one long chain of these."""
        pairs = []
        while flags & 0xFF in _LINKED:
            if flags & _HAS_ATTRIBUTES:
                self.item()
            tag = self.item() if flags & _HAS_TAG else NULL
            pairs.append((tag.value if tag.kind == "a symbol" else "", self.item()))
            flags = self.integer()
        return pairs if flags & 0xFF == _NULL else [*pairs, ("", self._item(flags))]

    def _remembered(self, code: int) -> RValue:
        """Later items refer to these by their order."""
        if code == _SYMBOL:
            self._known.append(RValue("a symbol", self._string(self.integer()) or ""))
            return self._known[-1]
        self.integer()
        self._known.append(_PLACE)
        if code == _ENVIRONMENT:
            for _ in range(4):
                self.item()
        else:
            self.strings(self._length())
        return _PLACE

    def _rare(self, code: int, flags: int) -> RValue:
        if code == _S4:
            return RValue("object")
        if code == _CHARACTERS:
            return RValue("text", [self._string(flags)])
        if code == _COMPLEX:
            self.numbers("f", 2 * self._length())
            return RValue("complex numbers")
        if code == _RAW:
            self.raw(self._length())
            return RValue("raw bytes")
        if code in (7, 8):
            self.letters(self._length())
        elif code == _BYTE_CODE:
            self.integer()
            self._byte_code()
        elif code in (22, 23):
            self._known.append(_PLACE)
            for _ in range(2 if code == 22 else 0):
                self.item()
            return RValue("a pointer")
        else:
            raise ValueError(f"an object of the unknown type {code}")
        return RValue(_CODE.kind)

    def _byte_code(self) -> None:
        self.item()
        for _ in range(self._length()):
            if (code := self.integer()) == _BYTE_CODE:
                self._byte_code()
            else:
                self._code_cell(code)

    def _code_cell(self, code: int) -> None:
        while code in _CODE_CELLS or code == _SHARED_CELL:
            if code == _SHARED_CELL:
                _, code = self.integer(), self.integer()
            for _ in range(2 if code in (239, 240) else 1):
                self.item()
            self._code_cell(self.integer())
            code = self.integer()
        if code == _REPEATED_CELL:
            self.integer()
        else:
            self.item()


class _TextParser(Parser):
    """For `ascii = TRUE`: a value to a line."""

    def _line(self) -> bytes:
        start, self.at = self.at, self.data.find(b"\n", self.at) + 1
        if not self.at:
            raise EOFError
        return self.data[start : self.at].strip()

    def integer(self) -> int:
        return -(2**31) if (line := self._line()) == b"NA" else int(line)

    def numbers(self, kind: str, many: int) -> np.ndarray:
        if kind == "i":
            return np.array([self.integer() for _ in range(many)], dtype=np.int32)
        words = (self._line().decode().replace("NA", "nan") for _ in range(many))
        return np.array([float.fromhex(word) if "x" in word else float(word) for word in words])

    def letters(self, many: int) -> bytes:
        return self._line().replace(rb"\?", b"?").decode("unicode_escape").encode("latin-1")

    def raw(self, many: int) -> None:
        for _ in range(many):
            self._line()

    def strings(self, many: int) -> list[str | None]:
        return [self._string(self.integer()) for _ in range(many)]


def _expanded(about: RValue, state: RValue, attributes: RValue) -> RValue:
    """R keeps some vectors in a compact form."""
    form = about.members()[0][1].value
    if form in ("compact_intseq", "compact_realseq"):
        length, first, step = state.value.tolist()
        value = RValue("numbers", range(int(first), int(first + length * step), int(step)))
    elif form == "deferred_string":
        numbers = state.members()[0][1]
        refuse_vast(len(numbers.value))
        value = RValue("text", [None if x is None else f"{x:.15g}" for x in numbers.cells()])
    elif form.startswith("wrap_"):
        wrapped = state.members()[0][1]
        value = RValue(wrapped.kind, wrapped.value)
    else:
        value = RValue(f"a vector of the form {form}")
    value.attributes = dict(attributes.members())
    return value


@without_collection()
def parse(data: bytes, encoding: str | None, progress: Progress | None) -> tuple[RValue, bool]:
    """The saved value, and whether the encoding of some name was a guess."""
    start: Any = re.match(rb"(?:RD[XAB][23]\r?\n)?([XAB])\r?\n", data)
    if not start:
        raise EOFError
    native = "<" if data[start.end() : start.end() + 1] != b"\0" else ">"
    form = _TextParser if start[1] == b"A" else Parser
    parser = form(data, start.end(), native, encoding)
    parser.progress = progress
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, _DEEPEST))
    try:
        parser.header()
        return parser.item(), parser.guessed
    except struct.error:
        raise EOFError from None
    finally:
        sys.setrecursionlimit(depth)
        if progress:
            progress("Reading R data", len(data), len(data))
