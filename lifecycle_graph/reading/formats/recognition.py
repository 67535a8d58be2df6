"""Tell a file's format by its content, and hand it to that format's reader.

A dialect is read by its own rules or refused by name. Only what is none of them is searched as a
table of text.
"""

import re
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ...errors import FileError, LifeCycleError, OptionError
from ...text.option_names import option
from ..entry import Entry, left_out
from ..members import within
from ..options import ReadOptions
from .archives import is_folder, unpacked, zipped_files
from .decoding import decoded


class Format(NamedTuple):
    what: str
    sign: str
    """A pattern: for the start of a binary file, or for anywhere near the start of a text."""
    module: str = ""
    """Its `entries(content, options)` reads the format, or gives None if it is not one after all.
    With no module, the format is refused."""
    takes: tuple[str, ...] = ()
    """The options that apply to it."""


_CELLS = ("range", "labels", "column", "decimal")
_NEVER_PASSED_OVER = ("sheet", "range", "labels", "column")
_TEXT_SEARCHED = 1 << 20

BINARY = (
    Format(
        "R data",
        r"RD[XAB][23]\r?\n|X\n\0|B\n[\0-\x03]|A\r?\n[23]\r?\n\d{6}\r?\n",
        "r_data",
        ("column", "encoding"),
    ),
    Format("a NumPy file", r"\x93NUMPY|PK\x03\x04.{26}[^\0]{1,200}?\.npy", "numpy_files"),
    Format("a file of MATLAB 7.3 (save it with '-v7')", r"MATLAB 7\.3"),
    Format(
        "a MATLAB file",
        r"MATLAB 5|[\0-\x34]\0{3}...\0...\0[\0\x01]\0{3}[\x01-\x41]\0{3}[A-Za-z]",
        "matlab",
    ),
    Format(
        "a MATLAB file", r"\0\0[\x03\x04].\0...\0...\0{3}[\0\x01]\0{3}[\x01-\x41][A-Za-z]", "matlab"
    ),
    Format("a workbook", r"PK\x03\x04|\xd0\xcf\x11\xe0", "workbooks", ("sheet", *_CELLS)),
    Format("Octave's binary file (save it with -v7 or -text)", "Octave-1-"),
    Format("a PDF", "%PDF"),
    Format("a picture", r"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*"),
    Format("an HDF5 file", r"\x89HDF"),
    Format("a rich-text document", r"\{\\rtf"),
    Format("compressed with zstd", r"\x28\xb5\x2f\xfd"),
    Format("a 7z, RAR or tar archive (use zip)", r"7z\xbc\xaf|Rar!|.{257}ustar"),
    Format("a Parquet, Feather or SQLite file", "PAR1|ARROW1|SQLite format"),
    Format("a Python pickle", r"\x80[\x02-\x05]"),
    Format("a Git LFS pointer, not the file itself", "version https://git-lfs"),
)
TEXT = (
    Format("a model file", r"^[ \t]*\[\[matrices\]\]", "model_file"),
    Format("Octave's text file", r"^[#%] name: .*\n[#%] type: ", "octave_text"),
    Format("a RAMAS file", r"\AMetapopulation input file|^\d+ type\(s\) of stage matrix", "ramas"),
    Format(
        "HTML",
        r"(?i:<table[\s>](?![^<]*ss:)(?=[\s\S]*?<t[dh][\s>])|\A\s*<(!doctype )?html)",
        "html",
        _CELLS,
    ),
    Format("a Matrix Market file", r"\A%%MatrixMarket"),
    Format("an XML file", r"\A\s*<\?xml"),
    Format("LaTeX", r"\\begin\{|\\k?bordermatrix", "latex", _CELLS),
    Format("a JSON object", r"\A\s*(\[\s*)?\{\s*\""),
    Format("a script", r"<-|\bc\(|\[|zeros\(", "scripts"),
    Format("a text file", "", "text", (*_CELLS, "delimiter")),
)
"""Each is tried in turn. A new format is a module and a line here."""


def entries_in(data: bytes, name: str, options: ReadOptions, used: set[str]) -> list[Entry]:
    """Everything in a file, matrix or not. `used` gains the options that applied."""
    data = unpacked(data)
    if not is_folder(data):
        return _file_entries(data, name, options, used)
    members = zipped_files(data)
    stems = {member: Path(member).stem for member, _ in members}
    if len(set(stems.values())) < len(stems):
        stems = {member: " ".join(Path(member).with_suffix("").parts) for member in stems}
    files = [
        (stems[member], f"{member} ", _member_entries(content, member, options, used))
        for member, content in members
    ]
    endings = {Path(place).suffix for _, place, found in files if not all(e.reason for e in found)}
    for _, place, found in files:
        if all(entry.reason for entry in found):
            found[0].suspect = Path(place).suffix in endings - {".txt ", " "}
    entries = within(files)
    for entry in entries:
        entry.place, entry.captioned = entry.place.strip(), False
    return entries


def _member_entries(data: bytes, name: str, options: ReadOptions, used: set[str]) -> list[Entry]:
    try:
        if is_folder(data := unpacked(data)):
            return [left_out("an archive within the archive")]
        entries = _file_entries(data, name, options, used)
    except OptionError:
        raise
    except LifeCycleError as error:
        return [left_out(f"unreadable: {str(error).rstrip('.')}")]
    matrices = [entry for entry in entries if not entry.reason]
    if all(entry.shape == (1, 1) for entry in matrices) and name.lower().endswith((".txt", ".md")):
        return [left_out("a file with no matrix")]
    if len(matrices) == 1 and not matrices[0].tabled:
        matrices[0].name = ""
    return entries


def _file_entries(data: bytes, name: str, options: ReadOptions, used: set[str]) -> list[Entry]:
    if not data or data.isspace():
        raise FileError("The file is empty. Save the matrix in it first.")
    start = data[:1000].decode("latin-1")
    for format in BINARY:
        if re.match(format.sign, start, re.DOTALL):
            return _read(format, data, options, used) or []
    text, warnings = decoded(data, options["encoding"])
    used.add("encoding")
    start = "[[matrices]]" if name.lower().endswith(".toml") else text[:_TEXT_SEARCHED]
    fitting = (format for format in TEXT if re.search(format.sign, start, re.MULTILINE))
    readings = (_read(format, text, options, used) for format in fitting)
    entries = next(found for found in readings if found is not None)
    for entry in entries:
        names = "".join([entry.name, *(entry.stages or ()), *(entry.rows or ())])
        entry.warnings += () if names.isascii() and not entry.model else warnings
    return entries


def _read(
    format: Format, content: bytes | str, options: ReadOptions, used: set[str]
) -> list[Entry] | None:
    if not format.module:
        raise FileError(f"This is {format.what}, which is not read. Save the matrix as CSV.")
    reader = import_module(f".{format.module}", __package__)
    entries: list[Entry] | None = reader.entries(content, options)
    if entries is not None:
        used.update(format.takes)
        for keyword in _NEVER_PASSED_OVER:
            if options.get(keyword) is not None and keyword not in format.takes:
                raise OptionError(
                    f"{option(keyword)} does not apply to {format.what}. Leave it out; "
                    f"{option('select')} picks a matrix."
                )
    return entries
