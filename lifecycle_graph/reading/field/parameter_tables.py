"""A table with a column for each parameter and a row for each draw, such as a posterior sample."""

from collections.abc import Sequence

import numpy as np

from ...text.lists import quoted
from ..entry import Entry
from ..options import ReadOptions
from .records import NotThisTableError, Rows, headers, records_below


class ParameterOptions(ReadOptions):
    """Asks any format for these columns, in place of matrices."""

    parameters: Sequence[str]


def parameter_entries(rows: Rows, options: ParameterOptions, first_row: int) -> list[Entry]:
    """One entry, whose `stages` are the names of its array's columns."""
    for top, header in headers(rows):
        if used := [column for column, name in enumerate(header) if name in options["parameters"]]:
            records = records_below(rows, top, options, first_row, {})
            every = np.arange(len(records))
            values = np.column_stack([records.numbers(c, every, least=-np.inf) for c in used])
            if np.isnan(values).any():
                row, column = np.argwhere(np.isnan(values))[0]
                raise records.problem(used[column], row, ". Fill it in, or take the row out.")
            names, unused = (
                tuple(n for c, n in enumerate(header) if n and (c in used) == side)
                for side in (True, False)
            )
            return [
                Entry({"rates": values}, stages=names, details=unused, tabled=True, from_field=True)
            ]
    raise NotThisTableError(f"no column is called {quoted(options['parameters'], 20, 'or')}")
