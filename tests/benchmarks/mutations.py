"""Do the tests notice a wrong number? Make random one-line faults, and count those that are caught.

python tests/benchmarks/mutations.py [--seed 1] [--faults 200] [--cap 8] [--only 17 52] [--all]

Every fault that `faults_in` can make in the package's Python is equally likely. Each is made alone,
in a scratch copy, and meets the tests that run its line: its own file's first, then the quickest,
until one fails. A line that runs on import meets the tests that run any line of its file. Which
tests run each line is recorded once, in build/, and again when the source changes; new tests are
added to the record. Delete it after changing an old test.

A fault is caught if a test finds a wrong value ("noticed"), raises ("crashed"), or takes many times
as long as usual ("hung"). It survives if every test passes ("passed"), if no test runs its line
("uncovered"), or if there was no time for some tests within the cap, in seconds ("capped"). Try
those again with --only and a larger cap. Many survivors change nothing, so read them. At the end,
the tests that caught something are run with no fault, and must pass.

Needs coverage, and a system with fork. What tests run in other processes is not recorded.
"""

import argparse
import ast
import compileall
import copy
import gc
import hashlib
import importlib
import json
import multiprocessing
import os
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import coverage
import pytest

ROOT = Path(__file__).resolve().parents[2]
RECORD = ROOT / "build/mutations.json"
HEAVY = """click graphviz hypothesis.strategies matplotlib.pyplot matplotlib.backends.backend_svg
    networkx numpy.testing openpyxl pandas pygraphviz rich.table scipy.sparse.linalg scipy.stats"""
PYTEST = ["-x", "--assert=plain", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist"]
CAUGHT, SURVIVED = ("noticed", "crashed", "hung"), ("passed", "uncovered", "capped")
MEMORY = 8 * 10**9


def both_ways(pairs):
    return {a: b for pair in pairs for a, b in (pair, pair[::-1])}


OPERATORS = both_ways(
    (getattr(ast, a), getattr(ast, b))
    for a, b in map(str.split, ["Add Sub", "Mult Div", "And Or", "BitAnd BitOr"])
) | {ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult}
COMPARISONS = both_ways(
    (getattr(ast, a), getattr(ast, b))
    for a, b in map(str.split, ["Lt GtE", "Gt LtE", "Eq NotEq", "In NotIn", "Is IsNot"])
)
BOUNDARIES = both_ways([(ast.Lt, ast.LtE), (ast.Gt, ast.GtE)])
FUNCTIONS = both_ways(
    map(
        str.split,
        ["min max", "minimum maximum", "argmin argmax", "any all", "sum mean", "floor ceil"],
    )
)


def but(node, **fields):
    vars(changed := copy.copy(node)).update(fields)
    return changed


def is_pair(items):
    return len(items) == 2 and not any(isinstance(i, ast.Starred | ast.Constant) for i in items)


def faults_in(node):
    """What could be written in its place by mistake."""
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in OPERATORS:
            yield but(node, op=OPERATORS[type(op)]())
        case ast.BinOp(op=ast.MatMult()):
            yield but(node, left=node.right, right=node.left)
        case ast.Compare(ops=[op, *rest]):
            for table in (COMPARISONS, BOUNDARIES):
                if type(op) in table:
                    yield but(node, ops=[table[type(op)](), *rest])
        case ast.UnaryOp(operand=inner) | ast.Attribute(attr="T", value=inner):
            yield inner
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Constant(value=float(value)):
            yield ast.Constant(2 * value or 1.0)
        case ast.Tuple(elts=items) if is_pair(items):
            yield but(node, elts=items[::-1])
        case ast.Call(func=ast.Name("abs"), args=[inner]):
            yield inner
        case ast.Call(func=ast.Name("min" | "max" | "any" | "all" as name)):
            yield but(node, func=ast.Name(FUNCTIONS[name]))
        case ast.Call(func=ast.Attribute(attr=name)) if name in FUNCTIONS:
            yield but(node, func=but(node.func, attr=FUNCTIONS[name]))
        case ast.Call(func=ast.Name("isinstance" | "map" | "filter")):
            pass  # Swapping their arguments could only crash.
        case ast.Call(args=items) if is_pair(items):
            yield but(node, args=items[::-1])


def sites(node, statement=None, in_function=False):
    """Each node, its statement, and whether it waits for a call. Types are left out."""
    statement = node if isinstance(node, ast.stmt) else statement
    yield node, statement, in_function
    for field, value in ast.iter_fields(node):
        inside = in_function or (field == "body" and isinstance(node, ast.FunctionDef))
        children = value if isinstance(value, list) else [value]
        if field in ("annotation", "returns") and value:
            children = [part for part in ast.walk(value) if isinstance(part, ast.Call)]
        for child in children:
            if isinstance(child, ast.AST):
                yield from sites(child, statement, inside)


def sources():
    return sorted(Path("lifecycle_graph").rglob("*.py"))


def every_fault():
    for path in sources():
        tree = ast.parse(path.read_text("utf-8"))
        for node, statement, in_function in sites(tree):
            for wrong in faults_in(node):
                yield path, tree, node, wrong, [node.lineno, statement.lineno] * in_function


def with_fault(tree, node, wrong):
    return ast.unparse(copy.deepcopy(tree, {id(node): wrong}))


def forked(function, *arguments):
    """What it returns in a silent process of its own, or "hung" if its alarm ends that."""
    reader, writer = multiprocessing.Pipe(duplex=False)
    if not (child := os.fork()):
        try:
            os.setpgid(0, 0)
            for stream in (0, 1, 2):
                os.dup2(os.open(os.devnull, os.O_RDWR), stream)
            writer.send(function(*arguments))
        finally:
            os._exit(0)
    try:
        while not reader.poll(0.05):
            if (ended := os.waitpid(child, os.WNOHANG))[0] and not reader.poll():
                return ("hung" if ended[1] == signal.SIGALRM else "crashed"), None
        return reader.recv()
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.killpg(child, signal.SIGKILL)
            os.waitpid(child, 0)


class Recorder:
    """A pytest plugin that adds each new test's time and lines to the record."""

    def __init__(self, record):
        self.record = record
        self.coverage = coverage.Coverage(None, include=[f"{Path.cwd()}/lifecycle_graph/*"])

    def pytest_collection_modifyitems(self, items):
        known = self.record["seconds"]
        self.record["seconds"] = {item.nodeid: known.get(item.nodeid, 0) for item in items}
        items[:] = [item for item in items if item.nodeid not in known]

    def pytest_runtest_logstart(self, nodeid):
        self.coverage.switch_context(nodeid)

    def pytest_runtest_logreport(self, report):
        self.record["seconds"][report.nodeid] += report.duration

    def run(self):
        with self.coverage.collect():
            status = pytest.main(PYTEST, [self])
        for path in sources():
            lines = self.record["lines"].setdefault(str(path), {})
            found = self.coverage.get_data().contexts_by_lineno(str(path.resolve()))
            for line, tests in found.items():
                lines[str(line)] = sorted({*tests, *lines.get(str(line), ())})
        return status in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED), self.record


def recorded():
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources())).hexdigest()
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    if record.get("source") != digest:
        record = {"source": digest, "seconds": {}, "lines": {}}
    passed, record = forked(Recorder(record).run)
    if passed is not True:
        sys.exit("The tests fail with no fault.")
    RECORD.parent.mkdir(exist_ok=True)
    RECORD.write_text(json.dumps(record))
    return record


def tests_for(path, lines, record):
    by_line, seconds = record["lines"][str(path)], record["seconds"]
    tests = next((by_line[str(line)] for line in lines if str(line) in by_line), [])
    if not lines or "" in tests:  # It runs on import, or while tests are collected.
        tests = set().union(*by_line.values()) & seconds.keys() or seconds
    own = f"tests/{path.with_stem(f'test_{path.stem}').relative_to('lifecycle_graph')}::"
    return sorted(seconds.keys() & tests, key=lambda t: (not t.startswith(own), seconds[t], t))


class Trial:
    """A pytest plugin that runs some tests in order, until one fails or the time is spent."""

    def __init__(self, seconds, cap):
        self.seconds, self.end = seconds, time.monotonic() + cap
        self.outcome = "passed", None

    def pytest_collection_modifyitems(self, items):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.batch if test in by_name]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item):
        if time.monotonic() + self.seconds[item.nodeid] / 2 > self.end:
            self.outcome = "capped", None
            pytest.exit("out of time")
        signal.alarm(10 + int(5 * self.seconds[item.nodeid]))
        # Chromium reserves far more than it uses.
        most = resource.getrlimit(resource.RLIMIT_AS)[1]
        limit = most if "browser" in getattr(item, "fixturenames", ()) else MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (limit, most))

    def pytest_exception_interact(self, node, call):
        noticed = call.excinfo.errisinstance((AssertionError, pytest.fail.Exception))
        self.outcome = "noticed" if noticed else "crashed", node.nodeid

    def run(self, tests):
        # Collecting is slow and most faults fall early, so the first batches are small.
        for self.batch in filter(None, (tests[:6], tests[6:40], tests[40:])):
            signal.alarm(30)
            files = dict.fromkeys(test.partition("::")[0] for test in self.batch)
            if pytest.main([*PYTEST, *files], [self]):
                return ("crashed", None) if self.outcome[0] == "passed" else self.outcome
        return self.outcome if tests else ("uncovered", None)


def measure(options):
    record, faults = recorded(), list(every_fault())
    sample = random.Random(options.seed).sample(faults, options.faults)
    counts, catchers = Counter(), set()
    gc.freeze()  # Or each child would copy all this memory just to look for garbage.
    for number, (path, tree, node, wrong, lines) in enumerate(sample, 1):
        if options.only and number not in options.only:
            continue
        original = path.rename(path.with_suffix(".original"))
        path.write_text(with_fault(tree, node, wrong), "utf-8")
        trial = Trial(record["seconds"], options.cap)
        outcome, test = forked(trial.run, tests_for(path, lines, record))
        original.replace(path)
        counts[outcome] += 1
        catchers.add(test)
        if options.all or outcome not in ("noticed", "crashed"):
            change = f"{ast.unparse(node)}  ->  {ast.unparse(wrong)}"
            print(f"{number} {outcome} {path}:{node.lineno}  {change}  {test or ''}", flush=True)
    caught, tried = sum(counts[outcome] for outcome in CAUGHT), counts.total()
    print(f"Caught {caught} of {tried} ({caught / tried:.0%}), from {len(faults):,} possible.")
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in CAUGHT + SURVIVED), flush=True)
    control = sorted(catchers & record["seconds"].keys())
    outcome, test = forked(Trial(record["seconds"], float("inf")).run, control)
    if outcome in CAUGHT:
        sys.exit(f"These counts are void: {test or 'a test'} fails with no fault.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=200)
    parser.add_argument("--cap", type=float, default=8)
    parser.add_argument("--only", type=int, nargs="+")
    parser.add_argument("--all", action="store_true", help="also list what is caught, and by what")
    options = parser.parse_args()
    for name in HEAVY.split():
        importlib.import_module(name)
    os.environ.setdefault("LIFECYCLE_GRAPH_SHARED", str(ROOT.parent / "shared"))
    with tempfile.TemporaryDirectory() as folder:
        skipped = shutil.ignore_patterns(".*", "build", "node_modules", "__pycache__")
        scratch = str(shutil.copytree(ROOT, Path(folder, "copy"), ignore=skipped))
        os.chdir(scratch)
        sys.path.insert(0, scratch)
        tempfile.tempdir = folder
        # Only sound code is compiled to disk, so that no fault outlives its turn.
        compileall.compile_dir(scratch, quiet=1)
        sys.dont_write_bytecode = True
        os.environ.update(PYTHONPATH=scratch, PYTHONDONTWRITEBYTECODE="1")
        measure(options)
