import io
import zipfile

import openpyxl
import pytest
from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.filterwarnings("ignore:No offspring", "ignore:Blank cells")
def test_a_merged_cell_holds_its_value_in_every_place(tmp_path, libreoffice):
    census = book_of([["stage", "fate", "n"], ["a", "a", 30], [None, "dead", 10]])
    census.active.merge_cells("A2:A3")
    matrix = book_of(
        [[2001], [None, "a", "b", "c"], ["a", 0, 1.5], ["b", 0.2, 0, 0], ["c", 0, 0.5, 0.7]]
    )
    matrix.active.merge_cells("C3:D3")
    matrix.active.merge_cells("A1:D1")
    census.save(records := tmp_path / "census.xlsx")
    matrix.save(rates := tmp_path / "matrix.xlsx")
    for path in (records, libreoffice(records, "ods")):
        assert lcg.from_census(path).rates.item() == 0.75
    assert_allclose(lcg.read(rates).rates[0], [0, 1.5, 1.5])


def test_formulas_stored_as_zero_are_no_values(saved):
    book_of([[0, 2], ["=1/2", 0.5]]).save(file := io.BytesIO())
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(stale := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>")
            )
        assert b'<v>0</v></c><c r="B2"' in new.read("xl/worksheets/sheet1.xml")
    with pytest.raises(lcg.FileError, match=r"never calculated.*recalculate"):
        lcg.read(saved(stale.getvalue(), "stale.xlsx"))


def test_hidden_rows_are_mentioned(tmp_path):
    book = book_of([[0, 2], [0.5, 0.5]])
    book.active.row_dimensions[2].hidden = True
    book.save(tmp_path / "hidden.xlsx")
    with pytest.warns(lcg.LifeCycleWarning, match=r"1 hidden row \(2\)"):
        lcg.read(tmp_path / "hidden.xlsx")


def test_a_failed_formula_is_never_offered_as_zero(run, saved):
    path = saved("0,#DIV/0!\n0.5,0.5")
    for flags in ([], ["--na-as-zero"]):
        message = run("analyse", path, *flags, status=2).stderr
        assert "#DIV/0!" in message
        assert "--na-as-zero" not in message
