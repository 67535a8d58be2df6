"""What follows from a flow of elasticity, whatever made it: conservation, loops and the graph."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

from ...document.document import Document
from ...drawing.options import (
    DIAGRAM_FORMATS,
    ChartOptions,
    DiagramOptions,
    chart_options,
    diagram_options,
)
from ...elasticity.elasticities import Elasticities
from ...errors import OptionError
from ...files import suffix_of, write
from ...flow.graph import graphml, life_cycle_graph
from ...loops.decompose import decompose
from ...loops.lives import Lineage
from ...loops.methods import AUTOMATIC, loop_options
from ...loops.options import LoopDetailOptions, LoopOptions
from ...stages.names import Names
from ...text.lists import quoted
from ...text.option_names import option
from ...values.options import spelled_out, whole_number
from ...values.types import FilePath, Node, Progress
from .. import views
from ..comparison.comparison import Comparison
from ..decomposition.decomposition import Decomposition
from ..pathways.group_notes import overlap_notes, overlapping
from ..pathways.lives import Lives, life_rows
from ..pathways.options import PathwayOptions
from ..result import Result
from .conservation import Conservation, conservation_of
from .phase import Phase, SimulatedPhase

if TYPE_CHECKING:
    import graphviz
    import networkx as nx
    from matplotlib.figure import Figure

_OF_THE_MEAN = (
    "These are the lives of the mean model: no lineage follows the flow averaged over years."
)


class ReportOptions(DiagramOptions, PathwayOptions, total=False):
    pass


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FlowResult(Result):
    """What analyses, merged analyses and checks share. Each part is worked out on first use.

    Attributes
    ----------
    solution : Elasticities
        The arrays behind it, in a form that may change between releases.
    options : dict
        How its loops are found.
    progress : callable or None
        What is told of long work.
    """

    solution: Elasticities
    options: LoopOptions
    progress: Progress | None = None

    @property
    def names(self) -> Names:
        """The names of the `phases`, and of the `stages` (or classes) at the start of each."""
        return self.solution.names

    @property
    def title(self) -> str:
        """The model's title."""
        return self.solution.model.title

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.solution.model.provenance.inputs

    @cached_property
    def phases(self) -> tuple[Phase, ...]:
        """The matrices and vectors of each season. A model without seasons has one."""
        kind = SimulatedPhase if self.solution.model.has_random_years else Phase
        return tuple(kind(self.solution, *pair) for pair in enumerate(self.solution.elasticity))

    @cached_property
    def conservation(self) -> Conservation:
        """Elasticity into and out of each stage."""
        return conservation_of(self.solution)

    @cached_property
    def loops(self) -> Decomposition:
        """The loops by the method that was asked for, the largest loop elasticity first."""
        return self._split(self.options)

    @spelled_out
    def decompose(
        self, method: str = "canonical", **options: Unpack[LoopDetailOptions]
    ) -> Decomposition:
        """The loops by another method, without solving the model again.

        Parameters
        ----------
        method : {"canonical", "shortest-first", "widest-first", "spanning-tree"}
            How to split the flow.
        **options

        Returns
        -------
        Decomposition
        """
        afresh = {"method": method, "loops": None, "tree": None, "bounds": False}
        wanted = loop_options({**self.options, **afresh, **options})
        return self.loops if wanted == self.options else self._split(wanted)

    def _split(self, options: LoopOptions) -> Decomposition:
        solution = self.solution
        listed = decompose(
            solution.flow, solution.balanced, options, solution.batches, self.progress
        )
        return Decomposition(listed, options["bounds"], solution.model, solution.exposures)

    def compare_methods(self, bounds: bool = True) -> "Comparison[FlowResult]":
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

    def lives(self, by: str | Mapping[str, Any] = "route") -> Lives:
        """Split the elasticity among whole lives, from birth to reproduction.

        A simple loop has no stays in it, since each is a loop of its own. A life includes its stays
        and shrinkage, and its share is unique and exact at any size. The model must be split. In
        random years, these are the lives of the mean model.

        Parameters
        ----------
        by : {"route", "age"} or dict
            The order in which stages are first reached, the age at reproduction, or groups as
            for `Decomposition.groups`.

        Returns
        -------
        Lives

        References
        ----------
        The lineage is that of Bienvenu & Legendre (2015), American Naturalist 185:834.

        Examples
        --------
        >>> import lifecycle_graph as lcg
        >>> life = lcg.analyse(lcg.example("killer-whale")).lives("route")[0]
        >>> life.name, round(life.elasticity, 3)
        ('yearling → juvenile → mature', 0.985)
        """
        model = self.solution.model
        places, notes = (
            self.solution.lineage_places,
            [_OF_THE_MEAN] if model.has_random_years else [],
        )
        sorted_by, rows, unlisted = life_rows(self._lineage, places, by)
        if isinstance(by, Mapping) and len(by) > 1:
            alone = (life_rows(self._lineage, places, {n: by[n]})[1][0] for n in by)
            taken, through = ({life.name: life.elasticity for life in x} for x in (rows, alone))
            notes += overlap_notes(overlapping(taken, through), "life")
        return Lives(sorted_by, rows, unlisted, tuple(notes), model, self._lineage, places)

    @cached_property
    def _lineage(self) -> Lineage:
        return Lineage(self.solution.lineage_flow)

    @cached_property
    def graph(self) -> "nx.DiGraph[Node]":
        """The life-cycle graph, frozen; `.copy()` gives one to edit.

        Nodes are (phase, stage) positions from 0, with "name" and "phase_name". Arcs have
        "elasticity" and, from a model, "rate", "sensitivity" and the rate of each part.
        """
        solution = self.solution
        return life_cycle_graph(self.names, solution.arcs, solution.arc_values(), self.title)

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each unusual thing about the model or its loops."""
        return tuple(views.notes(self))

    def explain(self) -> Document:
        """The solution, worked step by step as a teacher would write it.

        Returns
        -------
        Document
            Print it, or use its `render`.
        """
        return views.worked_solution(self)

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
        return Document(list(views.blocks(self, whole_number(top, "top"), matrices=matrices)))

    @spelled_out
    def diagram(self, **options: Unpack[DiagramOptions]) -> "graphviz.Digraph":
        """The life-cycle diagram, to show in a notebook or to adjust.

        Parameters
        ----------
        **options

        Returns
        -------
        graphviz.Digraph
            Its stages are "stage0", "stage1" and so on. It renders with no `dot` installed.
        """
        from ...drawing.diagram import diagram

        look = diagram_options(options)
        return diagram(views.life_cycle(self, look), look)

    @spelled_out
    def draw(self, path: FilePath, **options: Unpack[DiagramOptions]) -> None:
        """Write the life-cycle diagram to a file.

        Parameters
        ----------
        path : str or path
            Ending in .svg, .pdf, .eps, .png, .tif, .tex (TikZ) or .dot; or .graphml for the
            graph alone.
        **options
        """
        from ...drawing.diagram import picture

        suffix = suffix_of(path, DIAGRAM_FORMATS, "a diagram")
        if suffix != "graphml":
            look = diagram_options(options)
            write(path, picture(views.life_cycle(self, look), look, suffix), self.inputs)
        elif options:
            raise OptionError(f"GraphML holds the graph alone, so {quoted(options)} cannot apply.")
        else:
            write(path, graphml(self.graph), self.inputs)

    @spelled_out
    def heat_map(self, path: FilePath | None = None, **options: Unpack[ChartOptions]) -> "Figure":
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
        from ...drawing import charts

        look, cycle = chart_options(options), views.life_cycle(self, diagram_options({}))
        return charts.saved(charts.heat_maps(cycle, look), look, path, self.inputs)

    @spelled_out
    def report(
        self,
        path: FilePath,
        *,
        exercise: bool = False,
        variants: int | None = None,
        seed: int | None = None,
        **options: Unpack[ReportOptions],
    ) -> None:
        """Write the interactive page: one file that works offline.

        Parameters
        ----------
        path : str or path
            Ending in .html; or a folder, for `variants`.
        exercise : bool
            Show no answers until the student has peeled the whole graph.
        variants : int, optional
            Write so many exercises, each with other rates, as 1.html and so on, and key.csv.
        seed : int, optional
            For the variants' rates; by default 0.
        **options
        """
        if variants is not None:
            views.write_variants(self, path, variants, seed or 0, options)
            return
        if seed is not None:
            raise OptionError(f"{option('seed')} is for {option('variants')}.")
        suffix_of(path, ("html", "htm"), "the page")
        write(path, views.page(self, options, exercise), self.inputs)

    def __getstate__(self) -> dict[str, Any]:
        # A callback may not pickle, and the others are quicker to make again than to send.
        left_behind = ("progress", "graph", "_lineage")
        return {key: value for key, value in vars(self).items() if key not in left_behind}
