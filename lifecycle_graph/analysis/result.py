"""What every result offers once it has a flow: conservation, loops, the graph and pictures."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from .._types import Array, FilePath, Immutable, Mask, Progress
from ..display import Displayed
from ..errors import OptionError
from ..flow.conservation import TOLERANCE, Conservation, conservation
from ..flow.flow import Flow
from ..flow.graph import life_cycle_graph
from ..loops.decompose import decompose
from ..loops.decomposition import Decomposition
from ..loops.options import LoopOptions
from ..models import BaseModel
from ..models.names import Names
from .phase import Phase

if TYPE_CHECKING:
    from ..output.document import Document
    from .compare import Comparison


class Result(Immutable, Displayed):
    """Everything is worked out on first use."""

    _phase_type: ClassVar[type[Phase]] = Phase
    _elasticity: Sequence[Array]
    _given: BaseModel
    """The model, or the printed elasticities held as one."""
    _options: LoopOptions
    _progress: Progress | None = None

    @property
    def names(self) -> Names:
        return self._given.names

    @property
    def title(self) -> str:
        return self._given.title

    @property
    def _inputs(self) -> tuple[str, ...]:
        return self._given._inputs

    @property
    def _flow(self) -> Flow:
        raise NotImplementedError

    @property
    def _balanced(self) -> Flow:
        return self._flow

    @property
    def _allowed_imbalance(self) -> float | Array:
        return TOLERANCE

    @property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        return {}

    @property
    def _batches(self) -> Array | None:
        return None

    @property
    def _arcs(self) -> Sequence[Mask]:
        """Per phase, every arc of the graph, with or without elasticity."""
        return [phase.rates > 0 for phase in self.phases]

    def _rates(self, phase: int) -> Array:
        raise OptionError("Elasticities alone do not give rates, sensitivities, w or v.")

    def _sensitivity(self, phase: int) -> Array:
        return self._rates(phase)

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        return self._rates(phase), self._rates(phase)

    def _arc_attributes(self) -> dict[str, Sequence[Array]]:
        return {"elasticity": self._elasticity}

    @cached_property
    def phases(self) -> tuple[Phase, ...]:
        return tuple(self._phase_type(self, i, e) for i, e in enumerate(self._elasticity))

    @cached_property
    def conservation(self) -> Conservation:
        """Elasticity into and out of each node."""
        return conservation(self.names, self._elasticity, self._allowed_imbalance)

    @cached_property
    def loops(self) -> Decomposition:
        """The loops by the method that was asked for, the largest loop elasticity first."""
        return self._decompose(self._options)

    def decompose(self, method: str = "canonical", **options: Any) -> Decomposition:
        """The loops by another method, with the loop options that `analyse` takes."""
        plain = {"method": method, "loops": None, "tree": None, "bounds": False}
        wanted = LoopOptions.of(**vars(self._options) | plain | options)
        return self.loops if wanted == self._options else self._decompose(wanted)

    def _decompose(self, options: LoopOptions) -> Decomposition:
        loops = decompose(self._flow, self._balanced, options, self._batches, self._progress)
        loops.__dict__["_inputs"] = self._inputs
        return loops

    def compare_methods(self, bounds: bool = True) -> "Comparison":
        """Each loop's elasticity under every method, side by side."""
        from .compare import compare_methods

        return compare_methods(self, bounds)

    @cached_property
    def graph(self) -> Any:
        """A frozen `networkx.DiGraph` on (phase, stage) positions; `.copy()` gives one to edit."""
        from networkx import freeze

        return freeze(life_cycle_graph(self.names, self._arcs, self._arc_attributes(), self.title))

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each unusual thing about the model or its loops."""
        from ..output.notes import loop_notes, model_notes

        return (*model_notes(self), *loop_notes(self.loops))

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result, with every loop found or the `top` few."""
        from ..output.json_result import result_dict

        return result_dict(self, top)

    def explain(self) -> "Document":
        """The solution, worked step by step."""
        from ..output.explain import explain

        return explain(self)

    def diagram(self, **options: Any) -> Any:
        """A `graphviz.Digraph` to adjust. The options are listed in docs/diagrams.md."""
        from ..drawing.diagram import diagram

        return diagram(self, **options)

    def draw(self, path: FilePath, **options: Any) -> None:
        """Write the diagram as .svg, .png, .pdf or .dot, or the graph as .graphml."""
        from ..drawing.diagram import draw

        draw(self, path, **options)

    def heat_map(self, path: FilePath | None = None) -> Any:
        """A matplotlib figure of each phase's elasticities, saved to `path` if one is given."""
        from ..drawing.plots import heat_maps

        return heat_maps(self, path)

    def report(self, path: FilePath, **diagram_options: Any) -> None:
        """Write the interactive page: one HTML file that works offline."""
        from ..report.page import write_page

        write_page(self, path, **diagram_options)

    def _repr_html_(self) -> str:
        from ..drawing.diagram import notebook_picture

        return super()._repr_html_() + notebook_picture(self)

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in self.__dict__.items() if k not in ("_progress", "graph")}
