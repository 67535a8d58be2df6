"""The `lifecycle-graph` command."""

import click

from .. import __version__
from .commands.analyse import analyse
from .commands.app import app
from .commands.batch import batch
from .commands.check import check
from .commands.compare import compare
from .commands.convert import convert
from .commands.draw import draw
from .commands.examples import examples
from .commands.explain import explain
from .commands.intervals import intervals
from .commands.ltre import ltre
from .commands.project import project
from .commands.r_source import r_file, r_package
from .commands.report import report
from .commands.sweep import sweep
from .commands.what_if import what_if
from .commands.worker import worker
from .session import Commands


@click.group(
    cls=Commands,
    commands=[
        app,
        analyse,
        draw,
        report,
        explain,
        check,
        compare,
        intervals,
        ltre,
        project,
        sweep,
        what_if,
        batch,
        convert,
        examples,
        r_package,
        r_file,
        worker,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="lifecycle-graph")
def main() -> None:
    """Loop analysis and life-cycle diagrams for matrix population models.

    A SOURCE is a file (CSV or other text, a workbook, R data, .mat, .npy, .npz or a TOML model),
    - for standard input, or example:NAME. Columns are "from" and rows are "to".

    \b
    To start:
      lifecycle-graph app
      lifecycle-graph analyse example:teasel --diagram teasel.svg
      lifecycle-graph analyse winter.csv summer.csv --periodic
      lifecycle-graph intervals plants.csv --census
    """
