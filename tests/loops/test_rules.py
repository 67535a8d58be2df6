import json
from collections import Counter

import numpy as np
import pytest

import lifecycle_graph as lcg


def test_types_tell_shrinkage_from_reproduction():
    """Each loop has an arc of its own, whose elasticity is the loop's."""
    alive = np.array([[0.2, 0, 0], [0, 0, 0.3], [0.5, 0.2, 0]])
    born = np.array([[0, 1, 2], [0, 0, 0], [0, 0, 0]])
    result = lcg.analyse(lcg.Model(survival=alive, fecundity=born))
    arc = result.phases[0].elasticity
    expected = {
        "stasis": arc[0, 0],
        "shrinkage and regrowth": 2 * arc[2, 1],
        "reproduction": 2 * arc[0, 2],
        "reproduction with shrinkage": 3 * arc[0, 1],
    }
    groups = result.loops.groups("type", bounds=True)
    assert {name: group.elasticity for name, group in groups.items()} == pytest.approx(expected)
    assert groups["reproduction"].bounds == pytest.approx((2 * arc[0, 2],) * 2)


def test_the_first_named_group_that_fits_takes_a_loop(run):
    named = ["bank=seed 1", "bank=seed 2", "slow=small"]
    flags = [f"--group={text}" for text in named]
    content = json.loads(
        run("analyse", "example:teasel", *flags, "--lives=groups", "--format=json").stdout
    )
    expected = Counter()
    for loop in content["loops"]:
        stages = {stage for _, stage in loop["path"]}
        expected["bank" if stages & {0, 1} else "slow" if 2 in stages else "other"] += loop[
            "elasticity"
        ]
    (groups,) = content["groups"]
    assert groups["by"] == "named"
    assert {row["name"]: row["elasticity"] for row in groups["groups"]} == pytest.approx(expected)
    assert [row["name"] for row in content["lives"]["rows"]] == ["bank", "slow", "other"]
