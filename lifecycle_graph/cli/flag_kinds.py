"""Kinds of option, and commands whose options come in groups."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from ..errors import OptionError

Flags = dict[str, Any]

_SHOWS_ALL = "lifecycle_graph.help_all"


class NumberList(click.ParamType):  # type: ignore[type-arg]
    """ "0.1,0.9", or "FIRST:LAST:COUNT" for even steps."""

    name = "numbers"

    def convert(self, value: Any, param: Any, ctx: Any) -> list[float]:
        try:
            if ":" not in value:
                parts = (part.partition("/") for part in value.replace(",", " ").split())
                return [float(top) / float(bottom or 1) for top, _, bottom in parts]
            first, last, many = [*value.split(":"), "11"][:3]
            if not 2 <= int(many) <= 10_000:
                raise ValueError
            step = (float(last) - float(first)) / (int(many) - 1)
            return [float(f"{float(first) + step * index:.12g}") for index in range(int(many))]
        except (ValueError, ZeroDivisionError):
            self.fail(
                f"{value!r} is not a list such as 0.1,0.9 or a range such as 0:1:11.", param, ctx
            )


class NumbersOrNamed(NumberList):
    """Also "wet=0.1,dry=0.9"."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        if "=" not in value:
            return super().convert(value, param, ctx)
        pairs = re.findall(r"(.+?)=\s*([\d./eE+-]+)\s*(?:,|$)", value)
        numbers = super().convert(",".join(number for _, number in pairs), param, ctx)
        named = dict(zip((name.strip() for name, _ in pairs), numbers, strict=True))
        if len(named) < len(pairs) or not pairs or not value.strip().endswith(pairs[-1][1]):
            self.fail(
                f"{value!r} is not a list such as wet=0.1,dry=0.9, with each name once.", param, ctx
            )
        return named


class FlagGroup:
    """Options that belong together: a section of --help, and a set of keyword arguments."""

    def __init__(self, title: str, *options: click.Option) -> None:
        self.title, self.options = title, options

    def __call__(self, flags: Flags) -> Flags:
        """Those that the user gave."""
        pairs = ((option.name or "", flags.get(option.name or "")) for option in self.options)
        return {
            key: value
            for key, value in pairs
            if value is not None and value is not False and value != ()
        }


class Command(click.Command):
    """Its --help shows the options that most people need, and its --help-all every one."""

    groups: tuple[FlagGroup, ...] = ()
    usual: Sequence[str] = ()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        grouped = {option for group in self.groups for option in group.options}
        sections = [("Options", [o for o in options if o not in grouped])]
        sections += [(group.title, list(group.options)) for group in self.groups]
        if not ctx.meta.get(_SHOWS_ALL):
            by_flag = {flag: option for option in options for flag in option.opts}
            sections = [("Options", [by_flag[flag] for flag in (*self.usual, "--help-all")])]
        for title, params in sections:
            with formatter.section(title):
                formatter.write_dl([row for param in params if (row := param.get_help_record(ctx))])


def _help_all(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        ctx.meta[_SHOWS_ALL] = True
        click.echo(ctx.get_help())
        ctx.exit()


def command(
    *groups: FlagGroup, usual: str, name: str | None = None
) -> Callable[[Callable[..., Any]], Command]:
    def decorate(function: Callable[..., Any]) -> Command:
        made = click.command(name, cls=Command, no_args_is_help=True)(function)
        made.groups, made.usual = groups, usual.split()
        made.params.append(
            valued(
                "--help-all",
                "Show every option.",
                is_flag=True,
                is_eager=True,
                expose_value=False,
                callback=_help_all,
            )
        )
        made.params += [click.Argument(["sources"], nargs=-1, metavar="SOURCE...")]
        made.params += [option for group in groups for option in group.options]
        return made

    return decorate


def valued(names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), help=help, **settings)


def switch(names: str, help: str) -> click.Option:
    return valued(names, help, is_flag=True)


def repeated(names: str, metavar: str, help: str) -> click.Option:
    return valued(names, help, multiple=True, metavar=metavar)


def named(names: str, metavar: str, help: str) -> click.Option:
    def parse(ctx: click.Context, param: click.Parameter, texts: Sequence[str]) -> Any:
        return by_name(texts, names, metavar) or None

    return valued(names, help, multiple=True, metavar=metavar, callback=parse)


def by_name(texts: Sequence[str], flag: str, form: str) -> dict[str, list[str]]:
    """Repeats of one name add up."""
    found: dict[str, list[str]] = {}
    for text in texts:
        # The = of a name such as ">=10 cm" divides nothing.
        name, value = (part.strip() for part in [*re.split("(?<![<>])=", text, maxsplit=1), ""][:2])
        if not name or not value:
            raise OptionError(f"Write {flag} as {form}, not {text!r}.")
        found.setdefault(name, []).append(value)
    return found
