"""How λ responds to the underlying vital rates, as users hold it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...models import BaseModel
from ...values.types import Array
from ..result import Result


class VitalRate(NamedTuple):
    """One kind of vital rate, summed over all stages and phases.

    Attributes
    ----------
    sensitivity, elasticity : float
        Of λ, when every rate of this kind changes by the same amount, or in the same proportion.
    by_stage : dict
        The "sensitivity" and "elasticity" of the rates out of each stage, by its name; with
        seasons, by "phase:stage".
    """

    sensitivity: float
    elasticity: float
    by_stage: Mapping[str, Mapping[str, float]]


@dataclass(frozen=True, eq=False, repr=False)
class VitalRates(Result, Mapping[str, VitalRate]):
    """A `VitalRate` for "survival", "growth", "shrinkage", "fecundity" and "clonal".

    A model with dormant stages also has "dormancy", for moves into and out of them, and one with
    patches has "movement".

    Attributes
    ----------
    rates : mapping of str to VitalRate
        The same, as a plain mapping.
    model : BaseModel
        Whose rates they are.
    """

    rates: Mapping[str, VitalRate]
    model: BaseModel

    def __getitem__(self, name: str) -> VitalRate:
        return self.rates[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.rates)

    def __len__(self) -> int:
        return len(self.rates)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.model.provenance.inputs

    def __repr__(self) -> str:
        return f"<VitalRates: {', '.join(self)}>"


def vital_rates_from(model: BaseModel, by_node: Mapping[str, Array]) -> VitalRates:
    """Each array has a row of sensitivities and a row of elasticities."""
    stages = list(map(model.names.node, model.names.nodes))
    rates = {}
    for name, values in by_node.items():
        rows = zip(stages, *(values + 0.0).tolist(), strict=True)
        by_stage = {stage: {"sensitivity": s, "elasticity": e} for stage, s, e in rows}
        sensitivity, elasticity = values.sum(axis=1).tolist()
        rates[name] = VitalRate(sensitivity, elasticity, by_stage)
    return VitalRates(rates, model)
