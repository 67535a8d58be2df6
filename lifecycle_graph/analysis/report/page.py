"""The heading, notes and tabs of a result's page."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...document.blocks import Block, Lines, said_once, shown
from ...drawing.options import diagram_options, merging_remedy
from ...errors import OptionError
from ...text.numbers import percent
from .. import views
from ..growth.analysis import Analysis
from ..growth.flow_result import FlowResult
from ..growth.overview import has_lives
from ..growth.sentences import headline, origin_lines, verdict, warnings_of
from ..growth.stochastic_analysis import StochasticAnalysis
from ..growth.text import arc_table, matrix_blocks, parameter_tables
from ..pathways.options import PathwayOptions, split_off_pathways
from ..pathways.pathways import pathways_of
from ..views import DEFAULT_TOP
from .live_data import live_data
from .loop_data import loop_data, outcome_data

_ON_THE_PAGE = {"width": "152mm"}
"""So that the smallest text is 12.5 px on three fifths of a projector."""

_MOST_CELLS_ON_THE_PAGE, _MOST_ARCS_TO_COMPARE = 20_000, 1500


@views.page.register(FlowResult)
def _page(result: FlowResult, keywords: Mapping[str, Any], exercise: bool) -> str:
    from ...report.page import page_text

    view = whole_view(result, keywords)
    if exercise and not view["exercise"]:
        raise OptionError(
            "This life cycle has too many arcs to peel by hand. Choose a smaller one, or use "
            f"{merging_remedy(result.names.periodic)}."
        )
    return page_text(view, "exercise" if exercise else "offline")


def quick_view(result: Analysis, label: str) -> dict[str, Any]:
    """What must keep up with an edit: the heading, the diagram and the numbers beside it."""
    from ...report.page import heading_html, screen_svg

    # A panel for each phase matches the tables beside it, and spares the search for a layout.
    layout = "panels" if result.names.periodic else None
    looks = {"title": False, "legend": False, "width": "144mm", "label": label, "layout": layout}
    options = diagram_options(looks)
    return {
        "summary": heading_html(_heading(result)[0]),
        "diagram": screen_svg(views.life_cycle(result, options), options),
        "outcome": outcome_data(result),
    }


def _heading(result: FlowResult) -> tuple[list[Block], list[Block]]:
    """A projector has few lines to spare, so the details go to the foot of the page."""
    first, *more = headline(result)
    opening, details = [first], origin_lines(result)
    for line in more:
        stays = line == verdict(result) or not result.conservation.holds
        (opening if stays else details).append(line)
    return [Lines([shown(line, None) for line in opening])], [Lines(details)]


def whole_view(result: FlowResult, keywords: Mapping[str, Any]) -> dict[str, Any]:
    from ...report.page import PageContent, view_of

    loops = result.loops
    data = {**loop_data(loops), "live": _live(result)}
    notes = [*warnings_of(result), *result.notes]
    if (held := len(data["loops"])) < len(loops):
        notes.append(
            f"This page holds the {held:,} largest of {len(loops):,} loops; the others hold "
            f"{percent(loops.listed.beyond(held))}."
        )
    wanted, looks = split_off_pathways(keywords)
    options = diagram_options(
        {"title": False, **({} if "style" in looks else _ON_THE_PAGE), **looks}
    )
    cycle = views.life_cycle(result, options)
    tabs = {"Pathways": _pathway_blocks(result, wanted), **_tabs(result)}
    return view_of(PageContent(cycle, options, *_heading(result), notes, tabs, data))


def _live(result: FlowResult) -> dict[str, Any] | str:
    if not isinstance(result, Analysis):
        return (
            "These elasticities come with no rates to change. Write the page of a model's own "
            "stages."
        )
    if result.solution.rivals:
        return (
            "These results are for one chosen part, which this tab cannot keep apart. "
            "Try lifecycle-graph what-if."
        )
    return live_data(result.model)


def _pathway_blocks(result: FlowResult, wanted: PathwayOptions) -> list[Block]:
    """Those that were asked for, or else all that the model has."""
    loops, parts = result.loops, pathways_of(result, wanted).parts
    bounds = result.options["bounds"] and loops.complete
    if not parts and has_lives(result) and not loops.listed.against:
        parts = [loops.groups("type", bounds=bounds), result.lives("route"), result.lives("age")]
    if not parts:
        return [
            loops.groups("duration", bounds=bounds).table(DEFAULT_TOP),
            "Types of loop and lives need a model that is split into survival and reproduction.",
        ]
    return said_once(block for part in parts for block in part.document().blocks)


def _tabs(result: FlowResult) -> dict[str, list[Block]]:
    tabs: dict[str, list[Block]] = {
        "Matrices": ["The matrices are too large for this page. The JSON result has them."],
        "Balance": [verdict(result), result.conservation.table()],
        "Methods": ["The graph is too large to compare the methods on this page."],
    }
    if sum(phase.elasticity.size for phase in result.phases) <= _MOST_CELLS_ON_THE_PAGE:
        tabs["Matrices"] = list(matrix_blocks(result))
    tabs["Matrices"] += parameter_tables(result)
    if isinstance(result, StochasticAnalysis):
        loops = replace(result.table(30), caption="The largest loops:")
        tabs["Stochastic and mean"] = [loops, arc_table(result, 60)]
    tabs["Worked solution"] = ["The graph is too large to work through on this page."]
    if len(result.solution.flow.values) <= _MOST_ARCS_TO_COMPARE:
        tabs["Methods"] = list(result.compare_methods().document(30).blocks)
        tabs["Worked solution"] = list(result.explain().blocks[1:])
    return tabs
