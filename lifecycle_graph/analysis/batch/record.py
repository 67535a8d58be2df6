"""What `batch` keeps of each model, as a JSON line or a flat row."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ...document.json import finite
from ...values.options import whole_number
from ..growth.analysis import Analysis
from ..growth.sentences import warnings_of
from ..pathways.group_notes import unmarked_dormancy
from ..pathways.pathways import Pathways
from .pathway_cells import pathway_cells
from .row import metadata_key, result_cells, row_keys


class _Fields(NamedTuple):
    index: int  # type: ignore[assignment]
    name: str
    status: str
    message: str
    metadata: Mapping[str, Any]
    result: Analysis | None


class Record(_Fields):
    """One model's outcome in a `batch`.

    Attributes
    ----------
    index : int
        Its position, from 1.
    name : str
        Its title.
    status : str
        "ok", "missing_values", "negative_values", "not_square", "no_loops", "tied_components", or
        "failed" for anything else.
    message : str
        What is wrong, unless the status is "ok".
    metadata : mapping
        What else its file says of it.
    result : Analysis or None
        None unless the status is "ok".
    pathways : Pathways or None
        The `groups` (a list of `Groups`) and `lives` that were asked for. If the model cannot give
        them, this is None and `message` says why.
    """

    # Not a field, so that a record still unpacks into six values.
    pathways: Pathways | None = None

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """A JSON line of the `batch` command.

        Parameters
        ----------
        top : int, optional
            List only this many loops.

        Returns
        -------
        dict
        """
        outcome = self.result.to_dict(top) if self.result else {"message": self.message}
        outcome |= self.pathways.to_dict(top) if self.pathways else {}
        outcome |= {"message": self.message} if self.message else {}
        metadata = {key: finite(value) for key, value in self.metadata.items()}
        head = {"index": self.index, "name": self.name, "status": self.status}
        return {**head, **outcome, "metadata": metadata}

    def to_row(self, top: int = 3) -> dict[str, Any]:
        """A flat row, as in the command's CSV: a list of them makes a DataFrame.

        Parameters
        ----------
        top : int
            How many leading loops to include.

        Returns
        -------
        dict
        """
        top, bounds = whole_number(top, "top"), bool(self.result and self.result.options["bounds"])
        cells = flat_cells(self, top, bounds)
        row = {key: cells.get(key) for key in row_keys(top, list(self.metadata), bounds)}
        return {**row, **pathway_cells(self.pathways, top)}


def flat_cells(record: Record, top: int, bounds: bool) -> dict[str, Any]:
    """By the keys of `row_keys`. Those that a model lacks are left out."""
    cells = {metadata_key(key, top, bounds): value for key, value in record.metadata.items()}
    cells |= {"index": record.index, "name": record.name, "status": record.status}
    cells |= {"message": record.message, "warnings": ""}
    if not record.result:
        return cells
    return cells | result_cells(record.result, top) | {"warnings": " ".join(doubts_of(record))}


def doubts_of(record: Record) -> list[str]:
    """A row has no notes, so one that would change its types of loop counts as a warning."""
    if not record.result:
        return []
    has_types = record.pathways and any(groups.by == "type" for groups in record.pathways.groups)
    unmarked = unmarked_dormancy(record.result.names) if has_types else []
    return [*warnings_of(record.result), *unmarked]
