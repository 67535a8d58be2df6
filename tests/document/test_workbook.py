import csv

import pytest

import lifecycle_graph as lcg


@pytest.mark.usefixtures("awkward_models")
def test_a_workbook_has_a_sheet_for_each_table_and_keeps_text_as_text(run, libreoffice):
    run("analyse", "m.toml", "--groups=type", "-o", "t.xlsx", "--decimals=3", "--top=99")
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
    sheets = sorted(libreoffice("t.xlsx", as_shown).parent.iterdir())
    assert [path.stem for path in sheets] == ["t-1 Loop", "t-2 Type", "t-Notes"]
    rows = csv.DictReader(sheets[0].read_text("utf-8").splitlines())
    assert {row["Loop"]: row["Loop elasticity"] for row in rows} == {
        loop.name: f"{loop.elasticity:.3%}" for loop in lcg.analyse(lcg.read("m.toml")).loops
    }
    assert "--bounds" not in sheets[2].read_text("utf-8")
