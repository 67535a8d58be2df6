"""The options that several commands share, and the library calls that they stand for."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from ..analysis.analyse import analyse
from ..analysis.deterministic import Analysis
from ..analysis.result import Result
from ..drawing.options import CHOICES, ChartOptions
from ..errors import OptionError, warn
from ..loops.methods import AUTOMATIC
from ..loops.options import DEFAULTS
from ..models import BaseModel, as_model
from ..reading import read, read_all
from ..reading.options import LABELS as LABELLED_SIDES
from ..wording import listing
from .session import progress

Flags = dict[str, Any]
_FORMAT_OF = {".json": "json", ".jsonl": "jsonl", ".csv": "csv", ".md": "markdown", ".tex": "latex"}

_NOT_TEXT = {".xlsx", ".xls", ".ods", ".docx", ".rds", ".rdata", ".pdf", ".png", ".svg", ".html"}


class Numbers(click.ParamType):  # type: ignore[type-arg]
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


class Group:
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
    groups: tuple[Group, ...] = ()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        grouped = {option for group in self.groups for option in group.options}
        ungrouped = [
            param
            for param in self.get_params(ctx)
            if isinstance(param, click.Option) and param not in grouped
        ]
        for title, params in [("Options", ungrouped), *((g.title, g.options) for g in self.groups)]:
            with formatter.section(title):
                formatter.write_dl([row for param in params if (row := param.get_help_record(ctx))])


def command(*groups: Group, name: str | None = None) -> Callable[[Callable[..., Any]], Command]:
    def decorate(function: Callable[..., Any]) -> Command:
        made = click.command(name, cls=Command, no_args_is_help=True)(function)
        made.groups = groups
        made.params += [click.Argument(["sources"], nargs=-1, metavar="SOURCE...")]
        made.params += [option for group in groups for option in group.options]
        return made

    return decorate


def _option(names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), help=help, **settings)


def _flag(names: str, help: str) -> click.Option:
    return _option(names, help, is_flag=True)


def _many(names: str, metavar: str, help: str) -> click.Option:
    return _option(names, help, multiple=True, metavar=metavar)


def _named(names: str, metavar: str, help: str) -> click.Option:
    def parse(ctx: click.Context, param: click.Parameter, texts: Sequence[str]) -> Any:
        return by_name(texts, names, metavar) or None

    return _option(names, help, multiple=True, metavar=metavar, callback=parse)


def by_name(texts: Sequence[str], flag: str, form: str) -> dict[str, list[str]]:
    """Repeats of one name add up."""
    found: dict[str, list[str]] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise OptionError(f"Write {flag} as {form}, not {text!r}.")
        found.setdefault(name, []).append(value)
    return found


FILES = Group(
    "Reading files",
    _many("--select", "WHICH", "Keep a position from 1, a name, or COLUMN=VALUE. Can be repeated."),
    _flag("--transpose", 'Read rows as "from".'),
    _option("--sheet", "One sheet of a workbook, by name or position.", metavar="NAME"),
    _option("--range", "The cells that hold the matrix, such as B4:F8.", metavar="CELLS"),
    _option("--column", "The column of a table that holds the rates or matrices.", metavar="NAME"),
    _option(
        "--labels",
        "Which sides have labels, if that is unclear.",
        type=click.Choice(LABELLED_SIDES),
    ),
    _option("--decimal", "The decimal mark, if that is unclear.", type=click.Choice([".", ","])),
    _option("--delimiter", "One character, tab or space.", metavar="MARK"),
    _option("--encoding", "Such as cp1250, for text that is not UTF-8 or UTF-16.", metavar="NAME"),
    _flag("--na-as-zero", "Read NA as 0, not as a missing value."),
    _flag("--negative-as-zero", "Read negative entries, such as a rounded -0.001, as 0."),
)
ABOUT = Group(
    "About the model",
    _option(
        "--by", "A model for each value, such as site: matrices are averaged.", metavar="COLUMNS"
    ),
    _option(
        "--step", "The length of a time step or whole cycle, such as '5 years'.", metavar="TIME"
    ),
    _flag("--next-generation", "It is a disease's next-generation matrix: call λ R₀."),
)
PARTS = Group(
    "Parts in separate files",
    _many("--survival", "FILE", "The survival matrix (U)."),
    _many("--fecundity", "FILE", "The sexual reproduction matrix (F)."),
    _many("--clonal", "FILE", "The clonal reproduction matrix (C)."),
)
SEVERAL = Group(
    "Several matrices",
    _flag("--periodic", "They are the phases of a cycle, in order of application."),
    _flag("--stochastic", "They are random years."),
    _flag("--mean", "Use their mean."),
    _option(
        "--probabilities", "The chance of each, such as 0.1,0.9.  [default: equal]", type=Numbers()
    ),
    _option("--environment", "A Markov matrix of chances: column = this year.", metavar="FILE"),
    _option("--sequence", "Observed years, by name, such as good,bad,bad.", metavar="NAMES"),
    _option("--year", "With --periodic --stochastic: the column of years.", metavar="COLUMN"),
    _named("--merge-phases", "NAME=PHASES", "Multiply phases into a season, as in 'wet=1..6'."),
)
EACH = Group(
    "Several matrices in each file",
    _flag("--periodic", "Each file holds the phases of one cycle."),
    _flag("--mean", "Use the mean of each file's matrices."),
)
GROUPS = Group(
    "Groups of loops",
    _option("--groups", "Sum the loops by this.", type=click.Choice(["type", "kind", "duration"])),
    _named("--group", "NAME=PLACE", "Sum the loops through a stage, arc or run. Repeats add up."),
)
LIVES = Group(
    "Lives",
    _option(
        "--lives",
        "Weigh whole lives, from birth to reproduction.",
        type=click.Choice(["age", "route", "groups"]),
    ),
)
MERGE = Group(
    "Classes of stages",
    _many("--merge", "N|NAME=STAGES", "Merge stages into N classes, or as in 'small=1..30'."),
)
SETTINGS = _many("--set settings", "NAME=VALUE", "Give a parameter of a model file another value.")
RUN = Group(
    "Analysis",
    SETTINGS,
    _option(
        "--component", "Where separate parts tie for λ: a stage of the one to use.", metavar="STAGE"
    ),
    _option(
        "--steps",
        "Years to simulate.  [default: 1000000; 100000 above 16 stages]",
        type=float,
        metavar="N",
    ),
    _option("--seed", "For the random years.  [default: 0]", type=click.IntRange(0), metavar="N"),
)
LOOPS = Group(
    "Loops",
    _option(
        "--method",
        "How to split the flow into loops.  [default: canonical]",
        type=click.Choice(AUTOMATIC),
    ),
    _flag("--bounds", "Add each loop's least and greatest value over all valid splits."),
    _many(
        "--loop loops",
        "STAGES",
        "Solve for your own loops, such as 'seed > plant'. Repeat for each.",
    ),
    _many("--tree", "ARC", "An arc of the spanning tree, such as 'seed > plant'. Repeat for each."),
    _option(
        "--max-cycles",
        f"List every loop up to this many.  [default: {DEFAULTS.max_cycles}]",
        type=int,
    ),
    _option(
        "--threshold",
        f"Beyond that, list loops down to this value.  [default: {DEFAULTS.threshold}]",
        type=float,
    ),
    _option(
        "--max-loops", f"The most loops to search for.  [default: {DEFAULTS.max_loops}]", type=int
    ),
    _option(
        "--max-work",
        f"The search's budget, in millions of steps.  [default: {DEFAULTS.max_work}]",
        type=float,
    ),
)
PICTURE = Group(
    "Diagram",
    _option(
        "--layout",
        "By default a row; columns for a periodic model.",
        type=click.Choice(CHOICES["layout"]),
    ),
    _option(
        "--label",
        "What to write on the arcs.  [default: elasticity]",
        type=click.Choice(CHOICES["label"]),
    ),
    _option("--theme", "colour (the default) or grey.", metavar="NAME"),
    _option(
        "--order",
        "The stages in the order to draw them, such as 'seed,small,large'.",
        metavar="STAGES",
    ),
    _many("--highlight", "N|STAGES", "Colour the N largest loops, or one such as 'seed > plant'."),
    _option(
        "--loop-sheet",
        "A small diagram for each of the N largest loops.",
        type=click.IntRange(1),
        metavar="N",
    ),
    _flag("--totals", "Show the elasticity into and out of each stage."),
    _option("--cutoff", "Hide arcs below this elasticity, such as 0.01; 0 shows all.", type=float),
    _option("--title", "In place of the model's; '' for none."),
    _flag("--no-legend", "Leave out the legend."),
    _option("--font", "Such as Arial. It must be installed.", metavar="NAME"),
)
CHART = Group("Chart", *(o for o in PICTURE.options if o.name in ChartOptions.__dataclass_fields__))
READING = (FILES, PARTS, ABOUT)
MODEL = (SEVERAL, *READING)
PATHWAYS = (GROUPS, LIVES, MERGE)


def output_options(*formats: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    choose = click.option(
        "--format",
        type=click.Choice(formats),
        help=f"By default {formats[0]}, or what the ending of --output suggests.",
    )
    write = click.option(
        "-o", "--output", metavar="FILE", callback=_text_file, help="Write here, not to the screen."
    )
    return lambda function: choose(write(function))


def _text_file(ctx: click.Context, param: click.Parameter, name: str | None) -> str | None:
    if (ending := Path(name or "").suffix.lower()) in _NOT_TEXT:
        raise click.BadParameter(
            f"The output is text, which a {ending} file is not. Use .csv, which Excel and R open, "
            "or .txt; pictures come from draw, --diagram and --plot, and pages from report."
        )
    return name


def top_option(help: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option("--top", type=click.IntRange(0), metavar="N", help=help)


def chosen_format(flags: Flags) -> str:
    params = click.get_current_context().command.params
    choices = next(
        p.type.choices for p in params if isinstance(p.type, click.Choice) and p.name == "format"
    )
    suggested = _FORMAT_OF.get(Path(flags["output"] or "").suffix.lower())
    if suggested == "json" and "jsonl" in choices:
        suggested = "jsonl"
    if suggested and suggested not in choices and not flags["format"]:
        raise OptionError(
            f"This command cannot write {suggested}, as the name '{flags['output']}' asks. Its "
            f"formats are {listing(choices)}."
        )
    return str(flags["format"] or suggested or choices[0])


def refuse(names: Iterable[str], use: str) -> None:
    """Options that were given, but could do nothing."""
    params = click.get_current_context().command.params
    if idle := [param.opts[-1] for param in params if param.name in set(names)]:
        raise OptionError(f"{listing(idle)} {'is' if len(idle) == 1 else 'are'} {use}.")


def given(flags: Flags, *groups: Group) -> Flags:
    return {key: value for group in groups for key, value in group(flags).items()}


def classes(flags: Flags) -> Any:
    texts = flags.get("merge", ())
    if len(texts) == 1 and texts[0].strip().isdecimal():
        return int(texts[0])
    return by_name(texts, "--merge", "one number or NAME=STAGES") or None


def merged(result: Analysis, flags: Flags) -> Result:
    return result if (wanted := classes(flags)) is None else result.merge(wanted)


def reading(flags: Flags) -> Flags:
    return {**given(flags, *READING), "progress": progress()}


def model_of(flags: Flags) -> BaseModel:
    several = SEVERAL(flags)
    if "sequence" in several:
        several["sequence"] = [name.strip() for name in several["sequence"].split(",")]
    seasons = several.pop("merge_phases", None)
    model = with_settings(read(list(flags["sources"]), **several, **reading(flags)), flags)
    return model.merge_phases(seasons) if seasons else model


def models_of(flags: Flags) -> list[BaseModel]:
    """For the commands that set several side by side."""
    if each := EACH(flags):
        models: list[Any] = [read(source, **each, **reading(flags)) for source in flags["sources"]]
    else:
        models = read_all(list(flags["sources"]), **reading(flags))
        for model in models:
            warn(*(f"In {model.title}: {text}" for text in getattr(model, "warnings", ())))
    return [with_settings(model, flags) for model in models]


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


def picture(flags: Flags) -> Flags:
    options = PICTURE(flags)
    if wanted := options.get("highlight"):
        options["highlight"] = (
            int(wanted[0]) if len(wanted) == 1 and wanted[0].isdecimal() else wanted
        )
    if options.pop("no_legend", False):
        options["legend"] = False
    if "loop_sheet" in options:
        options["sheet"] = options.pop("loop_sheet")
    return options
