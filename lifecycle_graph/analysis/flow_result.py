"""What follows from a flow of elasticity, whatever made it: conservation, loops and the graph."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, Unpack

from ..document.blocks import Block, Brief
from ..errors import OptionError
from ..flow.batches import Batches
from ..flow.conservation import TOLERANCE, Conservation, conservation
from ..flow.flow import Flow
from ..flow.graph import life_cycle_graph
from ..flow.places import Places, places_in
from ..loops.decompose import decompose
from ..loops.lives import Lineage
from ..loops.methods import loop_options
from ..loops.options import LoopDetailKeywords, LoopOptions
from ..models import BaseModel
from ..stages.names import Names
from ..text.lists import listing, quoted
from ..text.numbers import number, percent
from ..values.immutable import Immutable
from ..values.options import spelled_out
from ..values.types import Array, Mask, Node, Progress
from .decomposition import Decomposition
from .lives import Lives, life_rows
from .phase import Phase

if TYPE_CHECKING:
    import networkx as nx


_OF_THE_MEAN = (
    "These are the lives of the mean model: no lineage follows the flow averaged over years."
)


class FlowResult(Immutable):
    """Everything is worked out on first use. Subclasses override the private members."""

    _phase_type: type[Phase] = Phase
    _elasticity: Sequence[Array]
    _source: BaseModel
    """The model, or the printed elasticities held as one."""
    _options: LoopOptions
    _progress: Progress | None = None

    @property
    def names(self) -> Names:
        """The names of the `phases`, and of the `stages` at the start of each."""
        return self._source.names

    @property
    def title(self) -> str:
        """The model's title."""
        return self._source.title

    @cached_property
    def phases(self) -> tuple[Phase, ...]:
        """The matrices and vectors of each season. A model without seasons has one."""
        return tuple(self._phase_type(self, i, e) for i, e in enumerate(self._elasticity))

    @cached_property
    def conservation(self) -> Conservation:
        """Elasticity into and out of each stage."""
        return conservation(self.names, self._elasticity, self._allowed_imbalance)

    @cached_property
    def loops(self) -> Decomposition:
        """The loops by the method that was asked for, the largest loop elasticity first."""
        return self._decompose(self._options)

    @spelled_out(LoopOptions, without=["method"])
    def decompose(
        self, method: str = "canonical", **options: Unpack[LoopDetailKeywords]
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
        wanted = loop_options({**vars(self._options), **afresh, **options})
        return self.loops if wanted == self._options else self._decompose(wanted)

    def _split_by(self, options: LoopOptions) -> Self:
        """The same solution, whose `loops` follow other options."""
        twin = copy(self)
        for key in ("loops", "phases", "mean", "reversals"):
            vars(twin).pop(key, None)
        twin._set(_options=options)
        return twin

    def _decompose(self, options: LoopOptions) -> Decomposition:
        loops = decompose(self._flow, self._balanced, options, self._batches, self._progress)
        return Decomposition(loops, options.bounds, self._inputs, self._source.step_in_years)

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
        rows = life_rows(self._lineage, self._lineage_places, by)
        notes = (_OF_THE_MEAN,) if self._source.has_random_years else ()
        return Lives(*rows, notes, self._source.step_in_years, self._inputs)

    @cached_property
    def _lineage(self) -> Lineage:
        return Lineage(self._flow)

    @property
    def _lineage_places(self) -> Places:
        return places_in(self._lineage.flow)

    @cached_property
    def graph(self) -> "nx.DiGraph[Node]":
        """The life-cycle graph, frozen; `.copy()` gives one to edit.

        Nodes are (phase, stage) positions from 0, with "name" and "phase_name". Arcs have
        "elasticity" and, from a model, "rate", "sensitivity" and the rate of each part.
        """
        import networkx as nx

        graph = life_cycle_graph(self.names, self._arcs, self._arc_attributes(), self.title)
        nx.freeze(graph)
        return graph

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence on each unusual thing about the model or its loops."""
        return (*self._model_notes(), *self.loops.notes)

    def __getstate__(self) -> dict[str, Any]:
        return {
            k: v for k, v in self.__dict__.items() if k not in ("_progress", "graph", "_lineage")
        }

    # The numbers.

    @property
    def _inputs(self) -> tuple[str, ...]:
        return self._source.provenance.inputs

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

    def _phase_batches(self, phase: int) -> tuple[Array, Mapping[str, Array]]:
        """In random years: the elasticity matrix of each batch of the run, and of each kind."""
        raise NotImplementedError

    @property
    def _batches(self) -> Batches | None:
        if not self._source.has_random_years:
            return None
        values, kinds = zip(*map(self._phase_batches, range(len(self._elasticity))), strict=True)
        per_arc = self._flow.per_arc
        return Batches(
            per_arc(values), {k: per_arc([part[k] for part in kinds]) for k in self._kinds}
        )

    @property
    def _arc_error(self) -> float:
        """The largest simulation error of an arc's elasticity."""
        errors = (phase._error("elasticity") for phase in self.phases)
        return max((float(error.max()) for error in errors if error is not None), default=0.0)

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

    def _parts(self) -> Mapping[str, Sequence[Array]]:
        """The rates of each kind, per phase."""
        return {}

    def _formulas(self, phase: int, row: int, column: int) -> list[str]:
        return []

    # The sentences.

    def _model_notes(self) -> Iterator[str]:
        return iter(())

    def _growth_text(self) -> str:
        """Such as "λ = 2.3219", if there is a growth rate."""
        return ""

    def _growth_per_step(self) -> str:
        step = self._source.step
        return self._growth_text() + (f" per {step.removeprefix('1 ')}" if step else "")

    def _verdict(self, slack: str = "", excuse: str = "") -> str:
        balance = self.conservation
        if balance.together:
            return (
                "Conservation FAILS: each stage can balance alone, but within the rounding more "
                f"must flow into {quoted(balance.together)}, taken together, than out."
            )
        if not balance.holds:
            failing = listing(
                f"'{n.name}' (in {percent(n.incoming)}, out {percent(n.outgoing)})"
                for n in balance.failures
            )
            return f"Conservation FAILS at {failing}."
        node = "stage in every phase" if self.names.periodic else "stage"
        holds = f"Conservation holds{slack}: elasticity in equals elasticity out at every {node}"
        return Brief(
            f"{holds} (largest imbalance {number(balance.max_imbalance, 2)}{excuse}).", f"{holds}."
        )

    def _worked_steps(self) -> dict[str, Iterator[Block]]:
        """By title, the steps of `explain` that lead from the graph to the elasticities."""
        return {}
