"""Options that many functions share, spelled out in each one's signature and docstring.

A set of options is a dataclass, which holds the defaults and the descriptions, and a `TypedDict`
of the same keys, which editors and type checkers read.
"""

import dataclasses
import functools
import inspect
import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar, cast

from ..errors import OptionError
from ..text.lists import quoted
from ..text.option_names import option

Function = TypeVar("Function", bound=Callable[..., Any])

_PLACEHOLDER = re.compile(r"(?m)^( *)\*\*options$")
_ONLY_COUNTS = {"top", "seed", "draws", "jobs", "decimals", "digits"}
_COUNTS = {
    *_ONLY_COUNTS,
    "steps",
    "sheet",
    "highlight",
    "select",
    "component",
    "start",
    "thetas",
    "max_cycles",
    "max_loops",
}
_HEADING = "Parameters\n----------\n"


def whole_counts(function: Function) -> Function:
    """Take 2.0 for a count or a seed, which is how R's numbers arrive."""
    names = list(inspect.signature(function).parameters)
    positions = [index for index, name in enumerate(names) if name in _COUNTS]
    if _COUNTS.isdisjoint(names):
        return function

    @functools.wraps(function)
    def converting(*arguments: Any, **keywords: Any) -> Any:
        listed = list(arguments)
        for index in positions:
            if index < len(listed):
                listed[index] = _whole(names[index], listed[index])
        for name in _COUNTS.intersection(keywords):
            keywords[name] = _whole(name, keywords[name])
        return function(*listed, **keywords)

    return cast(Function, converting)


def _whole(name: str, value: Any) -> Any:
    if isinstance(value, float) and not value.is_integer() and name in _ONLY_COUNTS:
        raise OptionError(f"Give {option(name)} a whole number, not {value!r}.")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def refuse_unknown(given: Iterable[str], known: Collection[str], subject: str) -> None:
    """`subject` is what the options are for, such as "loops"."""
    if unknown := set(given).difference(known):
        raise OptionError(
            f"There is no option {quoted(sorted(unknown))}. For {subject} there are "
            f"{quoted(known, 40)}."
        )


def taken_by(option_set: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given options that belong to one set."""
    return {key: value for key, value in given.items() if key in option_set.__dataclass_fields__}


def spelled_out(*option_sets: Any, without: Collection[str] = ()) -> Callable[[Function], Function]:
    """Replace a function's `**options` with these sets' fields, for `help` and for completion."""
    fields = [
        field
        for option_set in option_sets
        for field in dataclasses.fields(option_set)
        if field.name not in without
    ]
    keywords = [
        inspect.Parameter(field.name, inspect.Parameter.KEYWORD_ONLY, default=field.default)
        for field in fields
    ]
    descriptions = "".join(
        description
        for option_set in option_sets
        for description in _descriptions(option_set)
        if description.partition(" :")[0].partition(",")[0] not in without
    )

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        named = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
        vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords])
        function.__doc__ = _PLACEHOLDER.sub(
            lambda line: textwrap.indent(descriptions.rstrip(), line[1]), function.__doc__ or ""
        )
        return whole_counts(function)

    return decorate


def _descriptions(option_set: Any) -> list[str]:
    docs = (inspect.cleandoc(base.__doc__ or "") for base in option_set.__mro__[-2::-1])
    section = "".join(doc.partition(_HEADING)[2] + "\n" for doc in docs)
    return re.findall(r"(?m)^\S.*\n(?: .*\n)*", section)
