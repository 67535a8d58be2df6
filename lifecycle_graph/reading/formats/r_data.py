"""Everything in R data: matrices, tables and models, alone or in lists and list columns."""

from ...errors import OptionError
from ...text.option_names import option
from ..accounting import without_vectors
from ..entry import Entry, left_out
from ..limits import MAX_NESTING, parsing, too_deep
from ..members import NOTHING, within
from ..options import ReadOptions
from .decoding import decoded, guessed
from .r_arrays import matrix_entries
from .r_frames import frame_entries, in_factor_order
from .r_packages import PACKAGES, columns_of
from .r_serialisation import parse
from .r_values import RValue

_FITTED = {"lm", "glm", "gam", "nls", "lme", "lmerMod", "glmerMod", "glmmTMB", "multinom", "htest"}
_MOST_NAME_PARTS = 4


def entries(data: bytes, options: ReadOptions) -> list[Entry]:
    decoded(b"    ", options["encoding"])  # Refuses an encoding that does not exist.
    with parsing("R file"):
        root, is_guess = parse(data, options["encoding"], options["progress"])
        variables = root.members() if root.kind == "pairs" else [("", root)]
        found = [(name, _walk(value, options, 0)) for name, value in variables]
    everything = []
    for name, members in found:
        for entry in members:
            bare = entry.name and (entry.tabled or len(found) == 1)
            entry.heading = entry.heading or (name if bare else "")
            entry.name = entry.name if bare else f"{name} {entry.name}".strip()
            entry.place = (name + entry.place).strip()
            names = "".join(entry.stages or ()) if is_guess else ""
            entry.warnings += () if names.isascii() else (guessed(),)
        everything += members
    if options["column"] and not any(entry.sparse for entry in everything):
        raise OptionError(f"No table of arcs in it has the {option('column', options['column'])}.")
    return without_vectors(everything)


def _walk(value: RValue, options: ReadOptions, depth: int) -> list[Entry]:
    if depth > MAX_NESTING:
        raise too_deep()
    if (matrices := matrix_entries(value)) is not None:
        return matrices
    members = value.members()
    if _FITTED.intersection(value.classes):
        return [left_out("a fitted model")]
    if not members:
        return [left_out(_described(value))]
    for package in PACKAGES:
        if (models := package(value, dict(members))) is not None:
            return models
    if value.is_frame:
        return _list_columns(value, options, depth) or frame_entries(value, options)
    if value.kind == "object" and "data" in value.attributes:
        rest = [left_out("notes on the data", f"@{name}") for name, _ in members if name != "data"]
        return _walk(value.attributes["data"], options, depth + 1) + rest
    return within(
        [
            (
                name or str(at),
                f"${name}" if name else f"[[{at}]]",
                _walk(member, options, depth + 1),
            )
            for at, (name, member) in enumerate(members, 1)
        ]
    )


def _described(value: RValue) -> str:
    if value.kind in ("nothing", "list") or (len(value.value) == 1 and value.cells() == [None]):
        return NOTHING
    if value.kind in ("numbers", "flags"):
        return "a number" if len(value.value) == 1 else "a vector"
    return "an object" if value.kind == "object" else value.kind


def _list_columns(frame: RValue, options: ReadOptions, depth: int) -> list[Entry]:
    """The matrices in a frame's list columns, if any, with the rest of each row as metadata."""
    columns = {
        name: [_walk(cell, options, depth + 1) for cell in column.value]
        for name, column in frame.members()
        if column.kind == "list" and not column.is_frame
    }
    filled = [
        name for name, cells in columns.items() if any(not e.reason for c in cells for e in c)
    ]
    if not filled:
        return []
    facts = columns_of(dict(frame.members()), len(columns[filled[0]]))
    naming = [cells for cells in facts.values() if not any(isinstance(c, float) for c in cells)]
    found = []
    for row in range(len(columns[filled[0]])):
        label = " ".join(str(cells[row]) for cells in naming[:_MOST_NAME_PARTS]) or str(row + 1)
        for name in filled:
            cell = columns[name][row]
            for entry in cell:
                entry.name = " ".join(filter(None, [label, name * (len(filled) > 1), entry.name]))
                entry.place = f"${name}[[{row + 1}]]{entry.place}"
                entry.metadata = {key: cells[row] for key, cells in facts.items()}
                entry.heading = name if len(filled) == 1 else ""
                entry.suspect = all(other.reason for other in cell)
                entry.tabled = not entry.reason
            found += cell
    return in_factor_order(found, frame) + [
        left_out("no matrices", f"${name}") for name in columns if name not in filled
    ]
