"""From flags to the library calls that they stand for."""

from collections.abc import Iterable
from typing import Any

import click

from ..analysis.growth.analyse import analyse
from ..analysis.growth.analysis import Analysis
from ..analysis.growth.flow_result import FlowResult
from ..errors import OptionError, warn
from ..models import BaseModel, as_model
from ..models.base import changed
from ..reading import read, read_all
from ..text.lists import listing
from .flag_kinds import FlagGroup, Flags, by_name
from .flags import EACH, LOOPS, PICTURE, READING, RUN, SEVERAL
from .session import progress


def refuse(names: Iterable[str], use: str) -> None:
    """Options that were given, but could do nothing."""
    params = click.get_current_context().command.params
    if idle := [param.opts[-1] for param in params if param.name in set(names)]:
        raise OptionError(f"{listing(idle)} {'is' if len(idle) == 1 else 'are'} {use}.")


def given(flags: Flags, *groups: FlagGroup) -> Flags:
    return {key: value for group in groups for key, value in group(flags).items()}


def classes(flags: Flags) -> Any:
    texts = flags.get("merge", ())
    if len(texts) == 1 and texts[0].strip().isdecimal():
        return int(texts[0])
    if texts in (("patch",), ("stage",)):
        return texts[0]
    return by_name(texts, "--merge", "one number, patch, stage or NAME=STAGES") or None


def merged(result: Analysis, flags: Flags) -> FlowResult:
    return result if (wanted := classes(flags)) is None else result.merge(wanted)


def reading(flags: Flags) -> Flags:
    return {**given(flags, *READING), "progress": progress()}


def _several(flags: Flags, group: FlagGroup) -> Flags:
    several = group(flags)
    if "sequence" in several:
        several["sequence"] = [name.strip() for name in several["sequence"].split(",")]
    return several


def model_of(flags: Flags) -> BaseModel:
    several = _several(flags, SEVERAL)
    seasons = several.pop("merge_phases", None)
    model = with_settings(read(list(flags["sources"]), **several, **reading(flags)), flags)
    return model.merge_phases(seasons) if seasons else model


def models_of(flags: Flags) -> list[BaseModel]:
    """For the commands that set several side by side."""
    if (each := _several(flags, EACH)) and "," in (flags["by"] or ""):
        models: list[Any] = _divided(flags, each)
    elif each:
        models = [read(source, **each, **reading(flags)) for source in flags["sources"]]
    else:
        models = read_all(list(flags["sources"]), **reading(flags))
        for model in models:
            warn(*(f"In {model.title}: {text}" for text in getattr(model, "warnings", ())))
    return [with_settings(model, flags) for model in models]


def dividing(flags: Flags) -> list[str]:
    """The columns of --by that tell models apart. Seasons in random years take the last two."""
    columns: list[str] = flags["by"].split(",") if flags["by"] else []
    each = EACH(flags)
    inner = 2 if {"periodic", "stochastic"} <= each.keys() and len(columns) > 2 else int(bool(each))
    return columns[: len(columns) - inner]


def _divided(flags: Flags, each: Flags) -> list[BaseModel]:
    """The last of --by gives the phases, years or patches, and the others tell models apart."""
    sources, outer = list(flags["sources"]), dividing(flags)
    inner = flags["by"].split(",")[len(outer) :]
    models = []
    for whole in read_all(sources, **{**reading(flags), "by": outer}):
        named = {key.casefold(): value for key, value in whole.metadata.items()}
        wishes = {f"{name}={named[name]}" for name in (n.strip().casefold() for n in outer)}
        columns = {wish.partition("=")[0] for wish in wishes}
        others = (
            w for w in flags["select"] if w.partition("=")[0].strip().casefold() not in columns
        )
        model = read(
            sources, **each, **{**reading(flags), "by": inner, "select": [*others, *wishes]}
        )
        models.append(changed(model, title=whole.title, metadata=whole.metadata))
    return models


def with_settings(model: Any, flags: Flags) -> BaseModel:
    values = {}
    for setting in flags.get("settings", ()):
        name, _, value = setting.partition("=")
        try:
            values[name.strip()] = float(value)
        except ValueError:
            raise OptionError(
                f"Write --set as NAME=VALUE, such as g=0.5, not {setting!r}."
            ) from None
    return as_model(model).with_parameters(values) if values else as_model(model)


def analysing(flags: Flags) -> Flags:
    options = {**RUN(flags), **LOOPS(flags), "progress": progress()}
    options.pop("settings", None)
    return options


def result_of(flags: Flags) -> Analysis:
    return analyse(model_of(flags), **analysing(flags))


def looks(flags: Flags, group: FlagGroup) -> Flags:
    """Of an option such as --at, each name has one value."""
    options = group(flags)
    for key, values in options.items():
        if isinstance(values, dict):
            if twice := [
                name for name, texts in values.items() if len(texts) > 1 and name != "loops"
            ]:
                refuse([key], f"given twice for '{twice[0]}'. Keep one")
            options[key] = {name: ",".join(texts) for name, texts in values.items()}
    return options


def picture(flags: Flags) -> Flags:
    options = looks(flags, PICTURE)
    if wanted := options.get("highlight"):
        options["highlight"] = (
            int(wanted[0]) if len(wanted) == 1 and wanted[0].isdecimal() else wanted
        )
    if options.pop("no_legend", False):
        options["legend"] = False
    if "loop_sheet" in options:
        options["sheet"] = options.pop("loop_sheet")
    return options
