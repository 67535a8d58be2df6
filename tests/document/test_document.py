import re

import numpy as np
import pytest

from lifecycle_graph.document.tables import column, table_of


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html", "csv"])
def test_a_long_wide_table_shows_every_number_once_in_its_order(format):
    numbers = 70_000_000 + np.arange(35 * 12).reshape(35, 12)
    columns = [
        column(name, name, values.tolist(), str)
        for name, values in zip("abcdefghijkl", numbers.T, strict=True)
    ]
    text = table_of([column("name", "Name", ["row"] * 35), *columns]).render(format)
    found = list(map(int, re.findall(r"\d{8}", text)))
    # The terminal continues a wide table below.
    assert (sorted(found) if format == "text" else found) == numbers.ravel().tolist()
