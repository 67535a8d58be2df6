"""Tell a file's format by its content, and hand it to that format's reader."""

import io
import re
from pathlib import Path

from ...errors import FileError, OptionError
from ...spelling import option
from ..entry import Entry
from ..limits import MAX_UNPACKED_BYTES, damaged, refuse_oversize
from ..options import ReadOptions

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_R_DATA = re.compile(rb"RD[XAB][23]\r?\n|[XB]\n\x00|A\r?\n[23]\r?\n\d{6}\r?\n")
_WORTH_CACHING = 100_000
_FOREIGN = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x89HDF": "an HDF5 file",
    b"{\\rtf": "a rich-text document",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"version https://git-lfs": "a Git LFS pointer, not the file itself",
}


def entries_in(data: bytes, name: str, options: ReadOptions) -> list[Entry]:
    packed = data
    compression = next((m for magic, m in _COMPRESSIONS.items() if data.startswith(magic)), None)
    if compression and len(data) > _WORTH_CACHING:
        from .cache import cached

        if (entries := cached(packed)) is not None:
            _refuse_grid_options(options)
            return entries
    data = _unpacked(data, compression) if compression else data
    if not data.strip():
        raise FileError("The file is empty. Save the matrix in it first.")
    if _R_DATA.match(data):
        from .cache import store
        from .r_data import r_entries

        _refuse_grid_options(options)
        entries = r_entries(data, options.progress)
        if compression and len(packed) > _WORTH_CACHING:
            store(packed, entries)
    else:
        entries = _other_entries(data, name, options)
    if not entries:
        raise FileError(
            "There is no matrix in it. A matrix is a square block of numbers, with or without "
            "labels, or a table with the columns from, to and value."
        )
    return entries


def _other_entries(data: bytes, name: str, options: ReadOptions) -> list[Entry]:
    members = _members(data) if data.startswith(b"PK\x03\x04") else None
    zipped_arrays = members and all(member.endswith(".npy") for member in members)
    if zipped_arrays or data.startswith((b"\x93NUMPY", b"MATLAB 5", b"MATLAB 7")):
        from .arrays import array_entries

        _refuse_grid_options(options)
        return array_entries(data)
    if members is not None or data.startswith(b"\xd0\xcf\x11\xe0"):
        from .workbooks import workbook_entries

        return workbook_entries(data, options)
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise FileError(f"This is {what}. Save the matrix as CSV or in a workbook.")
    from .decoding import decoded

    text, warnings = decoded(data, options.encoding)
    if Path(name).suffix.lower() == ".toml" or re.search(r"(?m)^[ \t]*\[\[matrices\]\]", text):
        from .model_file import model_entry

        _refuse_grid_options(options)
        return [model_entry(text, warnings)]
    from .text import text_entries

    if options.sheet is not None:
        raise OptionError(f"This is a text file, which has no sheets. Leave out {option('sheet')}.")
    entries = text_entries(text, options)
    for entry in entries:
        names = "".join([entry.name, *(entry.stages or ()), *(entry.rows or ())])
        entry.warnings += () if names.isascii() else warnings
    return entries


def _refuse_grid_options(options: ReadOptions) -> None:
    for name in ("sheet", "range", "labels", "column"):
        if getattr(options, name) is not None:
            raise OptionError(
                f"{option(name)} is for text and workbooks. Use {option('select')} for this file."
            )


def _unpacked(data: bytes, compression: str) -> bytes:
    from importlib import import_module

    try:
        with import_module(compression).open(io.BytesIO(data)) as file:
            parts, size = [], 0
            while size <= MAX_UNPACKED_BYTES and (part := file.read(1 << 24)):
                parts.append(part)
                size += len(part)
    except Exception as error:
        raise damaged("compressed file", error) from None
    refuse_oversize(size)
    return b"".join(parts)


def _members(data: bytes) -> list[str]:
    import zipfile

    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except Exception as error:
        raise damaged("workbook or archive", error) from None
    refuse_oversize(sum(member.file_size for member in members))
    return [member.filename for member in members]
