"""The table, JSON and chart of groups."""

from typing import TYPE_CHECKING, Any

from ...document.blocks import Block, estimate
from ...document.document import Table
from ...document.tables import bound_columns, column, largest_and_rest, table_of
from ...drawing.options import ChartOptions
from ...loops.groups import Group
from ...text.lists import count
from ...text.numbers import share, two_decimals
from .. import views
from ..views import or_default
from .groups import Groups

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HEADINGS = {"rule": "Group", "route": "Loops", "named": "Loops through"}
_OPEN_ENDED = ("duration", "rule")


def group_heading(by: str) -> str:
    return _HEADINGS.get(by, by.title())


def top_of_groups(by: str, top: int | None) -> int | None:
    """The types, the kinds and the user's own groups are a short fixed list, which is never cut."""
    return top if by in _OPEN_ENDED else None


def _title(groups: Groups) -> str:
    how = "exact" if groups.exact else "estimated, ± the simulation error"
    return f"All loops, summed by {'group' if groups.by == 'named' else groups.by} ({how})"


def _rows(groups: Groups, top: int | None) -> list[Group]:
    top = top_of_groups(groups.by, top)
    rows, rest = largest_and_rest(groups.rows, lambda group: abs(group.elasticity), top)
    if rest:
        # Errors that are summed can only overstate the error of the sum.
        total, error = sum(g.elasticity for g in rest), sum(g.standard_error for g in rest)
        rows.append(Group(count(len(rest), "smaller group"), total, error, None))
    return rows


@views.table.register(Groups)
def _table(groups: Groups, top: int | None) -> Table:
    rows = _rows(groups, top)
    shares = (estimate(row.elasticity, row.standard_error) for row in rows)
    columns = [
        column("group", group_heading(groups.by), (row.name for row in rows)),
        column("elasticity", "Loop elasticity", shares, share),
    ]
    if not groups.exact:
        columns.append(column("standard_error", "", (row.standard_error for row in rows), share))
    if any(group.bounds for group in groups.rows):
        columns += bound_columns([row.bounds for row in rows])
    if groups.overlap:
        wholes = (groups.through.get(str(row.name)) for row in rows)
        columns.append(column("through", "All loops through", wholes, share))
    if groups.arc_elasticity:
        sums = (groups.arc_elasticity.get(str(row.name)) for row in rows)
        columns.append(column("arc_elasticity", "Summed arcs", sums, share))
    if groups.exposure:
        exposures = (groups.exposure.get(row.name) for row in rows)
        columns.append(column("exposure", "Exposure", exposures, two_decimals))
    return table_of(columns, f"{_title(groups)}:")


@views.blocks.register(Groups)
def _blocks(groups: Groups, top: int | None) -> list[Block]:
    return [_table(groups, or_default(top)), *groups.notes]


@views.json.register(Groups)
def _json(groups: Groups, top: int | None) -> dict[str, Any]:
    rows = [group._asdict() for group in _rows(groups, top)]
    content = {"by": groups.by, "exact": groups.exact, "groups": rows, "notes": list(groups.notes)}
    for row in rows if groups.model and groups.model.has_random_years else ():
        row["exposure"] = groups.exposure.get(row["name"])
    if groups.by == "type":
        content["shrinkage"] = [{"arc": arc, "elasticity": e} for arc, e in groups.shrinkage[:top]]
    if groups.by == "named":
        content["overlap"] = groups.overlap
        for row in rows:
            row["through"] = groups.through.get(row["name"])
            row["arc_elasticity"] = groups.arc_elasticity.get(row["name"])
    return content


@views.chart.register(Groups)
def _chart(groups: Groups, top: int | None, look: ChartOptions) -> "Figure":
    from ...drawing import charts

    rows = _rows(groups, or_default(top))
    bars = [charts.Bar(str(g.name), g.elasticity, g.bounds, g.standard_error) for g in rows]
    return charts.bar_chart(bars, _title(groups), look)
