"""The Python interface explains itself to `help`, to editors and to type checkers."""

import inspect
import pydoc
import re
import runpy
import subprocess
import sys
import typing

import pytest
from conftest import ROOT

import lifecycle_graph as lcg

REFERENCE = runpy.run_path(str(ROOT / "docs/reference.py"))
CLASSES = [value for name in lcg.__all__ if inspect.isclass(value := getattr(lcg, name))]
FUNCTIONS = {name: value for name in lcg.__all__ if inspect.isfunction(value := getattr(lcg, name))}
METHODS = {
    member.__qualname__: (member, REFERENCE["docstring"](cls, name))
    for cls in CLASSES
    for name, member in REFERENCE["members"](cls).items()
    if inspect.isfunction(member)
}
CALLABLES = {**{name: (f, inspect.getdoc(f)) for name, f in FUNCTIONS.items()}, **METHODS}


def described(doc):
    lines = re.findall(r"(?m)^([\w*, ]+) : ", doc)
    return {name.strip("* ") for line in lines for name in line.split(",")}


@pytest.mark.parametrize("name", CALLABLES)
def test_every_argument_and_result_is_named_and_described(name):
    function, doc = CALLABLES[name]
    signature = inspect.signature(function)
    assert set(signature.parameters) - {"self"} == described(doc)
    assert "options" not in signature.parameters
    assert ("Returns\n---" in doc) == (signature.return_annotation is not None)
    assert name not in FUNCTIONS or ">>> " in doc


@pytest.mark.parametrize("cls", CLASSES, ids=lambda cls: cls.__name__)
def test_help_describes_every_attribute_of_a_class(cls):
    assert cls.__doc__
    docs = "\n".join(inspect.getdoc(base) or "" for base in REFERENCE["bases"](cls))
    fields = {name for base in REFERENCE["bases"](cls) for name in inspect.get_annotations(base)}
    assert {name for name in fields if name[0] != "_"} <= described(docs)
    assert [
        name for name in REFERENCE["members"](cls) if not REFERENCE["docstring"](cls, name)
    ] == []


def test_help_shows_the_growth_rate_and_every_option_of_a_diagram():
    assert "growth_rate : float" in pydoc.render_doc(lcg.Analysis)
    shown = pydoc.render_doc(lcg.analyse([[1]]).draw)
    assert "cutoff=None" in shown
    assert "Hide arcs with less elasticity" in shown


@pytest.mark.parametrize(
    "name", [n for n, (f, _) in CALLABLES.items() if "options" in f.__annotations__]
)
def test_type_checkers_see_the_same_keywords_as_help(name):
    function = CALLABLES[name][0]
    (keywords,) = typing.get_args(function.__annotations__["options"])
    spelled = inspect.signature(function).parameters.keys() - function.__annotations__.keys()
    assert spelled - {"self"} == keywords.__annotations__.keys()


def test_the_reference_is_made_from_the_docstrings():
    assert (ROOT / "docs/reference.md").read_text("utf-8") == REFERENCE["reference"]()


def test_mypy_accepts_the_manual_and_rejects_mistakes(tmp_path):
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        code = re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text("utf-8"))
        (tmp_path / f"{page.stem.replace('-', '_')}_page.py").write_text("".join(code), "utf-8")
    mistakes = [
        'lcg.analyse([[1]], methd="x")',
        'lcg.analyse([[1]]).draw("a.svg", cutoff="high")',
        'lcg.read("a.csv", transposed=True)',
        "lcg.analyse([[1]]).graph.no_such_method()",
        "lcg.analyse([[1]]).heat_map().no_such_method()",
        "number: int = lcg.analyse([[1]]).to_dataframe()",
    ]
    (tmp_path / "mistakes.py").write_text("\n".join(["import lifecycle_graph as lcg", *mistakes]))
    command = [sys.executable, "-m", "mypy", *map(str, tmp_path.glob("*.py"))]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    errors = {(name, int(line)) for name, line in re.findall(r"(\w+)\.py:(\d+): error", report)}
    assert errors == {("mistakes", line + 2) for line in range(len(mistakes))}, report
