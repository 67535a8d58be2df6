"""Matrices written out as MATLAB, Python or R code. The code is matched as text, and never run."""

import re

from ...errors import FileError, LifeCycleError
from ..brackets import bracket_matrix
from ..entry import Entry
from ..parts import joined_by_name
from .r_calls import call_labels, call_matrix, script_labels

_NAME = r"[\w.$]++(?:\(:, ?:, ?\d+\)|\{\d+\}|\[\[[^][]+\]\])?"
_BRACKETS = r"\[(?:[^][]++|\[[^][]*+\])*+\]"
_CALL = (
    r"(?:matrix|rbind|cbind|structure)\((?=[^()]*\bc\()"
    r"(?:[^()]++|\((?:[^()]++|\([^()]*+\))*+\))*+\)"
)
_STATEMENT = re.compile(
    rf"(?m)(?:^|(?<=;))[ \t]*+(?:({_NAME})[ \t]*(?:=|<-)\s*+)?"
    rf"(?:(?:np\.|numpy\.|as\.)?(?:array|matrix)\(\s*)??(?:({_BRACKETS})|({_CALL}))(?:\s*\))?"
    r"[ \t]*+(?:;|$)"
)
_MEMBER = rf"""\s*+(?:["'`]?([\w.]++)["'`]?\s*=\s*)?({_CALL})\s*+,?"""
_LIST = re.compile(rf"(?m)^(?:[\w.]+ *(?:=|<-) *)?list\(((?:{_MEMBER})++)\s*\)")
_COMMENT = re.compile(
    r"(?ms)^ *%\{ *$.*?(?:^ *%\} *$|\Z)|(?:^|(?<=[ \t;]))(?:#|%(?![*>/a-z]{1,2}%))[^\n]*"
)
_WRITTEN_OUT = re.compile(
    r"(?:=|<-)[^\n[]{0,40}\[(?: *[^][;\s,]+[ ,]+[^][;\s][^][;\n]*+[;\n]|\s*\[[-\d.]+[, ])"
    r"|(?<!layout\()(?:matrix2?|bind|array)\(\s*c\("
)
_BUILT = re.compile(r"(?:<-|=)[^\n]{0,60}\bc\(\s*[-\d.]|(?:<-|=) *(?:matrix|zeros)\( *(?:\d|NA)")
_ASSIGNED = r"\s*(?:[-+*/]?=|<<?-) *[^=\s]"
_CHANGE = (
    r"(?<![\w.$]){name}(?:\([^=\n]{{0,80}}\)|\[[^=\n]{{0,80}}\]){assigned}"
    r"|(?:^|[;){{])[ \t]*{name}{assigned}"
    r"|(?:diag|dim)\({name}\){assigned}"
)
_RESHAPED = re.compile(r"(?:=|<-) *(?:t\()?matrix\( *(?:data *= *)?(?!NA|data)[A-Za-z]")
_PRINTED = re.compile(r"(?m)(?:^[^=(\n]*\d +[\d.]+ *\n){2}")


def script_entries(text: str) -> list[Entry]:
    """No entries if the text is not code."""
    text = re.sub(r"(?m)^(>>>|>>|>|\+|\.\.\.) ", "", _COMMENT.sub("", text))
    text = _LIST.sub(_members, re.sub(r"\.\.\..*\n?", " ", text))
    matches = list(_STATEMENT.finditer(text))
    rest = "\n".join(filter(str.strip, _STATEMENT.sub("", text).split("\n")))
    if mixed := bool(rest.strip("; \t\n")):
        # Brackets also occur in R's printed matrices and in the cells of tables.
        matches = [
            m for m in matches if m[3] or "\n" in m[2] or (m[1] and re.search(r".[;[]", m[2]))
        ]
    labels = script_labels(text) if matches else None
    entries = [_entry(match, labels) for match in matches]
    matrices = [entry for entry in entries if entry.error or min(entry.shape) > 1]
    entries = joined_by_name(matrices if len(matrices) == 1 else entries)
    if mixed and (entries or re.search(rf"(?m)^[ \t]*{_NAME} *(=|<-)|\) *->", rest)):
        _refuse_computed(rest, [match[1] or "" for match in matches])
        for entry in entries:
            entry.details += ("other lines are left out",)
            entry.warnings += _unrun(entry.name, rest)
    return entries


def _members(listed: re.Match[str]) -> str:
    """R's list of matrices, as a statement each."""
    members = enumerate(re.findall(_MEMBER, listed[1]), 1)
    return "\n".join(f"{name or number} = {call}" for number, (name, call) in members)


def _line(found: re.Match[str]) -> str:
    start = found.string.rfind("\n", 0, found.start() + len(found[0].rstrip()) - 1) + 1
    return repr(found.string[start:].split("\n")[0].strip()[:60])


def _refuse_computed(rest: str, names: list[str]) -> None:
    """`names` are those of the matrices that were read."""
    patterns = (_CHANGE.format(name=re.escape(name), assigned=_ASSIGNED) for name in names if name)
    changes = (re.search(pattern, rest, re.MULTILINE) for pattern in patterns)
    found = _WRITTEN_OUT.search(rest) or (None if names else _BUILT.search(rest))
    if found := found or next(filter(None, changes), None):
        raise FileError(
            f"The line {_line(found)} computes or changes a matrix, and code is never run. Run it "
            "yourself, and save the result with write.csv or writematrix."
        )


def _unrun(name: str, rest: str) -> tuple[str, ...]:
    """The matrix that the user means may be one that the script makes from this one."""
    word = re.escape(name)
    derived = rf"(?:=|<-).{{0,80}}(?<![\w.$])(?<!eig\()(?<!eigen\()(?<!names\(){word}(?!\w)"
    if found := (name and re.search(derived, rest)) or _RESHAPED.search(rest):
        return (f"The matrices are read as written. Lines such as {_line(found)} are not run.",)
    if _PRINTED.search(rest + "\n"):
        return ("Only the matrices in the code are read, and not the printed numbers beside it.",)
    return ()


def _entry(match: re.Match[str], labels: tuple[str, ...] | None) -> Entry:
    name, brackets, call = match.groups("")
    entry = Entry({}, name, details=("R code" if call else "a matrix in brackets",))
    try:
        entry.arrays["rates"] = call_matrix(call) if call else bracket_matrix(brackets, False)
    except LifeCycleError as error:
        entry.error = error
    if call and entry.arrays:
        entry.rows, entry.stages = (
            own if own and len(own) == size else None
            for own, size in zip(call_labels(call, labels), entry.shape, strict=True)
        )
    return entry
