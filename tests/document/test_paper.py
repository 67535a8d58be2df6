from lifecycle_graph.document.tables import column, table_of
from lifecycle_graph.text.numbers import percent, signed


def test_decimals_never_make_a_small_share_look_like_none(run):
    text = run("analyse", "example:killer-whale", "--decimals=0").stdout
    assert " 54%" in text
    assert "<1%" in text
    assert (
        ",0.54,0.54"
        in run("analyse", "example:killer-whale", "--decimals=2", "--format=csv").stdout
    )
    run("analyse", "example:teasel", "--decimals=2", "--format=json", status=2)


def test_fixed_decimals_keep_signs_percentages_and_small_shares():
    shares, changes = (
        column("a", "A", [0.12345, 1e-6, 0.0], percent),
        column("b", "B", [0.5, -0.126, 0.0], signed),
    )
    table = table_of([shares, changes])
    rows = ["| 12.35% | +0.50 |", "| \\<0.01% | -0.13 |", "| 0.00% | 0.00 |"]
    assert table.render("markdown", 2).splitlines() == ["| A | B |", "| --: | --: |", *rows]
    assert table.render("csv", 2).splitlines()[1:] == ["0.12,0.5", "0.0,-0.13", "0.0,0.0"]
