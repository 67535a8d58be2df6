"""What every result prints, draws and writes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from ..document.blocks import Block, Column, Heading, Lines, shown
from ..document.displayed import Displayed
from ..document.document import Document, Table
from ..document.json import VERSION
from ..drawing.life_cycle import LifeCycle
from ..drawing.options import (
    FORMATS,
    ChartKeywords,
    ChartOptions,
    DiagramKeywords,
    DiagramOptions,
    chart_options,
    diagram_options,
)
from ..errors import NoLoopsError, OptionError
from ..files import suffix_of, write
from ..flow.graph import graphml
from ..loops.methods import AUTOMATIC
from ..text.lists import listing, quoted
from ..text.numbers import percent, share
from ..values.options import spelled_out
from ..values.types import FilePath
from .comparison import Comparison
from .flow_result import FlowResult
from .loop_tables import DEFAULT_TOP, LoopColumn, or_default
from .page_data import page_data
from .pathways import PathwayKeywords, PathwayOptions, pathways_of, split_off_pathways
from .phase import Phase
from .pictures import life_cycle
from .worked import worked_solution

if TYPE_CHECKING:
    import graphviz
    from matplotlib.figure import Figure

_MOST_PHASES_SUMMED = 24
_LITTLE = 0.5
_ROWS_IN_AN_OVERVIEW = 8
_LARGEST_IN_A_NOTEBOOK = 150
_ON_THE_PAGE = {"width": "152mm"}
"""So that the smallest text is 12.5 px on three fifths of a projector."""
_MOST_CELLS_ON_THE_PAGE, _MOST_ARCS_TO_COMPARE = 20_000, 1500


class ReportKeywords(DiagramKeywords, PathwayKeywords, total=False):
    pass


class Result(FlowResult, Displayed):
    """What analyses of models and checks of printed elasticities share."""

    _phase_arrays: tuple[str, ...] = ("elasticity",)
    """What the JSON result holds of each phase."""

    def compare_methods(self, bounds: bool = True) -> "Comparison[Result]":
        """Each loop's elasticity under every method, side by side.

        Parameters
        ----------
        bounds : bool
            Add each loop's least and greatest value in any split with no negative loop.

        Returns
        -------
        Comparison
        """
        columns = {method: self.decompose(method) for method in AUTOMATIC}
        return Comparison({**columns, self.loops.method: self.loops}, {}, bounds)

    def explain(self) -> Document:
        """The solution, worked step by step as a teacher would write it.

        Returns
        -------
        Document
            Print it, or use its `render`.
        """
        return worked_solution(self)

    def table(self, top: int | None = None) -> Table:
        return self.loops._table(top, "", self._beside_loops())

    def document(self, top: int | None = None, matrices: bool = False) -> Document:
        """All that `print` shows, ready to render in another format.

        Parameters
        ----------
        top : int, optional
            How many loops to show; by default 15.
        matrices : bool
            Add each phase's matrices and vectors, and the balance at each stage.

        Returns
        -------
        Document
        """
        heading = [Heading(self.title, 1)] if self.title else []
        return Document([*heading, *self._summary(), *self._findings(or_default(top), matrices)])

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result. Positions count from 0.

        Parameters
        ----------
        top : int, optional
            List only this many loops. By default all that were found are listed.

        Returns
        -------
        dict
        """
        content = {
            "version": VERSION,
            "kind": "elasticities",
            "title": self.title,
            "read": self._source.origin,
            "left_out": list(self._source.left_out),
            **self._facts(),
            "phases": [phase._to_dict(self._phase_arrays) for phase in self.phases],
            "conservation": self.conservation.to_dict(),
        }
        try:
            return {**content, **self.loops.to_dict(top), "notes": list(self.notes)}
        except NoLoopsError as error:
            return {**content, "loops": [], "notes": [*self._model_notes(), str(error)]}

    @spelled_out(DiagramOptions)
    def diagram(self, **options: Unpack[DiagramKeywords]) -> "graphviz.Digraph":
        """The life-cycle diagram, to show in a notebook or to adjust.

        Parameters
        ----------
        **options

        Returns
        -------
        graphviz.Digraph
            Its stages are "stage0", "stage1" and so on. It renders with no `dot` installed.
        """
        from ..drawing.diagram import diagram

        return diagram(*self._picture(options))

    @spelled_out(DiagramOptions)
    def draw(self, path: FilePath, **options: Unpack[DiagramKeywords]) -> None:
        """Write the life-cycle diagram to a file.

        Parameters
        ----------
        path : str or path
            Ending in .svg, .pdf, .eps, .png, .tif, .tex (TikZ) or .dot; or .graphml for the
            graph alone.
        **options
        """
        from ..drawing.diagram import picture

        suffix = suffix_of(path, FORMATS, "a diagram")
        if suffix == "graphml":
            if options:
                raise OptionError(
                    f"GraphML holds the graph alone, so {quoted(options)} cannot apply."
                )
            write(path, graphml(self.graph), self._inputs)
        else:
            write(path, picture(*self._picture(options), suffix), self._inputs)

    @spelled_out(ChartOptions)
    def heat_map(self, path: FilePath | None = None, **options: Unpack[ChartKeywords]) -> "Figure":
        """Each phase's elasticity matrix, shaded by size.

        Parameters
        ----------
        path : str or path, optional
            Where to save it.
        **options

        Returns
        -------
        matplotlib.figure.Figure
        """
        from ..drawing import charts

        look = chart_options(options)
        return charts.saved(charts.heat_maps(self._picture({})[0], look), look, path, self._inputs)

    @spelled_out(DiagramOptions, PathwayOptions)
    def report(self, path: FilePath, **options: Unpack[ReportKeywords]) -> None:
        """Write the interactive page: one file that works offline.

        Parameters
        ----------
        path : str or path
            Ending in .html.
        **options
        """
        from ..report.page import PageContent, page_text

        suffix_of(path, ("html", "htm"), "the page")
        data = {**page_data(self.loops), "live": self._live_data()}
        notes = [*self._warnings(), *self.notes]
        if (held := len(data["loops"])) < len(self.loops):
            notes.append(
                f"This page holds the {held:,} largest of {len(self.loops):,} loops; the others "
                f"hold {percent(self.loops._list.beyond(held))}."
            )
        wanted, looks = split_off_pathways(options)
        picture = self._picture(
            {"title": False, **({} if "style" in looks else _ON_THE_PAGE), **looks}
        )
        tabs = {"Pathways": list(self._pathway_blocks(wanted)), **self._tabs()}
        tabs["Worked solution"] = ["The graph is too large to work through on this page."]
        if len(self._flow.values) <= _MOST_ARCS_TO_COMPARE:
            tabs["Worked solution"] = list(self.explain().blocks[1:])
        # A projector has few lines to spare, so the details go to the foot of the page.
        first, *more = self._headline()
        verdict = self._verdict()
        opening = [
            first,
            *(line for line in more if line == verdict or not self.conservation.holds),
        ]
        about = [*self._origin_lines(), *(line for line in more if line not in opening)]
        summary = Lines([getattr(line, "short", line) for line in opening])
        page = PageContent(*picture, [summary], [Lines(about)], notes, tabs, data)
        write(path, page_text(page), self._inputs)

    def _repr_html_(self) -> str:
        from ..drawing.diagram import notebook_picture

        if self._flow.size > _LARGEST_IN_A_NOTEBOOK:
            too_large = "<p>The diagram is too large to show here: use .draw().</p>"
            return super()._repr_html_() + too_large
        return super()._repr_html_() + notebook_picture(*self._picture({}))

    def _picture(self, keywords: Mapping[str, Any]) -> tuple[LifeCycle, DiagramOptions]:
        options = diagram_options(keywords)
        return life_cycle(self, options, self._source.has_random_years), options

    # The parts of the text, the JSON and the page, which subclasses extend.

    def _warnings(self) -> tuple[str, ...]:
        return self._source.warnings

    def _facts(self) -> dict[str, Any]:
        return {}

    def _about(self) -> str:
        return f"{self._source.kind.capitalize()} model: {self._source.size}."

    def _rate_lines(self) -> Iterator[str]:
        return iter(())

    def _headline(self) -> Iterator[str]:
        yield from self._rate_lines()
        yield self._verdict()

    def _live_data(self) -> dict[str, Any] | str:
        return (
            "These elasticities come with no rates to change. Write the page of a model's "
            "own stages."
        )

    def _origin_lines(self) -> list[str]:
        model = self._source
        lines = [f"Source: {model.source}"] if model.source else []
        lines += [f"Read: {model.origin}"] if model.origin else []
        return [*lines, self._about(), *model.sample_lines()]

    def _summary(self) -> Iterator[Block]:
        yield Lines(self._origin_lines())
        yield Lines(list(self._headline()))

    def _findings(self, top: int, matrices: bool) -> Iterator[Block]:
        if not self.names.periodic:
            sums = self.phases[0]._shown_sums().items()
            parts = (
                f"{key} {shown(value, percent)}" for key, value in sums if value or key != "clonal"
            )
            yield f"Summed elasticity: {listing(parts)}."
        elif len(self.phases) <= _MOST_PHASES_SUMMED or matrices:
            yield _sums_table(self.phases)
        if matrices:
            yield from self._matrix_blocks()
            yield self.conservation.table()
        try:
            loops = self.loops
        except NoLoopsError as error:
            yield from (*self._model_notes(), str(error))
            return
        yield from loops._blocks(top, self._beside_loops())
        if (
            top
            and (held := float(loops._list.elasticities[:DEFAULT_TOP].sum()))
            < _LITTLE
            < 1 - loops.leftover
        ):
            largest = (
                f"the {min(len(loops), DEFAULT_TOP)} largest hold {share(held)} of the elasticity"
            )
            yield (
                "No single loop matters much here: "
                f"{largest if loops else 'none is large enough to list'}."
            )
            yield from self._overview(min(top, _ROWS_IN_AN_OVERVIEW))
        yield from self._after_loops(top)
        yield from self.notes

    def _overview(self, top: int) -> Iterator[Block]:
        """What to show when the loops say little."""
        yield self.loops.groups("type" if self._kinds else "duration").table(top)

    @property
    def _has_lives(self) -> bool:
        return any(
            part.any() for kind, part in self._flow.proportions.items() if kind != "survival"
        )

    def _pathway_blocks(self, wanted: PathwayOptions) -> Iterator[Block]:
        """Those that were asked for, or else all that the model has."""
        parts, bounds = (
            pathways_of(self, wanted).parts,
            self._options.bounds and self.loops.complete,
        )
        if not parts and self._has_lives and not self.loops._list.against:
            parts = [
                self.loops.groups("type", bounds=bounds),
                self.lives("route"),
                self.lives("age"),
            ]
        blocks = [block for part in parts for block in part.document().blocks]
        yield from (
            b for at, b in enumerate(blocks) if not isinstance(b, str) or b not in blocks[:at]
        )
        if not parts:
            yield self.loops.groups("duration", bounds=bounds).table(DEFAULT_TOP)
            yield (
                "Types of loop and lives need a model that is split into survival and reproduction."
            )

    def _matrix_blocks(self) -> Iterator[Block]:
        for phase in self.phases:
            if self.names.periodic:
                yield Heading(phase.name)
            yield from self._phase_tables(phase)

    def _phase_tables(self, phase: Phase) -> list[Table]:
        return [phase.table()]

    def _beside_loops(self) -> list[LoopColumn]:
        return []

    def _after_loops(self, top: int) -> Iterator[Block]:
        return iter(())

    def _tabs(self) -> dict[str, list[Block]]:
        tabs: dict[str, list[Block]] = {
            "Matrices": ["The matrices are too large for this page. The JSON result has them."],
            "Balance": [self._verdict(), self.conservation.table()],
            "Methods": ["The graph is too large to compare the methods on this page."],
        }
        if sum(matrix.size for matrix in self._elasticity) <= _MOST_CELLS_ON_THE_PAGE:
            tabs["Matrices"] = list(self._matrix_blocks())
        if len(self._flow.values) <= _MOST_ARCS_TO_COMPARE:
            tabs["Methods"] = list(self.compare_methods().document(30).blocks)
        return tabs


def _sums_table(phases: Sequence[Phase]) -> Table:
    sums = {phase.name: phase._shown_sums() for phase in phases}
    keys = [k for k in phases[0].sums if k != "clonal" or any(row[k] for row in sums.values())]
    columns = [Column("phase", "Phase"), *(Column(key, key.capitalize(), share) for key in keys)]
    rows = [[name, *map(row.get, keys)] for name, row in sums.items()]
    return Table(columns, rows, "Summed elasticity in each phase:")
