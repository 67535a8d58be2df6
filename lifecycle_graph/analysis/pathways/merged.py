"""A result on classes of stages."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...elasticity.merged import MergedElasticities
from ...text.lists import listing
from ...values.immutable import ReadOnlyDict
from ..growth.flow_result import FlowResult


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Merged(FlowResult):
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

    solution: MergedElasticities
    unmerged: FlowResult
    growth_rate: float
    log_growth_rate: float
    generation_time: float | None

    @property
    def classes(self) -> Mapping[str, str]:
        """The stages in each class, by its name."""
        return ReadOnlyDict(self.solution.merging.contents())

    def __repr__(self) -> str:
        return f"<Merged: {listing(self.names.stages[0])}>"
