"""One HTML file that works offline. Fixed tables are written here, and live ones by page.js."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.resources import files
from string import Template
from typing import Any, NamedTuple

from ..document.blocks import Block
from ..document.html import html_text, to_html
from ..document.json import to_json
from ..drawing.diagram import inline_svg
from ..drawing.life_cycle import LifeCycle
from ..drawing.options import DiagramOptions

_MOST_ARCS_TO_PEEL = 150


class Page(NamedTuple):
    cycle: LifeCycle
    options: DiagramOptions
    summary: Sequence[Block]
    notes: Sequence[Block]
    tabs: Mapping[str, Sequence[Block]]
    data: Mapping[str, Any]
    """The stages, arcs and loops, for the script."""


def page_text(page: Page) -> str:
    sources = {
        name: files(__package__).joinpath(name).read_text("utf-8")
        for name in ("page.html", "page.css", "page.js", "peeling.js")
    }
    script = sources["page.js"] + sources["peeling.js"]
    exercise = ""
    if len(page.data["arcs"]) <= _MOST_ARCS_TO_PEEL:
        plain = replace(page.options, label="elasticity", cutoff=0, legend=False, sheet=None)
        exercise = _svg(replace(page.cycle, loops=()), plain)
    return Template(sources["page.html"]).substitute(
        title=html_text(page.cycle.title or "Loop analysis"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=sources["page.css"],
        summary=to_html(page.summary),
        notes=to_html(page.notes),
        diagram=_svg(page.cycle, page.options),
        exercise=exercise,
        tabs="\n".join(
            f'<section role="tabpanel" data-name="{name}" tabindex="0">{to_html(blocks)}</section>'
            for name, blocks in page.tabs.items()
        ),
        # "<" cannot then end the script element, whatever a stage is called.
        data=to_json(page.data).replace("<", "\\u003c"),
    )


def _svg(cycle: LifeCycle, options: DiagramOptions) -> str:
    """Without Graphviz's comments, tooltips and ids, which would repeat between two diagrams."""
    svg = re.sub(r"(?s)<!--.*?-->|<title>.*?</title>", "", inline_svg(cycle, options))
    return re.sub(r'<g id="\w+"', "<g", svg)
