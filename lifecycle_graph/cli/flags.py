"""The options that several commands share."""

import click

from ..drawing.options import CHOICES, ChartOptions
from ..loops.methods import AUTOMATIC
from ..loops.options import DEFAULTS
from ..reading.options import LABELS as LABELLED_SIDES
from ..values.options import options_in
from .flag_kinds import FlagGroup, NumberList, NumbersOrNamed, named, repeated, switch, valued

FILES = FlagGroup(
    "Reading files",
    repeated(
        "--select", "WHICH", "Keep a position from 1, a name, or COLUMN=VALUE. Can be repeated."
    ),
    switch("--transpose", 'Read rows as "from".'),
    valued("--sheet", "One sheet of a workbook, by name or position.", metavar="NAME"),
    valued("--range", "The cells that hold the matrix, such as B4:F8.", metavar="CELLS"),
    valued("--column", "The column of a table that holds the rates or matrices.", metavar="NAME"),
    valued(
        "--labels",
        "Which sides have labels, if that is unclear.",
        type=click.Choice(LABELLED_SIDES),
    ),
    valued("--decimal", "The decimal mark, if that is unclear.", type=click.Choice([".", ","])),
    valued("--delimiter", "One character, tab or space.", metavar="MARK"),
    valued("--encoding", "Such as cp1250, for text that is not UTF-8 or UTF-16.", metavar="NAME"),
    switch("--na-as-zero", "Read NA as 0, not as a missing value."),
    switch("--negative-as-zero", "Read negative entries, such as a rounded -0.001, as 0."),
)
ABOUT = FlagGroup(
    "About the model",
    valued(
        "--by", "A model for each value, such as site. Matrices are averaged.", metavar="COLUMNS"
    ),
    valued(
        "--step", "The length of a time step or whole cycle, such as '5 years'.", metavar="TIME"
    ),
    switch("--next-generation", "It is a disease's next-generation matrix: call λ R₀."),
    repeated("--dormant", "STAGES", "A dormant stage, or a run FIRST..LAST. Can be repeated."),
    named("--patch", "NAME=STAGES", "A patch of one large matrix, as in 'north=1..4'."),
)
CENSUS = FlagGroup(
    "A census",
    switch("--census", "Records of individuals from one census to the next; or a table of counts."),
    valued("--stage", "The column of stages or sizes; or the stem of H16, H17…", metavar="COLUMN"),
    valued("--id", "What identifies an individual, such as plot,tag.", metavar="COLUMNS"),
    valued("--time", "The column of years or dates.", metavar="COLUMN"),
    valued("--breaks", "The sizes at which a class begins, such as 7,14.", type=NumberList()),
    valued("--classes", "Or so many size classes of about equal numbers.", type=int, metavar="N"),
    valued("--alive-next", "The column of survival to the next census: 1 or 0.", metavar="COLUMN"),
    valued(
        "--absent",
        "What became of those who drop out.  [default: unknown]",
        type=click.Choice(["unknown", "dead", "dormant"]),
    ),
    named("--recruits", "STAGE=FORMULA", "Share new ones among parents, as in 'seedling=fruits'."),
    valued("--fate", "The column of stages a step later.", metavar="COLUMN"),
    valued("--count", "The column of how many individuals a row stands for.", metavar="COLUMN"),
    repeated("--dead", "LABEL", "A fate that means death, beside dead and died; or COLUMN=VALUE."),
    named("--offspring", "STAGE=FORMULA", "Offspring from columns, as in 'recruit=0.05*fruits'."),
    valued("--stages", "All the stages in order, such as 'seed,small,large'.", metavar="NAMES"),
)
LIFE_TABLE = FlagGroup(
    "A life table",
    switch("--life-table", "A row for each age, with survival and births."),
    valued("--age", "The column of ages, unless it has a usual name.", metavar="COLUMN"),
    valued("--survivorship", "That of survivorship or numbers alive.", metavar="COLUMN"),
    valued("--yearly-survival", "Or that of survival to the next age.", metavar="COLUMN"),
    valued("--births", "That of births per individual.", metavar="COLUMN"),
    valued(
        "--timing",
        "Count before or after breeding.  [default: post]",
        type=click.Choice(["pre", "post"]),
    ),
)
PARTS = FlagGroup(
    "Parts in separate files",
    repeated("--survival", "FILE", "The survival matrix (U)."),
    repeated("--fecundity", "FILE", "The sexual reproduction matrix (F)."),
    repeated("--clonal", "FILE", "The clonal reproduction matrix (C)."),
)
_YEARS = (
    valued(
        "--probabilities",
        "The chance of each: 0.1,0.9 or wet=0.1,dry=0.9.  [default: equal]",
        type=NumbersOrNamed(),
    ),
    valued("--environment", "A Markov matrix of chances: column = this year.", metavar="FILE"),
    valued("--sequence", "Observed years, by name, such as good,bad,bad.", metavar="NAMES"),
    valued("--year", "With --periodic --stochastic: the column of years.", metavar="COLUMN"),
)
_PATCHES = (
    switch("--patches", "They are patches, joined by --movement."),
    valued("--movement", "The chances of moving between patches: column = from.", metavar="FILE"),
    repeated("--movers", "STAGES", "The stages that move.  [default: all]"),
)
SEVERAL = FlagGroup(
    "Several matrices",
    switch("--periodic", "They are the phases of a cycle, in order of application."),
    switch("--stochastic", "They are random years."),
    switch("--mean", "Use their mean."),
    *_YEARS,
    named("--merge-phases", "NAME=PHASES", "Multiply phases into a season, as in 'wet=1..6'."),
    *_PATCHES,
)
EACH = FlagGroup(
    "Several matrices in each file",
    switch("--periodic", "Each file holds the phases of one cycle."),
    switch("--mean", "Use the mean of each file's matrices."),
    switch("--stochastic", "Each file holds the random years of one population."),
    *_YEARS,
    *_PATCHES,
)
GROUPS = FlagGroup(
    "Groups of loops",
    valued(
        "--groups",
        "Sum the loops by this.",
        type=click.Choice(["type", "kind", "duration", "patch"]),
    ),
    named("--group", "NAME=PLACE", "Sum the loops through a stage, arc or run. Repeats add up."),
)
LIVES = FlagGroup(
    "Lives",
    valued(
        "--lives",
        "Weigh whole lives, from birth to reproduction.",
        type=click.Choice(["age", "route", "groups"]),
    ),
)
MERGE = FlagGroup(
    "Classes of stages",
    repeated(
        "--merge",
        "N|NAME=STAGES",
        "Merge stages into N classes, as in 'small=1..30', or by patch or stage.",
    ),
)
SETTINGS = repeated(
    "--set settings", "NAME=VALUE", "Give a parameter of a model file another value."
)
RUN = FlagGroup(
    "Analysis",
    SETTINGS,
    valued(
        "--component", "Where separate parts tie for λ: a stage of the one to use.", metavar="STAGE"
    ),
    valued(
        "--steps",
        "Years to simulate.  [default: 1000000; 100000 above 16 stages]",
        type=float,
        metavar="N",
    ),
    valued("--seed", "For the random years.  [default: 0]", type=click.IntRange(0), metavar="N"),
)
LOOPS = FlagGroup(
    "Loops",
    valued(
        "--method",
        "How to split the flow into loops.  [default: canonical]",
        type=click.Choice(AUTOMATIC),
    ),
    switch("--bounds", "Add each loop's least and greatest value over all valid splits."),
    repeated(
        "--loop loops",
        "STAGES",
        "Solve for your own loops, such as 'seed > plant'. Repeat for each.",
    ),
    repeated(
        "--tree", "ARC", "An arc of the spanning tree, such as 'seed > plant'. Repeat for each."
    ),
    valued(
        "--max-cycles",
        f"List every loop up to this many.  [default: {DEFAULTS['max_cycles']}]",
        type=int,
    ),
    valued(
        "--threshold",
        f"Beyond that, list loops down to this value.  [default: {DEFAULTS['threshold']}]",
        type=float,
    ),
    valued(
        "--max-loops",
        f"The most loops to search for.  [default: {DEFAULTS['max_loops']}]",
        type=int,
    ),
    valued(
        "--max-work",
        f"The search's budget, in millions of steps.  [default: {DEFAULTS['max_work']}]",
        type=float,
    ),
)
PICTURE = FlagGroup(
    "Diagram",
    valued(
        "--layout",
        "By default the most legible.",
        type=click.Choice(CHOICES["layout"]),
    ),
    valued(
        "--label",
        "What to write on the arcs.  [default: elasticity]",
        type=click.Choice(CHOICES["label"]),
    ),
    valued("--theme", "colour (the default) or grey.", metavar="NAME"),
    valued(
        "--order",
        "The stages in the order to draw them, such as 'seed,small,large'.",
        metavar="STAGES",
    ),
    repeated(
        "--highlight", "N|STAGES", "Colour the N largest loops, or one such as 'seed > plant'."
    ),
    valued(
        "--loop-sheet",
        "A small diagram for each of the N largest loops.",
        type=click.IntRange(1),
        metavar="N",
    ),
    switch("--totals", "Show the elasticity into and out of each stage."),
    valued("--cutoff", "Hide arcs below this elasticity, such as 0.01; 0 shows all.", type=float),
    valued("--title", "In place of the model's; '' for none."),
    switch("--no-legend", "Leave out the legend."),
    valued(
        "--width", "The printed width, in mm, cm, in or pt.  [default: 170mm]", metavar="LENGTH"
    ),
    valued("--font-size", "No text is smaller, in points.  [default: 7]", type=float, metavar="PT"),
    valued(
        "--names",
        "short: numbers, with a key.  [default: auto]",
        type=click.Choice(CHOICES["names"]),
    ),
    valued("--shape", "Of the stages.  [default: auto]", type=click.Choice(CHOICES["shape"])),
    valued(
        "--node-size", "Make the stages' areas show this.", type=click.Choice(CHOICES["node_size"])
    ),
    named("--at", "STAGE=X,Y", "A stage's column and row, from the top left. Repeat for each."),
    valued("--grid", "Stages on a grid of rows by columns, such as 2x4.", metavar="RxC"),
    switch("--hide-arcs", "With --at or --grid: leave out small arcs if they do not fit."),
    named("--arc-label", "ARC=TEXT", "Your own label, as in 'seed > plant=G_1'."),
    switch("--markup", "Read *italic*, P_2, x^2 and \\sigma in names, labels and titles."),
    named(
        "--color --colour colour", "WHAT=COLOUR", "Of a stage, an arc or a part such as fecundity."
    ),
    named("--image", "STAGE=FILE", "A PNG or JPEG to show in a stage."),
    valued("--dpi", "The resolution of a PNG or TIFF.  [default: 300]", type=int, metavar="N"),
    valued("--style", "A TOML file of these options, for figures to share.", metavar="FILE"),
    valued("--font", "Such as Arial. It must be installed.", metavar="NAME"),
)
CHART = FlagGroup("Chart", *(o for o in PICTURE.options if o.name in options_in(ChartOptions)))
READING = (FILES, CENSUS, LIFE_TABLE, PARTS, ABOUT)
MODEL = (SEVERAL, *READING)
PATHWAYS = (GROUPS, LIVES, MERGE)


SAMPLING = FlagGroup(
    "Draws",
    valued(
        "--sample-size",
        "Individuals followed: in every stage, or in each, as in 40,25,10 or young=40,adult=25.",
        type=NumbersOrNamed(),
    ),
    valued(
        "--offspring-sample-size",
        "Parents whose offspring were counted, if that differs.",
        type=NumbersOrNamed(),
    ),
    switch(
        "--resample", "Use the plain bootstrap, whose intervals are too short in small samples."
    ),
    valued("--draws", "How many models to draw.  [default: 2000]", type=int, metavar="N"),
    valued("--level", "The share of draws within an interval.  [default: 0.95]", type=float),
    valued("--seed", "For the draws.  [default: 0]", type=click.IntRange(0), metavar="N"),
    *(option for option in LOOPS.options if option.name == "max_cycles"),
)

PARAMETERS = FlagGroup("Parameters", SETTINGS)
