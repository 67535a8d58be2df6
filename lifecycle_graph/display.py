"""Printing and notebook display. The imports wait, so computing never pays for them."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .output.document import Document, Table


class Displayed:
    """Gives a value its text, its notebook form and its main table."""

    def _document(self) -> "Document":
        from .output.describe import describe

        return describe(self)

    def table(self) -> "Table":
        """The main table, with every row."""
        from .output.describe import main_table

        return main_table(self)

    def to_dataframe(self) -> Any:
        """The main table as a pandas DataFrame, unrounded."""
        return self.table().to_dataframe()

    def __str__(self) -> str:
        return self._document().render("text")

    def _repr_html_(self) -> str:
        return self._document().render("html")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
