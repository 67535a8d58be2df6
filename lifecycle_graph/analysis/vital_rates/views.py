"""The table, JSON and chart of the underlying vital rates."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...document.blocks import Block
from ...document.document import Table
from ...document.tables import column, largest_and_rest, table_of
from ...drawing.options import ChartOptions
from ...text.numbers import number
from .. import views
from ..views import or_default
from .result import VitalRates

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@views.table.register(VitalRates)
def _table(rates: VitalRates, top: int | None) -> Table:
    columns = [
        column("vital_rate", "Vital rate", rates),
        column("sensitivity", "Sensitivity", (r.sensitivity for r in rates.values()), number),
        column("elasticity", "Elasticity", (r.elasticity for r in rates.values()), number),
    ]
    return table_of(columns, "Underlying vital rates, summed over all stages:")


def _by_stage(rates: VitalRates, top: int) -> Table:
    def size(stage: str) -> float:
        return sum(abs(rate.by_stage[stage]["elasticity"]) for rate in rates.values())

    every = list(rates["survival"].by_stage)
    stages, rest = largest_and_rest(every, size, top)
    columns = [column("stage", "Stage", stages)]
    for name, rate in rates.items():
        if any(cells["elasticity"] for cells in rate.by_stage.values()):
            cells = (rate.by_stage[stage]["elasticity"] for stage in stages)
            columns.append(column(name, name.capitalize(), cells, number))
    which = f"the {len(stages)} leading stages of {len(every):,}" if rest else "each stage"
    return table_of(columns, f"Their elasticities in {which}:")


@views.blocks.register(VitalRates)
def _blocks(rates: VitalRates, top: int | None) -> Iterator[Block]:
    yield from (_table(rates, top), _by_stage(rates, or_default(top)))
    each = " in each phase" if rates.model.names.periodic else ""
    yield (
        "Parents are taken to survive before they breed, so the elasticities of survival sum to "
        f"1{each} if every stage has some, and all of them sum to more. Those who grow or shrink "
        "would otherwise have stayed, so their elasticities can be negative."
    )


@views.json.register(VitalRates)
def _json(rates: VitalRates, top: int | None) -> dict[str, Any]:
    return {name: rate._asdict() for name, rate in rates.items()}


@views.chart.register(VitalRates)
def _chart(rates: VitalRates, top: int | None, look: ChartOptions) -> "Figure":
    from ...drawing import charts

    bars = [charts.Bar(name, rate.elasticity) for name, rate in rates.items()]
    return charts.signed_chart({"": bars}, "Underlying vital rates", "", look, "Elasticity")
