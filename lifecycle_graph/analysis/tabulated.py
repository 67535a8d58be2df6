"""Results whose JSON is their table."""

from typing import Any

from ..document.displayed import Displayed
from ..document.json import VERSION


class Tabulated(Displayed):
    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """The JSON result: the main table's rows, by each column's key.

        Parameters
        ----------
        top : int, optional
            Keep only this many loops.

        Returns
        -------
        dict
        """
        return {"version": VERSION, "rows": self.table(top).records()}
