"""Split R, MATLAB or Python code into statements, and lists into their items."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_STRING = r""""(?:[^"\\\n]|\\.)*+"|(?<![\w)\].'}])'(?:[^'\\\n]|\\.)*+'|`[^`\n]*+`"""
# Such as %*% and %%. Any other % starts a comment, as in MATLAB.
_R_OPERATOR = r"%[*<>/a-z]{1,2}%|(?<=[\w)\]]) *%%(?= *[\w(])"
_NOISE = re.compile(
    r"(?m)(?P<long>\"{3}|'{3})(?s:.*?)(?P=long)|^ *[%#]\{ *$(?s:.*?)(?:^ *[%#]\} *$|\Z)"
    rf"|(?P<kept>{_STRING}|{_R_OPERATOR})|[#%].*|(?<![(,])\.\.\.(?![,)]).*\n?"
)
_OPENS_BLOCK = re.compile(r"(for|while|if|switch|try|parfor)\b")
_CLOSES_BLOCK = r"end(for|while|if|switch|_try_catch)?"
_HEADER_ALONE = re.compile(r"(?s)((else )?(if|for|while) *\(.*\)|else|.*\bfunction *\(.*\))")
_RUNS_ON = re.compile(r"([-+*/^,~]|<-|=|%|\|>)\s*\Z")


class Statement(NamedTuple):
    line: int
    code: str
    guarded: bool
    """Within a loop, a condition or a string, so that it may run many times or never."""


def _without_noise(found: re.Match[str]) -> str:
    """Comments and long strings go. A continued line keeps its count, as a form feed."""
    if found[0].startswith("..."):
        return " \f"
    lines = "\n" * found[0].count("\n")
    return f'""{lines}' if found["long"] else found["kept"] or lines


def pieces(code: str, separators: str) -> Iterator[tuple[int, str]]:
    """The stretches between separators that are outside all brackets, each with its offset."""
    depth = start = 0
    for mark in re.finditer(rf"{_STRING}|[][(){{}}]|([{separators}])", code):
        if mark[1] and not depth:
            yield start, code[start : mark.start()]
            start = mark.end()
        elif len(mark[0]) == 1 and not mark[1]:
            depth = max(0, depth + (1 if mark[0] in "([{" else -1))
    yield start, code[start:]


def items(code: str, separators: str = ",") -> list[str]:
    return [item.strip() for _, item in pieces(code, separators) if item.strip()]


def assigned_names(code: str) -> set[str]:
    """What stands before each "=", as in f, g = 1, 2 and f = g = 1 and f **= 2."""
    *sides, _ = (side for _, side in pieces(re.sub(r"[<>!~=]=", " ", code), "="))
    targets = (target for side in sides for target in items(side.strip().lstrip("([")))
    return {name[0] for target in targets if (name := re.match(r"[\w.$]++(?!\s+\w)", target))}


def closed(code: str) -> bool:
    """Whether code that follows an opening bracket stays within it."""
    depth = 0
    for mark in re.findall(rf"{_STRING}|[][(){{}}]", code):
        depth += (mark in ("(", "[", "{")) - (mark in (")", "]", "}"))
        if depth < 0:
            return False
    return not depth


def statements(text: str) -> Iterator[Statement]:
    text = _NOISE.sub(_without_noise, re.sub(r"(?m)^(>>>|>>|>|\+) ", "", text))
    ended_blocks = bool(re.search(rf"(?m)(^|[;,]) *{_CLOSES_BLOCK} *;? *$", text))
    line, seen, depth, held, header, indented = 1, 0, 0, "", False, False
    quoted = False  # R has no block comment, so people put a lone quote above and below.
    for offset, piece in pieces(text, ";\n"):
        if not held:
            line += text.count("\n", seen, offset) + text.count("\f", seen, offset)
            seen = offset
        code, held = held + piece.replace("\f", ""), ""
        if not code.strip():
            continue
        if _RUNS_ON.search(code[-40:]):
            held = code + " "
            continue
        indented = code.rstrip().endswith(":") or (indented and code[0] in " \t")
        code = code.strip()
        depth += ended_blocks and bool(_OPENS_BLOCK.match(code))
        quoted ^= code in ('"', "'")
        yield Statement(line, code, depth > 0 or header or indented or quoted)
        if ended_blocks and re.search(rf"(^|,) *{_CLOSES_BLOCK}$", code):
            depth = max(0, depth - 1)
        header = not ended_blocks and bool(_HEADER_ALONE.fullmatch(code))
        header = header and closed(code[code.find("(") + 1 : -1])
    if held:
        yield Statement(line, held.strip(), False)
