"""The charts of contributions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...document.blocks import shown
from ...drawing.options import ChartOptions
from ...errors import OptionError
from ...text.lists import quoted
from ...text.option_names import option
from .. import views
from ..intervals.sampling import interval_name
from ..views import or_default
from .populations import INTERACTION
from .result import Attribution, Contrast, Contribution, Contributions
from .views import OPEN_ENDED, TOP, quantity_of, sections_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@views.chart.register(Attribution)
def _chart(contrast: Attribution, top: int | None, look: ChartOptions) -> "Figure":
    return _bars([contrast], None, top, "sampling interval", look)


@views.chart.register(Contributions)
def _chart_of_all(
    result: Contributions, top: int | None, look: ChartOptions, show: str | None
) -> "Figure":
    if show in ("variance", "effects"):
        main = [c for key, own in result.effects.items() if key != INTERACTION for c in own]
        if not (parts := main if show == "effects" else list(filter(None, [result.variance]))):
            raise OptionError(
                f"The variance needs {option('against_mean', True)}, and effects also a full table "
                f"of two columns in {option('by')}."
            )
        return _bars(parts, None, top, interval_name(result.level), look)
    return _bars(result.contrasts, show, top, interval_name(result.level), look)


def _bars(
    contrasts: Sequence[Attribution],
    show: str | None,
    top: int | None,
    key: str,
    look: ChartOptions,
) -> "Figure":
    from ...drawing import charts

    first, sections = contrasts[0], sections_of(contrasts[0])
    if (what := show or next(iter(sections))) not in sections:
        choices = quoted(sections, last="or")
        raise OptionError(f"Give {option('show')} one of {choices}, not {what!r}.")
    found = [{row.name: row for row in sections_of(c).get(what, ())} for c in contrasts]
    names, has_rest = list(dict.fromkeys(name for rows in found for name in rows)), False
    if what in OPEN_ENDED:
        names.sort(key=lambda n: -max(abs(rows[n].contribution) for rows in found if n in rows))
        top = or_default(top, TOP)
        names, has_rest = names[:top], len(names) > top or any(c.unlisted for c in contrasts)
    panels = {}
    for contrast, rows in zip(contrasts, found, strict=True):
        kept = (rows.get(name, Contribution(name, 0.0)) for name in names)
        bars = [
            charts.Bar(
                shown(row.name, None), row.contribution, row.interval, row.standard_error or 0
            )
            for row in kept
        ]
        if has_rest:
            rest = contrast.total.contribution - sum(bar.value for bar in bars)
            bars.append(charts.Bar(f"all other {what}", rest))
        panels[contrast.total.name] = bars
    if not isinstance(first, Contrast):
        return charts.signed_chart(
            panels, "", key, look, f"Part of the variance of {quantity_of(first)}"
        )
    if first.means is not None and len(contrasts) == 1:
        panels = _means_and_variation(first, [found[0][name] for name in names], has_rest, what)
    title = f"{first.name if len(contrasts) == 1 else 'Each'} against {first.reference_name}"
    label = f"Contribution to the difference in {quantity_of(first)}"
    return charts.signed_chart(panels, title, key, look, label)


def _means_and_variation(
    contrast: Contrast, rows: Sequence[Contribution], has_rest: bool, what: str
) -> dict[str, list[Any]]:
    from ...drawing.charts import Bar

    panels = {}
    for part in ("means", "variation"):
        errors = (row.standard_error or 0 if part == "variation" else 0 for row in rows)
        bars = [
            Bar(shown(r.name, None), getattr(r, part), None, e)
            for r, e in zip(rows, errors, strict=True)
        ]
        rest = Bar(f"all other {what}", getattr(contrast, part) - sum(bar.value for bar in bars))
        panels[part] = [*bars, rest] if has_rest else bars
    return panels
