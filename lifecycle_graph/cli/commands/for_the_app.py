"""What only the app asks for. Each prints JSON, or a model file."""

from contextlib import suppress
from typing import Any

import click

from ...analysis.report.live_data import live_data, phase_names
from ...analysis.report.page import quick_view, whole_view
from ...document.html import to_html
from ...document.json import to_json
from ...errors import LifeCycleError, OptionError, quietly
from ...models import StochasticModel
from ...models.base import changed, figure_title
from ...models.stochastic import environment_fields
from ...reading import examples
from ...reading.formats.recognition import entries_in
from ...reading.gathering import content, gather
from ...reading.options import read_options
from .. import arguments
from ..flag_kinds import Flags, NumberList, command
from ..flags import CENSUS, FILES, GROUPS, LIFE_TABLE, LIVES, MODEL, PICTURE, RUN, SAMPLING

_MOST_STAGES_TO_EDIT = 40


@click.command()
def describe() -> None:
    """The examples, and the options from which the app makes its forms."""
    groups = {
        group.title: [
            {
                "flag": option.opts[-1],
                "help": option.help,
                "takes": option.metavar or ("" if option.is_flag else "TEXT"),
                "choices": list(getattr(option.type, "choices", ())),
                "repeats": option.multiple,
            }
            for option in group.options
        ]
        for group in (*MODEL, GROUPS, LIVES, PICTURE, RUN, SAMPLING)
    }
    click.echo(to_json({"examples": examples(), "groups": groups}))


@command(*MODEL, usual="")
def inspect(**flags: Any) -> None:
    """What the files hold; then, on a second line, the model, unless that needs a choice."""
    click.echo(to_json(_contents(flags)))
    model = arguments.model_of(flags)
    names = model.names
    found = {
        "text": model.to_toml(),
        "about": [f"Read: {model.origin}"] * bool(model.origin),
        "tables": to_html(model.document().blocks)
        if len(names.nodes) <= _MOST_STAGES_TO_EDIT
        else "",
        "phases": phase_names(names),
        "live": live_data(changed(model, title=figure_title(model)), _MOST_STAGES_TO_EDIT),
    }
    click.echo(to_json(found))


def _contents(flags: Flags) -> dict[str, Any]:
    """The matrices to choose from, and the columns of any census."""
    plain = {key: value for key, value in FILES(flags).items() if key != "select"}
    field = CENSUS(flags) or LIFE_TABLE(flags)
    found: dict[str, Any] = {"matrices": [], "columns": []}
    # Whatever is wrong is said when the model is read.
    with quietly():
        for source in flags["sources"]:
            with suppress(LifeCycleError):
                entries = entries_in(content(source), source, read_options(plain), set())
                found["columns"] += [name for entry in entries for name in entry.headings]
        with suppress(LifeCycleError):
            numbered = [] if field else gather(list(flags["sources"]), read_options(plain))[0]
            found["matrices"] = [[n, entry.name] for n, entry in numbered if not entry.reason]
    return found


@command(GROUPS, LIVES, *MODEL, RUN, usual="")
@click.option("--quick", type=click.Choice(["elasticity", "rate"]))
def view(quick: str | None, **flags: Any) -> None:
    """The parts of the page; with --quick, only those that must keep up with an edit."""
    result, wanted = arguments.result_of(flags), arguments.given(flags, GROUPS, LIVES)
    click.echo(to_json(quick_view(result, quick) if quick else whole_view(result, wanted)))


@command(*MODEL, usual="")
@click.option("--theta", type=float, default=1)
@click.option("--chances", type=NumberList())
def vary(theta: float, chances: list[float] | None, **flags: Any) -> None:
    """The model file of random years with less variation, or other chances."""
    model = arguments.model_of(flags)
    if not isinstance(model, StochasticModel):
        raise OptionError("Only random years have a variability and chances.")
    if chances:
        model = changed(model, **environment_fields(model.year_names, chances, None, None))
    click.echo(model.with_variability(theta).to_toml())
