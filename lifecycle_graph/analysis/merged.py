"""A result on classes of stages."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import OptionError
from ..flow.conservation import Conservation, conservation
from ..flow.flow import Flow
from ..flow.merging import Merging
from ..flow.places import Places
from ..loops.lives import Lineage
from ..loops.options import LoopOptions
from ..numerics.standard_error import standard_error
from ..stages.names import Names
from ..text.lists import count, listing
from ..values.immutable import ReadOnlyDict, read_only
from ..values.types import Array, Mask
from .phase import Phase
from .result import Result


class _SimulatedPhase(Phase):
    _owner: "Merged"

    @property
    def _batches(self) -> tuple[Array, Mapping[str, Array]]:
        return self._owner._phase_batches(self.index)

    @property
    def elasticity_error(self) -> Array:
        return standard_error(self._batches[0])

    @property
    def sums_error(self) -> Mapping[str, float]:
        return self._sums_error(*self._batches)


class Merged(Result):
    """The elasticities and loops of classes of stages, as `Analysis.merge` returns them.

    Elasticities are summed, so λ and conservation are kept exactly. A class has no single rate or
    sensitivity. Movement within a class becomes its self-loop.

    Attributes
    ----------
    unmerged : Analysis
        The result on the model's own stages.
    growth_rate, log_growth_rate : float
        As before merging.
    generation_time : float or None
        As before merging.
    """

    unmerged: Result
    growth_rate: float
    log_growth_rate: float
    generation_time: float | None
    _merging: Merging

    def __init__(
        self, unmerged: Result, merging: Merging, options: LoopOptions, **rates: Any
    ) -> None:
        simulated = unmerged._source.has_random_years
        self._set(
            **rates,
            unmerged=unmerged,
            _merging=merging,
            _source=unmerged._source,
            _elasticity=list(map(read_only, merging.each_summed(unmerged._elasticity))),
            _options=options,
            _progress=unmerged._progress,
            _phase_type=_SimulatedPhase if simulated else Phase,
            _phase_arrays=(
                "elasticity",
                "elasticity_error" if simulated else "stable_distribution",
            ),
        )

    @property
    def names(self) -> Names:
        """The names of the `phases`, and of the classes (as `stages`) at the start of each."""
        return self._merging.names

    @property
    def classes(self) -> Mapping[str, str]:
        """The stages in each class, by its name."""
        return ReadOnlyDict(self._merging.contents())

    @cached_property
    def conservation(self) -> Conservation:
        errors: Any = 0.0
        if self._source.has_random_years:
            totals = [self._phase_batches(phase.index)[0].sum(axis=1) for phase in self.phases]
            errors = standard_error(np.hstack(totals))
        return conservation(self.names, self._elasticity, self.unmerged._allowed_imbalance, errors)

    def _any(self, masks: Sequence[Mask]) -> list[Mask]:
        return [m > 0 for m in self._merging.each_summed([mask.astype(float) for mask in masks])]

    @cached_property
    def _flow(self) -> Flow:
        fine = self.unmerged._flow
        values = self._merging.each_summed(fine.elasticity)
        return Flow(self.names, values, self._any(fine.support), self._kinds)

    @cached_property
    def _kinds(self) -> Mapping[str, Sequence[Array]]:
        """A floor keeps the kinds of an arc whose elasticity is 0."""
        fine = self.unmerged
        weights = [m + 1e-200 for m in fine._elasticity]
        by_phase = zip(*fine._kinds.values(), strict=True)
        totals = [np.maximum(sum(parts), 5e-324) for parts in by_phase]
        return {
            kind: self._merging.each_summed(
                [w * (p / t) for w, p, t in zip(weights, parts, totals, strict=True)]
            )
            for kind, parts in fine._kinds.items()
        }

    def _phase_batches(self, phase: int) -> tuple[Array, Mapping[str, Array]]:
        values, kinds = self.unmerged._phase_batches(phase)
        summed = {kind: self._merging.summed(phase, part) for kind, part in kinds.items()}
        return self._merging.summed(phase, values), summed

    @cached_property
    def _lineage(self) -> Lineage:
        """A lineage remembers its stage within a class, so lives follow the unmerged chain."""
        return self.unmerged._lineage

    @property
    def _lineage_places(self) -> Places:
        fine, nodes = self._lineage.flow, self._merging.nodes
        return Places(self.names, nodes[fine.tails], nodes[fine.heads])

    @property
    def _arcs(self) -> Sequence[Mask]:
        return self._any(self.unmerged._arcs)

    def _rates(self, phase: int) -> Array:
        raise OptionError(
            "A class of stages has no single rate or sensitivity: see the unmerged result."
        )

    def _vectors(self, phase: int) -> tuple[Array, Array]:
        return self._merging.vectors(phase, *self.unmerged._vectors(phase))

    def _growth_text(self) -> str:
        return self.unmerged._growth_text()

    def _warnings(self) -> tuple[str, ...]:
        return self.unmerged._warnings()

    def _facts(self) -> dict[str, Any]:
        facts = self.unmerged._facts()
        facts.pop("life_expectancy", None)
        return {**facts, "classes": dict(self.classes)}

    def _about(self) -> str:
        many = count(max(map(len, self.names.stages)), "class", "classes")
        named = (f"{n} ({stages})" for n, stages in self.classes.items() if ".." not in n)
        contents = f": {text}" if (text := listing(named, 20)) else ""
        return f"{self.unmerged._about()} Merged into {many}{contents}."

    def _rate_lines(self) -> Iterator[str]:
        return self.unmerged._rate_lines()

    def _model_notes(self) -> Iterator[str]:
        yield from self.unmerged._model_notes()
        yield (
            "Movement within a class counts as its self-loop, so these loops depend on the classes."
        )

    def __repr__(self) -> str:
        return f"<Merged: {listing(self.names.stages[0])}>"
