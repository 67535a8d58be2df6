"""The tables of a web page, as knitr, pandas and spreadsheets write them."""

from html.parser import HTMLParser

from ...errors import FileError
from ..entry import Entry
from ..layouts.sheets import titled_tables
from ..limits import parsing, refuse_vast
from ..options import ReadOptions


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[str]]]] = []
        self.open = False
        self._cells: dict[tuple[int, int], str] = {}
        self._row = self._column = -1
        self._title = self._inside = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            if self.open:
                raise FileError("This HTML has a table within a table. Save the matrix as CSV.")
            self.open, self._cells, self._row, self._inside = True, {}, -1, ""
        elif tag == "caption" or (not self.open and tag in ("h1", "h2", "h3", "h4")):
            self._title, self._inside = "", "title"
        elif tag == "tr":
            self._row, self._column, self._inside = self._row + 1, 0, ""
        elif tag in ("td", "th") and self.open:
            self._start_cell(dict(attrs))
        elif tag in ("br", "sup"):
            # 10<sup>2</sup> and a footnote's mark must not run into the digits.
            self.handle_data(" " if tag == "br" else "^")

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        self._row, self._column, self._inside = max(self._row, 0), max(self._column, 0), "cell"
        while (self._row, self._column) in self._cells:
            self._column += 1
        down, across = (max(1, int(attributes.get(key) or 1)) for key in ("rowspan", "colspan"))
        refuse_vast(30 * down, across)
        for row in range(self._row, self._row + down):
            for column in range(self._column, self._column + across):
                self._cells[row, column] = ""

    def handle_data(self, data: str) -> None:
        if self._inside == "cell":
            self._cells[self._row, self._column] += data
        elif self._inside == "title":
            self._title += data

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "table", "caption") or (not self.open and tag.startswith("h")):
            self._inside = ""
        if tag == "table" and self.open:
            height, width = (
                max((at[side] + 1 for at in self._cells), default=0) for side in (0, 1)
            )
            refuse_vast(height, width)
            rows: list[list[str]] = [[] for _ in range(height)]
            for (row, column), text in sorted(self._cells.items()):
                rows[row] += [*[""] * (column - len(rows[row])), " ".join(text.split())]
            self.tables.append((" ".join(self._title.split()), rows))
            self.open, self._title = False, ""


def entries(text: str, options: ReadOptions) -> list[Entry]:
    page = _Tables()
    with parsing("HTML"):
        page.feed(text)
        if page.open:
            raise EOFError
    if not page.tables:
        raise FileError("This is a web page with no table. If it is a download, get the raw file.")
    return titled_tables(page.tables, options)
