"""One HTML file that works offline. Fixed tables are written here, and live ones by page.js."""

import base64
import hashlib
import re
from collections.abc import Iterable, Iterator
from importlib.resources import files
from string import Template
from typing import Any

from .._types import FilePath
from ..analysis.result import Result
from ..analysis.stochastic import StochasticAnalysis
from ..drawing.diagram import inline_svg
from ..drawing.dot import arc_class, stage_class
from ..files import suffix_of, write
from ..loops.cycles import steps_of
from ..output import tables
from ..output.describe import describe, phase_blocks, summary
from ..output.document import Block, Document, Heading
from ..output.json_result import to_json
from ..output.markup import html_text
from ..output.notes import verdict
from ..wording import percent

MOST_LOOPS = 2000
_MOST_STEPS = 200_000
_MOST_CELLS = 20_000
_MOST_ARCS_TO_COMPARE = 1500
_MOST_ARCS_TO_PEEL = 150
_MOST_ARCS_FOR_ALL_BOUNDS = 60


def write_page(result: Result, path: FilePath, **diagram: Any) -> None:
    suffix_of(path, ("html", "htm"), "the page")
    write(path, page(result, **diagram), result._inputs)


def page(result: Result, **diagram: Any) -> str:
    sources = {
        name: files(__package__).joinpath(name).read_text("utf-8")
        for name in ("page.html", "page.css", "page.js", "peeling.js")
    }
    script = sources["page.js"] + sources["peeling.js"]
    tabs = dict(_tabs(result))
    data = _data(result)
    picture = {"title": False, **diagram}
    peelable = len(result._flow.arcs) <= _MOST_ARCS_TO_PEEL
    exercise = {**picture, "label": "elasticity", "cutoff": 0, "highlight": None, "legend": False}
    notes = [*result._given.warnings, *getattr(result, "warnings", ()), *result.notes]
    if len(data["loops"]) < len(result.loops):
        notes.append(
            f"This page holds the {len(data['loops']):,} largest of {len(result.loops):,} loops; "
            f"the others hold {percent(result.loops._elasticities[len(data['loops']) :].sum())}."
        )
    return Template(sources["page.html"]).substitute(
        title=html_text(result.title or "Loop analysis"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=sources["page.css"],
        summary=_html(block for block in summary(result) if not isinstance(block, Heading)),
        notes=_html(notes),
        diagram=_svg(result, picture),
        exercise=_svg(result, exercise) if peelable else "",
        tabs="\n".join(
            f'<section role="tabpanel" data-name="{name}" tabindex="0">{_html(blocks)}</section>'
            for name, blocks in tabs.items()
        ),
        # "<" cannot then end the script element, whatever a stage is called.
        data=to_json(data).replace("<", "\\u003c"),
    )


def _html(blocks: Iterable[Block]) -> str:
    return Document(list(blocks)).render("html")


def _svg(result: Result, options: dict[str, Any]) -> str:
    """Without Graphviz's comments, tooltips and ids, which would repeat between two diagrams."""
    svg = re.sub(r"(?s)<!--.*?-->|<title>.*?</title>", "", inline_svg(result, **options))
    return re.sub(r'<g id="\w+"', "<g", svg)


def _tabs(result: Result) -> Iterator[tuple[str, list[Block]]]:
    if sum(phase.elasticity.size for phase in result.phases) <= _MOST_CELLS:
        matrices = [block for phase in result.phases for block in phase_blocks(result, phase)]
    else:
        matrices = ["The matrices are too large for this page. The JSON result has them."]
    if getattr(result, "parameters", None):
        matrices.append(tables.parameter_table(result))  # type: ignore[arg-type]
    yield "Matrices", matrices
    yield "Balance", [verdict(result), tables.balance_table(result.conservation)]
    if len(result._flow.arcs) <= _MOST_ARCS_TO_COMPARE:
        yield "Methods", list(describe(result.compare_methods(), 30).blocks)
    else:
        yield "Methods", ["The graph is too large to compare the methods on this page."]
    if isinstance(result, StochasticAnalysis):
        loops = tables.loop_table(result.loops[:30], "The largest loops:", result.mean)
        yield "Stochastic and mean", [loops, tables.stochastic_arc_table(result, 60)]


def _data(result: Result) -> dict[str, Any]:
    flow, loops = result._flow, result.loops
    if len(flow.arcs) <= _MOST_ARCS_FOR_ALL_BOUNDS:
        loops = loops.with_bounds()
    paths = loops._paths[
        : min(MOST_LOOPS, max(50, _MOST_STEPS * len(loops) // max(1, len(loops._steps.arcs))))
    ]
    steps = steps_of(flow, paths, loops._against)
    arcs = steps.arcs.tolist()
    return {
        "period": flow.period,
        "method": loops.method,
        "unique": loops.unique,
        "stages": [{"id": stage_class(node), "name": flow.names.node(node)} for node in flow.nodes],
        "arcs": [
            {
                "id": arc_class(flow.nodes[tail], flow.nodes[head]),
                "tail": tail,
                "head": head,
                "elasticity": value,
            }
            for (tail, head), value in zip(flow.arcs, flow.values.tolist(), strict=True)
        ],
        "loops": [
            {
                "name": loop.name,
                "short": loop.short_name,
                "stages": path,
                "arcs": arcs[start : start + len(path)],
                "against": loop.against,
                "duration": loop.duration,
                "value": loop.characteristic_elasticity,
                "share": loop.elasticity,
                "bounds": loop.bounds,
                "error": loop.standard_error,
            }
            for loop, path, start in zip(
                loops[: len(paths)], paths, steps.starts.tolist(), strict=True
            )
        ],
    }
