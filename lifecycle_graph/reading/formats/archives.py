"""Compressed files, and zips of files."""

import io
import re
import zipfile
from importlib import import_module

from ...errors import FileError
from ..limits import MAX_UNPACKED_BYTES, parsing, refuse_oversize

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_CLUTTER = re.compile(r"__MACOSX/|(^|/)(\._|\.DS_Store|Thumbs\.db)|/$")


def unpacked(data: bytes) -> bytes:
    module = next((name for sign, name in _COMPRESSIONS.items() if data.startswith(sign)), None)
    if not module:
        return data
    with parsing("compressed file"), import_module(module).open(io.BytesIO(data)) as file:
        parts, size = [], 0
        while size <= MAX_UNPACKED_BYTES and (part := file.read(1 << 24)):
            parts.append(part)
            size += len(part)
    refuse_oversize(size)
    return b"".join(parts)


def _archive(data: bytes) -> zipfile.ZipFile:
    with parsing("workbook or archive"):
        # A zip's directory is at its end.
        if not zipfile.is_zipfile(io.BytesIO(data)):
            raise EOFError
        archive = zipfile.ZipFile(io.BytesIO(data))
    refuse_oversize(sum(member.file_size for member in archive.infolist()))
    return archive


def is_folder(data: bytes) -> bool:
    """Whether this is a zip of separate files, as against a workbook or NumPy's arrays."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    names = _archive(data).namelist()
    if "word/document.xml" in names or "ppt/presentation.xml" in names:
        raise FileError("This is a Word or PowerPoint file. Paste its table into a spreadsheet.")
    office = any(name.startswith("xl/") or name == "content.xml" for name in names)
    return not office and not all(name.endswith(".npy") for name in names)


def zipped_files(data: bytes) -> list[tuple[str, bytes]]:
    archive = _archive(data)
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise FileError("This zip has a password. Unpack it first.")
    with parsing("archive"):
        names = [name for name in archive.namelist() if not _CLUTTER.search(name)]
        return [(name, archive.read(name)) for name in names]
