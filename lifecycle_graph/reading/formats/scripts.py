"""Matrices written out as R, MATLAB or Python code. Each statement is read, or accounted for."""

import re
from dataclasses import replace

from ...errors import FileError, LifeCycleError
from ...models.formulas import NAME
from ...stages.labels import rows_are_from
from ...text.lists import listing
from ...text.option_names import option
from ..accounting import without_vectors
from ..entry import Entry, left_out
from ..options import ReadOptions
from ..parts import part_named
from .expressions import (
    CellArray,
    Listed,
    NotPlainError,
    Number,
    Value,
    evaluate,
    labels,
    total,
    with_dimnames,
)
from .statements import Statement, assigned_names, items, statements

_CODE = re.compile(
    r"(?m)<-|\bc\(|=\s*[\w.(* ]{0,40}+\[|zeros\(|^[ \t>]*+(array\()?\[(?!,?\d+,?\]|\[\d+\]\])"
)
_TARGET = r"[\w.$]++(?:\(:, ?:, ?\d+\)|\{\d+\}|\[\[[^][]+\]\])?"
_ASSIGNMENT = re.compile(rf"(?s)({_TARGET})\s*(?:=(?!=)|<<?-)\s*(.*)")
_NAMING = re.compile(r"(row|col|dim)names\(([\w.$]+)\)\s*(?:=|<-)\s*")
_INDEX = r"(?:\([^=\n]{0,80}\)|\[[^=\n]{0,80}\]|\{[^=\n]{0,80}\})?"
_CHANGED = re.compile(
    rf"(?m)(?<![\w.$])(?!(?:diag|dim)\()([\w.$]++){_INDEX}\s*<<?-|->\s*([\w.$]+)|(?:diag|dim)\(([\w.$]+)\)\s*(?:<-|=)"
    rf"|(?:^|[;){{:]|\belse\b|\bfor\b|\A(?:if"
    rf"|for)\b[^\n]*?,)[ \t]*([\w.$]++){_INDEX}\s*[-+*/]?=(?!=)"
    r"|\bfor\W+([\w.]+) in\b|fill_diagonal\((\w+)|\bout *= *(\w+)|([\w.$]++) *(?:%<>%|:=)"
    r"|\bassign\( *['\"]([\w.]+)"
)
_RUNS_OTHER_CODE = re.compile(r"(?:source|load|run|eval|exec|list2env)\b(?!\s*(?:=|<-))")
_WRITTEN_OUT = re.compile(
    r"=[^\n[]{0,40}(?<![\w)\]])\[(?: *[^][;\s,]+[ ,]+[^][;\s][^][;\n]*+[;\n]\s*[^]\s]"
    r"|\s*\[[-\w.]+[, ])"
    r"|(?<!layout\()(?:[Mm]atrix2?|bind|array|structure)\((?:[^()]{0,40}=)?\s*(?:c|list)\("
    r"|reshape\(\s*\["
)
_BLANK_SQUARE = re.compile(
    r"(?:[Mm]atrix\( *(?:(?:data *= *)?[\w.]+ *,)?|(?:np\.|numpy\.)?(?:zeros|ones|nan|diag|eye)\(+)"
    r" *(?:n(?:row|col) *= *)?([\w.]+) *(?:, *(?:n(?:row|col) *= *)?\1 *[,)]|\))"
)
_RESHAPED = re.compile(r"(?:matrix2?|reshape|array)\( *(?:data *= *)?([\w.]+)")
_ARITHMETIC = re.compile(r"(?:\b(?:t|transpose|[rc]bind)\(|\.T\b|[-+*/^%'@.,()\s\d])*")
_PRINTED = re.compile(r"(?m)(?:^[^=(\n]*\d +[\d.]+ *\n){2}")


def entries(text: str, options: ReadOptions) -> list[Entry] | None:
    """None if the text is not code."""
    if options["range"] or not _CODE.search(text):
        return None
    script = _Script(list(statements(text)))
    if any(entry.error or min(entry.shape) > 1 for entry in script.found) or (
        script.found and not script.unread
    ):
        return script.accounted()
    assignments = [s for s in script.statements if re.search(r"<-|= *(c|zeros)\(", s.code)]
    # A copy of the console has printed output among its code.
    if assignments and not re.search(r"(?m)^(>>?|##|#>) ", text):
        raise _never_run(assignments[-1], "makes no matrix that is written out")
    return None


def _quoted(statement: Statement) -> str:
    return f"{statement.line}, {' '.join(statement.code.split())[:60]!r},"


def _never_run(statement: Statement, does: str) -> FileError:
    return FileError(
        f"Line {_quoted(statement)} {does}, and code is never run. Run it yourself, and save the "
        f"result with write.csv or writematrix; or name the other matrices with {option('select')}."
    )


class _Script:
    def __init__(self, code: list[Statement]) -> None:
        self.statements = code
        self.known: dict[str, Value] = {}
        self.found: list[Entry] = []
        self.unread: list[Statement] = []
        self._entry_of: dict[str, Entry] = {}
        self._blank: dict[str, int] = {}
        """The line on which each square matrix was made, to be filled in later."""
        self._lists = sum(bool(re.match(r"[\w.]+ *(=|<-) *list\(", s.code)) for s in code)
        for statement in code:
            if statement.guarded or not (self._names(statement) or self._assigns(statement)):
                self._pass_over(statement)

    def _names(self, statement: Statement) -> bool:
        """Such as rownames(A) <- colnames(A) <- stages."""
        code, targets = statement.code, []
        while naming := _NAMING.match(code):
            targets.append(naming.groups())
            code = code[naming.end() :]
        for side, name in targets:
            if isinstance(matrix := self.known.get(name), CellArray) and name in self._entry_of:
                if side == "dim":
                    matrix = with_dimnames(matrix, code, self.known)
                elif side == "row":
                    matrix = replace(matrix, rows=labels(code, self.known))
                else:
                    matrix = replace(matrix, columns=labels(code, self.known))
                self.known[name] = matrix
                _label(self._entry_of[name], matrix)
        return bool(targets)

    def _assigns(self, statement: Statement) -> bool:
        assignment = _ASSIGNMENT.fullmatch(statement.code)
        name, code = assignment.groups() if assignment else ("", statement.code)
        # Brackets also occur in the cells of tables.
        if not name and code[0] == "[" and "\n" not in code and len(self.statements) > 1:
            return all(other.code[0] == "[" for other in self.statements) and self._define(
                "", code, statement
            )
        return (code in self.known and not name) or self._define(name, code, statement)

    def _define(self, name: str, code: str, statement: Statement) -> bool:
        terms = items(code, "+")
        try:
            if len(terms) > 1 and all(term in self._entry_of for term in terms):
                return self._add(name, terms, statement)
            value = evaluate(code, self.known)
        except NotPlainError:
            return False
        except LifeCycleError as error:
            self.found.append(Entry({}, name, place=f"line {statement.line}", error=error))
            self._forget(name)
            return True
        if isinstance(value, Listed):
            self._list(name, value, statement)
        elif isinstance(value, CellArray) and value.array.ndim == 2 and code not in self.known:
            self._keep(name, value, statement)
        elif isinstance(value, Number) and not name:
            return False
        else:
            self._forget(name)
        self.known[name] = value
        return True

    def _forget(self, name: str) -> None:
        self.known.pop(name, None)
        self._entry_of.pop(name, None)

    def _keep(self, name: str, matrix: CellArray, statement: Statement) -> Entry:
        array = matrix.array if matrix.parameters else matrix.array.astype(float)
        entry = Entry(
            {"rates": array}, name, place=f"line {statement.line}", parameters=matrix.parameters
        )
        _label(entry, matrix)
        self.found.append(entry)
        self._entry_of[name] = entry
        return entry

    def _add(self, name: str, terms: list[str], statement: Statement) -> bool:
        """A = S + F is one model, which is split if the names say how."""
        matrices = [
            matrix for term in terms if isinstance(matrix := self.known.get(term), CellArray)
        ]
        parts = [self._entry_of[term] for term in terms]
        if (
            len(matrices) < len(terms)
            or len({(m.rows, m.columns) for m in matrices} - {(None, None)}) > 1
        ):
            return False
        self.known[name] = whole = total(matrices)
        entry = self._keep(name, whole, statement)
        self.found = [other for other in self.found if all(other is not part for part in parts)]
        kinds = [part_named(re.sub(r"[\W_]*\d+$", "", term), True) or "" for term in terms]
        if set(kinds) - {"clonal"} == {"survival", "fecundity"} and len(set(kinds)) == len(kinds):
            entry.arrays = {
                kind: part.arrays["rates"] for kind, part in zip(kinds, parts, strict=True)
            }
        entry.details = (f"the sum of {listing(terms)}",)
        return True

    def _list(self, name: str, listed: Listed, statement: Statement) -> None:
        """A list of nothing but names adds no matrix, but gives their order."""
        if all(code in self.known for _, code in listed.members):
            named = {id(e): e for _, code in listed.members if (e := self._entry_of.get(code))}
            in_turn = iter([e for e in named.values() if any(e is other for other in self.found)])
            self.found = [next(in_turn) if id(entry) in named else entry for entry in self.found]
            return
        for position, (key, code) in enumerate(listed.members, 1):
            alone = self._lists <= 1 and not part_named(key, True)
            member = f"{'' if alone else name} {key or position}".strip()
            if isinstance(matrix := self.known.get(code), CellArray) and code in self._entry_of:
                self.found = [e for e in self.found if e is not self._entry_of[code]]
                self._keep(member, matrix, statement)
            elif not self._define(member, code, statement):
                self._pass_over(statement._replace(code=f"{member.replace(' ', '$')} = {code}"))

    def _pass_over(self, statement: Statement) -> None:
        """Whatever it assigns is unknown from here on, and a matrix that it makes is a fault."""
        self.unread.append(statement)
        assignment = _ASSIGNMENT.fullmatch(statement.code)
        name, code = assignment.groups() if assignment else ("", "")
        computes = bool(_WRITTEN_OUT.search(statement.code)) or self._from_known(code)
        changed = {"".join(groups) for groups in _CHANGED.findall(statement.code)}
        changed |= assigned_names(statement.code)
        if _RUNS_OTHER_CODE.match(statement.code):
            changed |= {key for key, value in self.known.items() if isinstance(value, Number)}
        for target in changed & self._blank.keys() - {name}:
            error = _never_run(statement, f"fills '{target}' by index")
            self.found.append(
                Entry({}, target, place=f"line {self._blank.pop(target)}", error=error)
            )
        if _BLANK_SQUARE.match(code):
            self._blank[name] = statement.line
        for target in changed | {name} - {""}:
            if target in self._entry_of and min(self._entry_of[target].shape) > 1:
                self._entry_of[target].error = _never_run(statement, "changes a matrix")
                computes = False
            self._forget(target)
        if computes:
            error = _never_run(statement, "computes a matrix, or is not plain enough to read")
            self.found.append(Entry({}, name, place=f"line {statement.line}", error=error))

    def _from_known(self, code: str) -> bool:
        """Whether this makes a matrix out of those that were read, as t(A) and A / 100 do."""
        if (reshaped := _RESHAPED.search(code)) and isinstance(
            self.known.get(reshaped[1]), CellArray
        ):
            return True
        word = rf"(?<![\w.])(?!(?:t|transpose|[rc]bind)\(){NAME}"
        values = [
            self.known.get(name.removesuffix(".T").rstrip(".")) for name in re.findall(word, code)
        ]
        shapes = [value.array.shape for value in values if isinstance(value, CellArray)]
        matrices = bool(shapes) and all(len(shape) == 2 and min(shape) > 1 for shape in shapes)
        indexed = re.search(rf"{word}\(", code)
        plain = _ARITHMETIC.fullmatch(re.sub(word, "", code))
        return matrices and None not in values and not indexed and bool(plain)

    def accounted(self) -> list[Entry]:
        printed = _PRINTED.search("".join(f"{statement.code}\n" for statement in self.unread))
        for entry in self.found:
            word = re.escape(entry.name)
            derived = rf"(?:=|<-).{{0,80}}(?<![\w.$])(?<!eig\()(?<!eigen\()(?<!names\(){word}(?!\w)"
            using = (s for s in self.unread if entry.name and re.search(derived, s.code))
            if statement := next(using, None):
                entry.warnings += (
                    f"The matrices are read as written. Line {_quoted(statement)} is not run.",
                )
            elif printed:
                entry.warnings += (
                    "Only the matrices in the code are read, and not the printed numbers beside "
                    "it.",
                )
        lines = dict.fromkeys(str(statement.line) for statement in self.unread)
        rest = (
            [left_out("not run", f"line{'s' if len(lines) > 1 else ''} {listing(lines, 30)}")]
            if lines
            else []
        )
        return without_vectors(self.found) + rest


def _label(entry: Entry, matrix: CellArray) -> None:
    entry.rows, entry.stages = (
        side if side and len(side) == size else None
        for side, size in zip((matrix.rows, matrix.columns), matrix.array.shape, strict=True)
    )
    entry.from_in_rows = "stated" if rows_are_from(*matrix.headings) else None
