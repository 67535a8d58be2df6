import pytest

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ("example:coral --lives age", "split"),
        ("example:coral --groups type", "split"),
        ("old.toml --lives route", "component"),
        ("example:teasel --merge a=1..3 --merge b=3..4", "'small'"),
        ("example:teasel --lives groups", "--group"),
        ("example:teasel --group a=nowhere", "nowhere"),
    ],
)
def test_a_pathway_that_cannot_be_found_says_why(run, arguments, remedy):
    lcg.Model(survival=[[0, 0], [0.5, 0.9]], fecundity=[[0.3, 0], [0, 0]]).save("old.toml")
    assert remedy in run("analyse", *arguments.split(), status=2).stderr
