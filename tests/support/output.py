"""Reading what the command and results print."""

import json

import pytest

import lifecycle_graph as lcg


def table_called(document, caption):
    tables = (block for block in document.blocks if isinstance(block, lcg.Table))
    return next(table for table in tables if table.caption.startswith(caption))


def cells(table, *keys):
    """The rows of a table, with just these columns."""
    return [[record[key] for key in keys] for record in table.records()]


def words(text):
    return " ".join(str(text).split())


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)
